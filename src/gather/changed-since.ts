import type { Change, ChangedFile } from "../model/change.ts";
import { touchedPaths } from "../model/change.ts";
import { GitError } from "../model/errors.ts";
import type { Repo } from "../model/repo.ts";

/** A file that changed on both sides is compared by a three-way merge, up to this size. */
const MAX_MERGE_BYTES = 1_000_000;
const MAX_MERGE_LINES = 10_000;

const identity = (file: ChangedFile): string => `${file.previousPath ?? ""}\0${file.path}`;
const sameVersion = (a: ChangedFile["after"], b: ChangedFile["after"]): boolean =>
  a?.oid === b?.oid && a?.mode === b?.mode;

/** Drops the lines that all versions begin and end with, as the merge is quadratic. */
function differingMiddle(versions: string[][]): string[][] {
  const shortest = Math.min(...versions.map((lines) => lines.length));
  const agree = (index: number): boolean => versions.every((lines) => lines.at(index) === versions[0]?.at(index));
  let start = 0;
  while (start < shortest && agree(start)) start++;
  let end = 0;
  while (start + end < shortest && agree(-1 - end)) end++;
  return versions.map((lines) => lines.slice(start, lines.length - end));
}

/** Whether the file is now exactly what the edit that was seen gives on the new base. */
async function isCleanRebase(repo: Repo, seen: ChangedFile, now: ChangedFile): Promise<boolean> {
  const versions = [seen.before, seen.after, now.before, now.after].filter((version) => version !== undefined);
  const expectedMode = seen.before?.mode === seen.after?.mode ? now.before?.mode : seen.after?.mode;
  if (versions.length < 4 || now.after?.mode !== expectedMode) return false;
  if (seen.before?.oid === seen.after?.oid) return now.before?.oid === now.after?.oid;
  if (seen.before?.oid === now.before?.oid) return seen.after?.oid === now.after?.oid;

  const blobs = await repo.blobs(
    versions.map(({ oid }) => oid),
    MAX_MERGE_BYTES,
  );
  if (!blobs.every((blob) => blob !== undefined) || blobs.some((blob) => blob.includes(0))) return false;
  // latin1 keeps every byte apart, whatever the encoding.
  const texts = differingMiddle(blobs.map((blob) => Buffer.from(blob).toString("latin1").split("\n")));
  if (texts.some((lines) => lines.length > MAX_MERGE_LINES)) return false;
  const [oldBase = [], approved = [], newBase = [], actual = []] = texts;
  const { diff3Merge } = await import("node-diff3");
  const regions = diff3Merge(approved, oldBase, newBase);
  const merged = regions.flatMap((region) => region.ok ?? []);
  return (
    regions.every((region) => !region.conflict) &&
    merged.length === actual.length &&
    merged.every((line, index) => line === actual[index])
  );
}

/**
 * The paths whose change differs from the one at an earlier commit. Each head is compared with its own merge base, so
 * what the base branch brought in by a rebase or a merge is no difference, and what was slipped in beside it is.
 */
export async function changedSince(
  repo: Repo,
  base: string,
  earlier: string,
  current: Change,
): Promise<string[] | undefined> {
  const seen = await repo.diff(base, earlier).catch((error: unknown) => {
    if (error instanceof GitError) return undefined;
    throw error;
  });
  if (!seen || seen.incomplete || !current.commits) return undefined;

  const before = new Map(seen.files.map((file) => [identity(file), file]));
  const differing: ChangedFile[] = [];
  for (const file of current.files) {
    const was = before.get(identity(file));
    before.delete(identity(file));
    const same =
      was &&
      ((sameVersion(was.before, file.before) && sameVersion(was.after, file.after)) ||
        (await isCleanRebase(repo, was, file)));
    if (!same) differing.push(file);
  }
  if (before.size > 0) {
    // No longer in the change. That is no difference if the base branch has come to hold the very same file.
    const head = await repo.tree(current.commits.head);
    const landed = (file: ChangedFile): boolean =>
      sameVersion(head.get(file.path), file.after) && !head.get(file.previousPath ?? "");
    differing.push(...[...before.values()].filter((file) => !landed(file)));
  }
  return touchedPaths({ files: differing });
}
