import type { PastChange } from "../expertise/changes.ts";
import type { Person } from "../expertise/people.ts";
import { stillAround } from "../expertise/presence.ts";
import { viewsOf } from "../expertise/view.ts";
import { remembered } from "../once.ts";
import { VENDORED } from "../risk/places/generated.ts";
import { idOf } from "./load.ts";
import type { SoleArea } from "./result.ts";

/** How far back work on a folder still counts as knowing it. */
export const MEMORY_DAYS = 365;
/** Fewer changes say nothing about who knows a folder. */
const MIN_CHANGES = 5;
const MAX_DEPTH = 4;
/** Someone knows a folder who had a part in this many of its changes, or in this share of them. */
const KNOWING_COUNT = 3;
const KNOWING_SHARE = 0.2;

function foldersOf(path: string): string[] {
  const names = path.split("/").slice(0, -1).slice(0, MAX_DEPTH);
  return names.map((_, depth) => `${names.slice(0, depth + 1).join("/")}/`);
}

/** Under the names that their files have now. */
function changesByFolder(changes: readonly PastChange[], paths: readonly string[]): Map<string, PastChange[]> {
  const existing = new Set(paths.filter((path) => !VENDORED.test(path)).flatMap(foldersOf));
  const byFolder = new Map<string, PastChange[]>();
  const movedTo = new Map<string, string>();
  const present = (path: string): string => movedTo.get(path) ?? path;
  for (const change of changes.toReversed()) {
    for (const folder of new Set(change.files.map(present).flatMap(foldersOf)))
      if (existing.has(folder)) remembered(byFolder, folder, () => []).push(change);
    for (const [from, to] of change.renames.toReversed()) movedTo.set(from, present(to));
  }
  return byFolder;
}

function soleKnower(changes: readonly PastChange[], around: ReadonlySet<Person>): [Person, number] | undefined {
  const groups = changes
    .map(({ writers, reviewers, landers }) => [...new Set([...writers, ...reviewers, ...landers])])
    .map((people) => people.filter((person) => around.has(person)))
    .filter((people) => people.length > 0);
  const parts = new Map<Person, number>();
  for (const person of groups.flat()) parts.set(person, (parts.get(person) ?? 0) + 1);
  const enough = Math.min(KNOWING_COUNT, KNOWING_SHARE * changes.length);
  const [only, other] = [...parts].filter(([, count]) => count >= enough);
  // Where many hands made most of the changes, being the busiest of them is no monopoly.
  return only && !other && only[1] > groups.length / 2 ? only : undefined;
}

/** The outermost folders that exactly one person who is still around knows. `paths` are the files that exist now. */
export function soleAreas(changes: readonly PastChange[], paths: readonly string[], now: string): SoleArea[] | null {
  const around = stillAround(viewsOf(changes)({ paths: [], authors: [], time: Date.parse(now) / 1000 }));
  const busy = [...changesByFolder(changes, paths)].filter(([, within]) => within.length >= MIN_CHANGES);
  if (busy.length === 0) return null;
  const sole = busy.flatMap(([path, within]): SoleArea[] => {
    const only = soleKnower(within, around);
    return only ? [{ path, who: idOf(only[0]), changes: within.length, theirs: only[1] }] : [];
  });
  return sole
    .filter(({ path }) => !sole.some((outer) => outer.path !== path && path.startsWith(outer.path)))
    .sort((a, b) => b.changes - a.changes || a.path.localeCompare(b.path, "en"));
}
