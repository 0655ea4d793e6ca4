import type { Change, ChangedFile, Version } from "../model/change.ts";
import { GitError } from "../model/errors.ts";
import type { Git } from "./git.ts";

const STATUSES: Readonly<Record<string, ChangedFile["status"]>> = { A: "added", D: "deleted", R: "renamed" };
const DIFF_TREE = [
  "diff-tree",
  "-r",
  "-z",
  "--raw",
  "--no-abbrev",
  "--no-ext-diff",
  "--no-textconv",
  "--ignore-submodules=none",
];

function version(mode = "", oid = ""): Version | undefined {
  return /^0+$/.test(mode) ? undefined : { mode, oid };
}

/** Reads `--raw` records and the `--numstat` ones that follow them in the same order. */
function parseDiff(output: string): ChangedFile[] {
  const fields = output.split("\0");
  const files: ChangedFile[] = [];
  let at = 0;
  const next = (): string => fields[at++] ?? "";
  while (fields[at]?.startsWith(":")) {
    const [oldMode, newMode, oldOid, newOid, letters = ""] = next().slice(1).split(" ");
    const status = STATUSES[letters.charAt(0)] ?? "modified";
    const previous = status === "renamed" ? { previousPath: next() } : {};
    const sides = { before: version(oldMode, oldOid), after: version(newMode, newOid) };
    files.push({ path: next(), ...previous, status, additions: 0, deletions: 0, ...sides });
  }
  return files.map((file) => {
    const [added, deleted] = next().split("\t");
    if (file.status === "renamed") at += 2;
    return { ...file, additions: Number(added) || 0, deletions: Number(deleted) || 0, binary: added === "-" };
  });
}

/** The files that differ between two commits. */
export async function diffTrees(git: Git, from: string, to: string): Promise<ChangedFile[]> {
  try {
    return parseDiff(await git.text([...DIFF_TREE, "--numstat", "-M", from, to]));
  } catch {
    // A clone may lack some blobs. The trees still say which paths changed, and whoever needs a blob finds it missing.
    return parseDiff(await git.text([...DIFF_TREE, "--no-renames", from, to]));
  }
}

export async function diffFromMergeBase(git: Git, base: string, head: string): Promise<Change> {
  const bases = (await git.text(["merge-base", "--all", base, head], { accept: [1] })).split("\n").filter(Boolean);
  const [mergeBase, ...others] = bases;
  if (!mergeBase) {
    const cause = git.shallow ? " in this shallow clone; run `git fetch --unshallow`" : "";
    throw new GitError(`${base.slice(0, 12)} and ${head.slice(0, 12)} have no common ancestor${cause}.`);
  }
  const change = { files: await diffTrees(git, mergeBase, head), commits: { mergeBase, head } };
  if (others.length === 0) return change;
  // A merge would start from a blend of these, so the diff from any one of them can hide an edit.
  return { ...change, incomplete: "the branch has several merge bases; rebase it, or merge the base branch into it" };
}
