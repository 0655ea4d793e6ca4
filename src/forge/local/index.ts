import { posix } from "node:path";
import type { Environment } from "../../environment.ts";
import { Git, spawnGit } from "../../git/git.ts";
import { GitRepo } from "../../git/git-repo.ts";
import type { GitObject } from "../../git/objects.ts";
import { namedChange } from "../../model/change.ts";
import { InputError } from "../../model/errors.ts";
import type { ForgeKind } from "../../model/facts.ts";
import { isBotLogin } from "../../model/names.ts";
import type { Pull } from "../../model/pull.ts";
import { once } from "../../once.ts";
import { kindOf, remotesOf } from "../address.ts";
import { loginInAddress, NO_DIRECTORY, USUAL_CAPABILITIES } from "../offline.ts";
import type { Source } from "../source.ts";
import { currentBranch, defaultBranch, readRevisions } from "./branches.ts";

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

function authorshipOf(commit: GitObject): Authorship {
  const text = commit.bytes.toString();
  const [, name = "", email = ""] = /^author ([^<\n]*?) ?<([^>\n]*)>/m.exec(text) ?? [];
  const time = new Date(Number(/^committer .*> (\d+)/m.exec(text)?.[1]) * 1000).getTime() || 0;
  return { name, email, now: new Date(time).toISOString(), title: /\n\n+(.*)/.exec(text)?.[1] ?? "" };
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
  const [baseName, headName] = await Promise.all([base ?? defaultBranch(git), head ?? currentBranch(git)]);
  const [[baseTip, headTip], remotes] = await Promise.all([
    readRevisions(git, baseName, head ?? "HEAD"),
    remotesOf(git),
  ]);
  const [baseCommit, headCommit] = [baseTip.oid, headTip.oid];
  const { name, email, now, title } = files ? await ownAuthorship(git) : authorshipOf(headTip);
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
