import { posix } from "node:path";
import type { Environment } from "../../environment.ts";
import { Git, spawnGit } from "../../git/git.ts";
import { GitRepo } from "../../git/git-repo.ts";
import { namedChange } from "../../model/change.ts";
import { InputError } from "../../model/errors.ts";
import type { ForgeKind } from "../../model/facts.ts";
import { isBotLogin } from "../../model/names.ts";
import type { Pull } from "../../model/pull.ts";
import { once } from "../../once.ts";
import { kindOf, remotesOf } from "../address.ts";
import { loginInAddress, NO_DIRECTORY, USUAL_CAPABILITIES } from "../offline.ts";
import type { Source } from "../source.ts";
import { currentBranch, defaultBranch, resolveRevision } from "./branches.ts";

export interface LocalRequest {
  readonly cwd: string;
  readonly env: Environment;
  readonly base?: string;
  readonly head?: string;
  /** Plan as if these paths had changed. */
  readonly files?: readonly string[];
  readonly forge?: ForgeKind;
}

interface Authorship {
  readonly name: string;
  readonly email: string;
  readonly now: string;
  readonly title: string;
}

async function headAuthorship(git: Git, head: string): Promise<Authorship> {
  const shown = await git.text(["log", "-1", "--no-show-signature", "--format=%an%x00%ae%x00%ct%x00%s", head, "--"]);
  const [name = "", email = "", time, title = ""] = shown.trimEnd().split("\0");
  return { name, email, now: new Date(Number(time) * 1000 || 0).toISOString(), title };
}

/** Files that are yet to be changed are the work of whoever sits here. */
async function ownAuthorship(git: Git): Promise<Authorship> {
  const setting = async (key: string): Promise<string> => (await git.text(["config", key], { accept: [1] })).trim();
  const [name, email] = await Promise.all([setting("user.name"), setting("user.email")]);
  return { name: name || "you", email, now: new Date().toISOString(), title: "" };
}

async function fromRoot(git: Git, paths: readonly string[]): Promise<string[]> {
  const [prefix = "", root] = (
    await spawnGit(git.cwd, ["rev-parse", "--show-prefix", "--show-toplevel"], { accept: [128] })
  ).stdout
    .toString()
    .split("\n");
  return paths.map((path) => {
    const relative = root && posix.isAbsolute(path) ? posix.relative(root, path) : posix.join(prefix, path);
    if (/^(\.\.(\/|$)|\/|\.?$)/.test(relative)) throw new InputError(`"${path}" is not a file inside this clone.`);
    return relative;
  });
}

/** A branch of the clone at hand, as the pull request that it would be. */
export async function localSource({ cwd, env, base, head, files, forge }: LocalRequest): Promise<Source> {
  const git = await Git.open(cwd);
  const repo = new GitRepo(git);
  const [baseName, headName, remotes] = await Promise.all([
    base ?? defaultBranch(git),
    head ?? currentBranch(git),
    remotesOf(git),
  ]);
  const [baseCommit, headCommit] = await Promise.all([
    resolveRevision(git, baseName),
    resolveRevision(git, head ?? "HEAD"),
  ]);
  const { name, email, now, title } = files ? await ownAuthorship(git) : await headAuthorship(git, headCommit);
  const [remote] = remotes;
  const kind = forge ?? (remote && kindOf(remote.serverUrl, env)) ?? (env.GITLAB_CI ? "gitlab" : "github");
  const author = loginInAddress(email) ?? name;
  const branchOf = (revision: string): string =>
    revision.replace(/^(refs\/(heads|remotes)\/)?((origin|upstream)\/)?/, "");

  const subject: Pull = {
    kind: "pull",
    number: 0,
    title,
    body: "",
    author,
    authorIsBot: isBotLogin(author) || isBotLogin(name),
    state: "open",
    labels: [],
    assignees: [],
    ownComments: [],
    draft: false,
    fork: false,
    base: { branch: branchOf(baseName), commit: baseCommit },
    head: { branch: branchOf(headName), commit: headCommit },
    requested: [],
    requestEvents: [],
    reviews: [],
    suggested: [],
  };
  return {
    kind,
    repository: remote?.repository ?? "local/clone",
    now,
    offline: true,
    subject,
    authorLabels: [email, name].filter(Boolean),
    directory: NO_DIRECTORY,
    policyFiles: repo.files(baseCommit),
    policyCommit: baseCommit,
    warnings: git.shallow
      ? ["This clone is shallow, so history is cut short and the picks may be poor; run `git fetch --unshallow`."]
      : [],
    capabilities: async () => USUAL_CAPABILITIES[kind],
    change: once(async () => (files ? namedChange(await fromRoot(git, files)) : repo.diff(baseCommit, headCommit))),
    contents: async () => ({ repo, git }),
    linkedIssues: async () => [],
    readiness: async () => ({ ready: false, reason: "a clone does not show the forge's checks" }),
    reviewersOf: async () => [],
  };
}
