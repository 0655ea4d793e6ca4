import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import type { Change, ChangedFile } from "../model/change.ts";
import { align } from "../risk/content/align.ts";
import { Lines } from "../risk/content/edit.ts";
import type { Chance } from "./chances.ts";
import type { Past } from "./past.ts";
import type { Person } from "./people.ts";

/** Who last wrote the lines that a change replaces or deletes. */
export interface Blame {
  readonly lines: ReadonlyMap<Person, number>;
  /** All such lines, whether or not they were traced. */
  readonly total: number;
}

/** Blame adds about a point of accuracy. Over a longer history it takes more time than all the rest of a plan. */
const MAX_COMMITS = 1000;
const MAX_FILES = 3;
const MAX_HUNKS = 100;
const MAX_BYTES = 1_000_000;
/** Having written all the lines multiplies a chance by e to this power. */
const WEIGHT = 1.5;

/** For each file, the `-L` ranges of the lines that it loses. Blobs are compared here, which spares a process for each. */
async function lostLines(git: Git, files: readonly ChangedFile[]): Promise<string[][]> {
  const oids = files.flatMap(({ before, after }) => [before?.oid ?? "", after?.oid ?? ""]);
  const texts = (await readObjects(git, oids, MAX_BYTES)).map((object) => object?.bytes.toString("latin1"));
  return files.map(({ after, deletions }, at) => {
    const [old, fresh] = [texts[2 * at], after ? texts[2 * at + 1] : ""];
    if (old === undefined || fresh === undefined) return [];
    const lost = align(new Lines(old).lines, new Lines(fresh).lines)
      .map(({ before }) => before)
      .filter(({ start, end }) => end > start);
    // Where a rewrite is too tangled to align, kept lines would be counted too.
    if (lost.reduce((sum, { start, end }) => sum + end - start, 0) > deletions) return [];
    return lost.slice(0, MAX_HUNKS).map(({ start, end }) => `-L${start + 1},${end}`);
  });
}

async function blameFile(
  git: Git,
  mergeBase: string,
  { path, previousPath = path }: ChangedFile,
  ranges: string[] = [],
) {
  if (ranges.length === 0) return [];
  // The user's own list of commits to ignore is not the base's.
  const blame = ["blame", "--incremental", "--no-textconv", "--no-ignore-revs-file", ...ranges, mergeBase, "--"];
  // A partial clone would fetch the file's past one version at a time.
  const output = await git.text([...blame, previousPath], { env: { GIT_NO_LAZY_FETCH: "1" } });
  const spans = output.matchAll(/^([0-9a-f]{40,64}) \d+ \d+ (\d+)$/gm);
  return [...spans].map(([, commit = "", count]) => ({ commit, count: Number(count) }));
}

/** Of the files that lose most lines. One whose past this clone lacks is passed over. */
export async function blameChange(git: Git, { files, commits }: Change, { log, changes }: Past): Promise<Blame> {
  const lines = new Map<Person, number>();
  const total = files.reduce((sum, { deletions }) => sum + deletions, 0);
  if (!commits || log.length > MAX_COMMITS) return { lines, total };
  const chosen = files
    .filter(({ deletions }) => deletions > 0)
    .sort((a, b) => b.deletions - a.deletions)
    .slice(0, MAX_FILES);
  const ranges = await lostLines(git, chosen).catch(() => []);
  const spans = await Promise.all(
    chosen.map((file, at) => blameFile(git, commits.mergeBase, file, ranges[at]).catch(() => [])),
  );
  const writersOf = new Map(
    changes.flatMap(({ landing, writers, sweeping }) =>
      sweeping ? [] : landing.commits.map(({ id }) => [id, writers]),
    ),
  );
  for (const { commit, count } of spans.flat()) {
    for (const person of writersOf.get(commit) ?? []) lines.set(person, (lines.get(person) ?? 0) + count);
  }
  return { lines, total };
}

export function withBlame(chances: readonly Chance[], { lines, total }: Blame): readonly Chance[] {
  if (lines.size === 0) return chances;
  const raised = chances.map((entry) => ({
    ...entry,
    chance: entry.chance * Math.exp((WEIGHT * (lines.get(entry.person) ?? 0)) / total),
  }));
  const sumOf = (list: readonly Chance[]): number => list.reduce((sum, { chance }) => sum + chance, 0);
  const scale = sumOf(chances) / sumOf(raised);
  return raised.map((entry) => ({ ...entry, chance: entry.chance * scale }));
}

export function blameReasons({ lines, total }: Blame, selves: readonly Person[]): string[] {
  const count = Math.max(...selves.map((person) => lines.get(person) ?? 0));
  if (count === 0) return [];
  return [count === total ? "wrote all the changed lines" : `wrote ${count} of the ${total} changed lines`];
}
