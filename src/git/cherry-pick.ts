import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Landing } from "../forge/extras.ts";
import { GitError } from "../model/errors.ts";
import { diffTrees } from "./diff.ts";
import type { Git } from "./git.ts";

/** Cherry-picks on objects alone. With no work tree, a conflict leaves nothing behind and no hook or filter runs. */

export interface Commit {
  readonly id: string;
  readonly parents: readonly string[];
  readonly author: { readonly name: string; readonly email: string; readonly date: string };
  readonly committedAt: string;
  readonly message: string;
}

export type Picked = { readonly tip: string } | { readonly conflicts: readonly string[] };

async function readCommits(git: Git, args: readonly string[], input = ""): Promise<Commit[]> {
  const format = "--format=%H%n%P%n%an%n%ae%n%ad%n%cd%n%B";
  const output = await git.text(["log", "-z", "--no-show-signature", "--date=raw", "--stdin", format, ...args, "--"], {
    input,
  });
  return output
    .split("\0")
    .filter(Boolean)
    .map((record) => {
      const [id = "", parents = "", name = "", email = "", date = "", committedAt = "", ...message] =
        record.split("\n");
      return {
        id,
        parents: parents.split(" ").filter(Boolean),
        author: { name, email, date },
        committedAt,
        message: message.join("\n").trim(),
      };
    });
}

/** The commits by which a pull request landed, oldest first: one for a merge or a squash, several for a rebase. */
export async function landedCommits(git: Git, { commit, commits }: Landing): Promise<Commit[]> {
  const line = await readCommits(git, ["--first-parent", `--max-count=${Math.max(commits.length, 1)}`, commit]);
  const originals = commits.length > 1 ? await readCommits(git, ["--no-walk=unsorted"], `${commits.join("\n")}\n`) : [];
  // A rebase changes ids and parents, and keeps the author and the subject.
  const signature = ({ author, message }: Commit): string => [author.email, message.split("\n")[0]].join("\n");
  const unmatched = originals.map(signature);
  const rebased: Commit[] = [];
  for (const landed of line) {
    const index = landed.parents.length === 1 ? unmatched.lastIndexOf(signature(landed)) : -1;
    if (index < 0) break;
    unmatched.length = index;
    rebased.unshift(landed);
  }
  return rebased.length > 0 ? rebased : line.slice(0, 1);
}

/** Dates come from the original, so a rerun makes the very same commits. */
async function commitTree(git: Git, tree: string, parent: string, like: Commit): Promise<string> {
  const env = {
    GIT_AUTHOR_NAME: like.author.name || "unknown",
    GIT_AUTHOR_EMAIL: like.author.email,
    GIT_AUTHOR_DATE: `@${like.author.date}`,
    GIT_COMMITTER_NAME: "usher",
    GIT_COMMITTER_EMAIL: "usher@invalid",
    GIT_COMMITTER_DATE: `@${like.committedAt}`,
  };
  const input = `${like.message}\n\n(cherry picked from commit ${like.id})\n`;
  return (await git.text(["commit-tree", "--no-gpg-sign", "-p", parent, tree], { env, input })).trim();
}

/** The parent's tree with only the wanted part of the commit's change. */
async function partialTree(
  git: Git,
  parent: string,
  commit: string,
  wanted: (path: string) => boolean,
): Promise<string> {
  const entries = (await diffTrees(git, parent, commit)).flatMap(({ path, previousPath = path, before, after }) => [
    ...(before && wanted(previousPath) ? [`0 ${"0".repeat(before.oid.length)}\t${previousPath}\0`] : []),
    ...(after && wanted(path) ? [`${after.mode} ${after.oid}\t${path}\0`] : []),
  ]);
  const folder = await mkdtemp(join(tmpdir(), "usher-index-"));
  const env = { GIT_INDEX_FILE: join(folder, "index") };
  try {
    await git.run(["read-tree", parent], { env });
    await git.run(["update-index", "-z", "--index-info"], { env, input: entries.join("") });
    return (await git.text(["write-tree"], { env })).trim();
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** `tip` is `onto` itself if all of the change is already there. */
export async function cherryPick(
  git: Git,
  commits: readonly Commit[],
  onto: string,
  only?: (path: string) => boolean,
): Promise<Picked> {
  let tip = onto;
  for (const commit of commits) {
    const [parent] = commit.parents;
    if (!parent) throw new GitError(`${commit.id.slice(0, 12)} has no parent, so it cannot be cherry-picked.`);
    const current = (await git.text(["rev-parse", `${tip}^{tree}`])).trim();
    // Both sides are given the commit's parent, which makes their merge a cherry-pick.
    const ours = await commitTree(git, current, parent, commit);
    const theirs = await commitTree(
      git,
      only ? await partialTree(git, parent, commit.id, only) : `${commit.id}^{tree}`,
      parent,
      commit,
    );
    const { code, stdout } = await git.run(
      ["merge-tree", "--write-tree", "-z", "--name-only", "--no-messages", ours, theirs],
      { accept: [1, 129] },
    );
    if (code === 129) throw new GitError("Backports need git 2.38 or later.");
    const [tree = "", ...conflicts] = stdout.toString().split("\0").filter(Boolean);
    if (code === 1) return { conflicts };
    if (tree !== current) tip = await commitTree(git, tree, tip, commit);
  }
  return { tip };
}
