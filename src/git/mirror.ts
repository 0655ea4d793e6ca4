import type { Environment } from "../environment.ts";
import { parseRemote, remotesOf } from "../forge/address.ts";
import type { Remote } from "../forge/forge.ts";
import type { Contents } from "../forge/source.ts";
import { GitError, messageOf } from "../model/errors.ts";
import type { Pull } from "../model/pull.ts";
import { cachedClone } from "./cached-clone.ts";
import { Git, type GitResult, type RunOptions } from "./git.ts";
import { GitRepo } from "./git-repo.ts";

const STALL_SECONDS = 60;
const isCommitId = (text: string): boolean => /^[0-9a-f]{40,64}$/.test(text);

/** A clone that holds a forge's commits as objects. Nothing is ever checked out. */
export class Mirror {
  git: Git;
  private repo: GitRepo;
  private readonly remote: Remote;
  private readonly owned: boolean;
  private readonly stallSeconds: number;
  private readonly present = new Set<string>();
  private readonly gone = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();

  /** `owned`: the clone is usher's own, so refs may be kept in it. */
  constructor(git: Git, remote: Remote, owned: boolean, env: Environment) {
    this.stallSeconds = Math.ceil(Number(env.USHER_TIMEOUT)) || STALL_SECONDS;
    this.git = git;
    this.repo = new GitRepo(git);
    this.remote = remote;
    this.owned = owned;
  }

  contents(): Required<Contents> {
    return { repo: this.repo, git: this.git };
  }

  /** Runs `fetch`, `push` or `ls-remote` against the forge, with the token for that address alone. */
  reach(command: readonly string[], refspecs: readonly string[], options: RunOptions = {}): Promise<GitResult> {
    const { url, authorization } = this.remote;
    const settings = [
      ["credential.helper", ""],
      ["core.hooksPath", "/dev/null"],
      ["http.followRedirects", "false"],
      ["http.lowSpeedLimit", "1"],
      ["http.lowSpeedTime", String(this.stallSeconds)],
      // A pack arrives whole or not at all. Unpacked, a fetch that is cut off leaves a commit without its files for good.
      ["fetch.unpackLimit", "1"],
      ["gc.auto", this.owned ? "6700" : "0"],
      // The empty value drops a header that a checkout step left behind; two would be refused.
      ...(authorization
        ? ["", `Authorization: ${authorization}`].map((value) => [`http.${url}.extraHeader`, value])
        : []),
    ];
    const env = Object.fromEntries(
      settings.flatMap(([key, value], index) => [
        [`GIT_CONFIG_KEY_${index}`, key],
        [`GIT_CONFIG_VALUE_${index}`, value],
      ]),
    );
    return this.git.run([...command, "--", url, ...refspecs], {
      ...options,
      env: { ...env, GIT_CONFIG_COUNT: String(settings.length) },
    });
  }

  /** One at a time: two fetches into one clone fight over its locks. */
  private serially<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private async absent(commits: readonly string[]): Promise<string[]> {
    const unsure = [...new Set(commits)].filter((commit) => isCommitId(commit) && !this.present.has(commit));
    if (unsure.length === 0 || this.git.shallow) return unsure;
    const answers = (await this.git.text(["cat-file", "--batch-check"], { input: `${unsure.join("\n")}\n` })).split(
      "\n",
    );
    for (const [index, commit] of unsure.entries()) if (answers[index]?.includes(" commit ")) this.present.add(commit);
    return unsure.filter((commit) => !this.present.has(commit));
  }

  private async fetch(refspecs: readonly string[]): Promise<void> {
    const deepen = this.git.shallow ? ["--unshallow"] : [];
    const flags = ["--quiet", "--no-tags", "--no-recurse-submodules", "--no-write-fetch-head", "--stdin", ...deepen];
    await this.reach(["fetch", ...flags], [], { input: `${refspecs.join("\n")}\n` });
    if (deepen.length === 0) return;
    this.git = await Git.open(this.git.cwd);
    this.repo = new GitRepo(this.git);
    if (this.git.shallow)
      throw new GitError("This clone is shallow and could not be deepened; check out with full history.");
  }

  /** Brings these commits with all their history, or fails. `refs` lead to them on a server that serves no bare ids. */
  fetchCommits(commits: readonly string[], refs: readonly string[] = []): Promise<void> {
    return this.serially(async () => {
      const wanted = await this.absent(commits);
      if (wanted.length === 0) return;
      await this.fetch(wanted).catch((error: unknown) => (refs.length > 0 ? this.fetch(refs) : Promise.reject(error)));
      const [missing] = await this.absent(wanted);
      if (missing)
        throw new GitError(
          `The commit ${missing.slice(0, 12)} could not be fetched; it may have been pushed over, so run again.`,
        );
      // With no ref the next fetch could not say what it already has. Losing the race to write it costs only that.
      if (this.owned) await this.git.run(["update-ref", "refs/usher/known", commits[0] ?? ""], { accept: [1, 128] });
    });
  }

  fetchPulls(pulls: readonly Pull[]): Promise<void> {
    const bases = pulls.flatMap(({ base, trunk }) => (trunk ? [trunk, base] : [base]));
    const refs = new Set([
      ...bases.map(({ branch }) => `refs/heads/${branch}`),
      ...pulls.map(({ number }) => this.remote.pullRef(number)),
    ]);
    return this.fetchCommits(
      [...bases, ...pulls.map(({ head }) => head)].map(({ commit }) => commit),
      [...refs],
    );
  }

  /** Commits that a force push may have erased. Only the server's word that one is gone counts; a fault is a failure. */
  fetchIfThere(commits: readonly string[]): Promise<void> {
    return this.serially(async () => {
      for (const commit of await this.absent(commits.filter((id) => !this.gone.has(id)))) {
        await this.fetch([commit]).catch((error: unknown) => {
          if (!/not our ref|unadvertised object|couldn't find remote ref|no such remote ref/i.test(messageOf(error)))
            throw error;
          this.gone.add(commit);
        });
      }
    });
  }
}

/** git would fetch what such a clone lacks one object at a time, and without usher's token. A sparse checkout makes one. */
async function isPartial(git: Git): Promise<boolean> {
  const keys = "^(extensions\\.partialclone|remote\\..*\\.promisor)$";
  return (await git.run(["config", "--get-regexp", keys], { accept: [1] })).code === 0;
}

/** Uses the clone that usher is run in if it is of this repository and not partial, and else a bare one in the cache. */
export async function openMirror(remote: Remote, cwd: string, env: Environment): Promise<Mirror> {
  const wanted = JSON.stringify(parseRemote(remote.url)).toLowerCase();
  const local = await Git.find(cwd);
  const [remotes, partial] = local ? await Promise.all([remotesOf(local), isPartial(local)]) : [[], false];
  const matches = remotes.some(
    ({ serverUrl, repository }) => JSON.stringify({ serverUrl, repository }).toLowerCase() === wanted,
  );
  return local && matches && !partial
    ? new Mirror(local, remote, false, env)
    : new Mirror(await cachedClone(remote.url, env), remote, true, env);
}
