import { diffLines } from "diff";
import { type Edits, type Entry, FOLDER, type GitStore } from "./git-store.ts";

export interface FileChange {
  path: string;
  previousPath?: string;
  status: "added" | "modified" | "deleted" | "renamed";
  additions: number;
  deletions: number;
  binary: boolean;
  before?: Entry;
  after?: Entry;
}

export class MergeConflict extends Error {}

/** A commit and all before it, parents first. */
export function ancestry(git: GitStore, tip: string, without: ReadonlySet<string> = new Set()): Set<string> {
  const found = new Set<string>();
  const stack = [tip];
  for (let oid = stack.at(-1); oid; oid = stack.at(-1)) {
    const next = git.commit(oid).parents.find((parent) => !found.has(parent) && !without.has(parent));
    if (next) stack.push(next);
    else found.add(stack.pop()!);
  }
  if (without.has(tip)) found.clear();
  return found;
}

/** What `base..head` holds, oldest first. */
export const commitsBetween = (git: GitStore, base: string, head: string) => [
  ...ancestry(git, head, ancestry(git, base)),
];

export function mergeBase(git: GitStore, a: string, b: string): string {
  const ofA = ancestry(git, a);
  return [...ancestry(git, b)].findLast((oid) => ofA.has(oid))!;
}

type Difference = { path: string; before?: Entry; after?: Entry };

function* differences(git: GitStore, from?: string, to?: string, prefix = ""): Generator<Difference> {
  if (from === to) return;
  const [old, fresh] = [git.entries(from), git.entries(to)];
  const folder = (entry?: Entry) => (entry?.mode === FOLDER ? entry.oid : undefined);
  const file = (entry?: Entry) => (entry?.mode === FOLDER ? undefined : entry);
  for (const name of [...new Set([...old.keys(), ...fresh.keys()])].sort()) {
    const [before, after] = [file(old.get(name)), file(fresh.get(name))];
    if (before?.oid !== after?.oid || before?.mode !== after?.mode) yield { path: prefix + name, before, after };
    yield* differences(git, folder(old.get(name)), folder(fresh.get(name)), `${prefix}${name}/`);
  }
}

/** From new path to old, by git's own likeness. */
function renames(git: GitStore, from: string, to: string): Map<string, string> {
  const fields = git.run(["diff", "-M", "--diff-filter=R", "--name-status", "-z", from, to]).toString().split("\0");
  return new Map(fields.flatMap((_, at) => (at % 3 === 2 ? [[fields[at]!, fields[at - 1]!] as const] : [])));
}

export function contentOf(git: GitStore, entry?: Entry): Buffer {
  return entry && entry.mode !== "160000" ? git.read(entry.oid) : Buffer.alloc(0);
}

/** The files that differ from the merge base to the head, as a pull request shows them. */
export function changedFiles(git: GitStore, base: string, head: string): FileChange[] {
  const from = mergeBase(git, base, head);
  const all = [...differences(git, git.commit(from).tree, git.commit(head).tree)];
  const mayRename = all.some(({ before }) => !before) && all.some(({ after }) => !after);
  const moved = mayRename ? renames(git, from, head) : new Map<string, string>();
  const left = new Set(moved.values());
  return all
    .filter(({ path }) => !left.has(path))
    .map(({ path, before: stayed, after }) => {
      const previousPath = moved.get(path);
      const before = previousPath ? git.entry(from, previousPath) : stayed;
      const [old, fresh] = [contentOf(git, before), contentOf(git, after)];
      const binary = old.includes(0) || fresh.includes(0);
      const parts = binary ? [] : diffLines(old.toString(), fresh.toString());
      const count = (side: "added" | "removed") => parts.reduce((sum, part) => sum + (part[side] ? part.count : 0), 0);
      const status = previousPath ? "renamed" : !before ? "added" : after ? "modified" : "deleted";
      return {
        path,
        previousPath,
        status,
        additions: count("added"),
        deletions: count("removed"),
        binary,
        before,
        after,
      };
    });
}

/** The tree of `ours` with what changed from `base` to `theirs`. git settles a file that both sides changed. */
export function mergeTrees(git: GitStore, base: string, ours: string, theirs: string): string {
  const tree = (commit: string) => git.commit(commit).tree;
  const ourPaths = new Set([...differences(git, tree(base), tree(ours))].map(({ path }) => path));
  const incoming = [...differences(git, tree(base), tree(theirs))];
  if (!incoming.some(({ path }) => ourPaths.has(path))) {
    const edits: Edits = Object.fromEntries(incoming.map(({ path, after }) => [path, after ?? null]));
    return git.edit(tree(ours), edits);
  }
  // Stand-ins whose only parent is `base`, as older gits cannot be told a merge base.
  const sides = [ours, theirs].map((side) => git.writeCommit({ ...git.commit(side), parents: [base] }));
  try {
    return git
      .run(["merge-tree", "--write-tree", ...sides])
      .toString()
      .trim();
  } catch (cause) {
    throw new MergeConflict("The two sides conflict.", { cause });
  }
}

/** Replays the commits of `onto..head` on `onto`, leaving out merges, and gives the last. */
export function replay(git: GitStore, onto: string, head: string, time: number): string {
  let tip = onto;
  for (const commit of commitsBetween(git, onto, head).map((oid) => git.commit(oid))) {
    if (commit.parents.length > 1) continue;
    const tree = mergeTrees(git, commit.parents[0]!, tip, commit.oid);
    tip = git.writeCommit({ ...commit, tree, parents: [tip], time });
  }
  return tip;
}
