import { createHash } from "node:crypto";
import { diffLines } from "diff";
import { treeFiles, treeOf } from "../../git/tree-files.ts";
import type { Change, ChangedFile } from "../../model/change.ts";
import { GitError } from "../../model/errors.ts";
import type { FileSource, Repo, Tree } from "../../model/repo.ts";

export type Snapshot = ReadonlyMap<string, string>;

/** git's own threshold and limit for finding renames. */
const RENAME_SIMILARITY = 0.5;
const MAX_RENAME_PAIRS = 10_000;
const MAX_EDITS = 5_000;

const sha = (text: string): string => createHash("sha1").update(text).digest("hex");
const lineCount = (text: string): number => (text === "" ? 0 : text.replace(/\n$/, "").split("\n").length);

function lineChanges(before: string, after: string): { additions: number; deletions: number } {
  const parts = before && after ? diffLines(before, after, { maxEditLength: MAX_EDITS }) : undefined;
  const kept = parts?.reduce((sum, part) => sum + (part.added || part.removed ? 0 : part.count), 0) ?? 0;
  return { additions: lineCount(after) - kept, deletions: lineCount(before) - kept };
}

function similarity(before: string, after: string): number {
  if (before === after) return 1;
  const kept = lineCount(after) - lineChanges(before, after).additions;
  return kept / Math.max(lineCount(before), lineCount(after));
}

/** From each new path to the deleted one that it most resembles. */
function findRenames(from: Snapshot, to: Snapshot): Map<string, string> {
  const deleted = [...from].filter(([path]) => !to.has(path));
  const added = [...to].filter(([path]) => !from.has(path));
  const renames = new Map<string, string>();
  if (deleted.length * added.length > MAX_RENAME_PAIRS) return renames;
  const pairs = added.flatMap(([path, after]) =>
    deleted.map(([old, before]) => ({ path, old, score: similarity(before, after) })),
  );
  const used = new Set<string>();
  for (const { path, old, score } of pairs.sort((a, b) => b.score - a.score)) {
    if (score < RENAME_SIMILARITY || renames.has(path) || used.has(old)) continue;
    renames.set(path, old);
    used.add(old);
  }
  return renames;
}

/** Commits that exist only as a scenario's texts. */
export class MemoryRepo implements Repo {
  private readonly commits = new Map<string, { files: Snapshot; base?: string }>();
  private readonly texts = new Map<string, string>();

  /** `base` is the commit of the base branch that this one builds on. */
  commit(files: Snapshot, base?: string): string {
    const id = sha(`commit ${this.commits.size}`);
    this.commits.set(id, { files, base });
    return id;
  }

  private snapshot(commit: string): Snapshot {
    const found = this.commits.get(commit);
    if (!found) throw new GitError(`The scenario has no commit ${commit}.`);
    return found.files;
  }

  private version(text: string): { oid: string; mode: string } {
    const oid = sha(`blob ${Buffer.byteLength(text)}\0${text}`);
    this.texts.set(oid, text);
    return { oid, mode: "100644" };
  }

  async diff(base: string, head: string): Promise<Change> {
    const mergeBase = this.commits.get(head)?.base ?? base;
    const [from, to] = [this.snapshot(mergeBase), this.snapshot(head)];
    const renames = findRenames(from, to);
    const moved = new Set(renames.values());
    const paths = [...new Set([...from.keys(), ...to.keys()])].filter(
      (path) => from.get(path) !== to.get(path) && !moved.has(path),
    );
    const files = paths.sort().map((path): ChangedFile => {
      const previousPath = renames.get(path);
      const [before, after] = [from.get(previousPath ?? path), to.get(path)];
      const binary = [before, after].some((text) => text?.includes("\0"));
      return {
        path,
        ...(previousPath && { previousPath }),
        status: previousPath
          ? "renamed"
          : before === undefined
            ? "added"
            : after === undefined
              ? "deleted"
              : "modified",
        ...(binary ? { additions: 0, deletions: 0 } : lineChanges(before ?? "", after ?? "")),
        binary,
        before: before === undefined ? undefined : this.version(before),
        after: after === undefined ? undefined : this.version(after),
      };
    });
    return { files, commits: { mergeBase, head } };
  }

  async tree(commit: string): Promise<Tree> {
    return treeOf([...this.snapshot(commit)].map(([path, text]) => ({ path, ...this.version(text) })));
  }

  async blobs(oids: readonly string[], maxBytes: number): Promise<(Uint8Array | undefined)[]> {
    return oids.map((oid) => {
      const text = this.texts.get(oid);
      return text === undefined || Buffer.byteLength(text) > maxBytes ? undefined : Buffer.from(text);
    });
  }

  async search(commit: string, strings: readonly string[], suffixes: readonly string[] = []): Promise<string[]> {
    return [...this.snapshot(commit)]
      .filter(([path]) => suffixes.length === 0 || suffixes.some((suffix) => path.endsWith(suffix)))
      .filter(([, text]) => strings.some((string) => text.includes(string)))
      .map(([path]) => path);
  }

  files(commit: string): FileSource {
    return treeFiles(this, commit);
  }
}
