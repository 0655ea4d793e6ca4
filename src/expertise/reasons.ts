import { DAY } from "../model/history.ts";
import { once } from "../once.ts";
import { hadPart, type PastChange } from "./changes.ts";
import type { Person } from "./people.ts";
import type { Role } from "./tally.ts";
import { folderOf } from "./touched.ts";
import { lastChanges, type View } from "./view.ts";

const LAST = 20;
const RECENT_DAYS = 30;
const MAX_FOLDERS = 3;
const VERBS: readonly (readonly [Role, string])[] = [
  ["reviewers", "reviewed"],
  ["writers", "wrote"],
  ["landers", "merged"],
];

/** The last changes of some kind, and how to say which kind. */
interface Scope {
  readonly changes: () => readonly PastChange[];
  readonly where: string;
}

function scope(view: View, where: string, holds: (change: PastChange, index: number) => boolean): Scope {
  return { where, changes: once(() => lastChanges(view, LAST, holds)) };
}

/** The folders with most of the changed files, and those above them, deepest first. */
function foldersOf(paths: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const folder of paths.map(folderOf)) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  const folders = new Set(
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_FOLDERS)
      .map(([folder]) => folder),
  );
  for (const folder of folders) folders.add(folderOf(folder.slice(0, -1)));
  folders.delete("");
  return [...folders].sort((a, b) => b.split("/").length - a.split("/").length);
}

/** What someone did most often in a scope, as a count that `git log` bears out. */
function recordIn({ changes, where }: Scope, selves: readonly Person[]): { text: string; share: number } | undefined {
  const all = changes();
  const [best] = VERBS.map(([role, verb]) => ({
    verb,
    count: all.filter((change) => change[role].some((person) => selves.includes(person))).length,
  })).sort((a, b) => b.count - a.count);
  if (!best || best.count === 0) return undefined;
  const which = all.length === 1 ? "the only change" : `${best.count} of the last ${all.length} changes`;
  return { text: `${best.verb} ${which} ${where}`, share: best.count / all.length };
}

/** Gives the reasons for one person, who may be several in history. Never none. */
export function reasonsIn(view: View): (selves: readonly Person[]) => string[] {
  const { changes, shared, paths, authors, time } = view;
  const theseFiles = paths.length === 1 ? "this file" : "these files";
  const sameFiles = scope(view, `to ${theseFiles}`, (_, index) => shared[index] !== undefined);
  const folders = foldersOf(paths).map((folder) =>
    scope(view, `in ${folder}`, ({ files }) => files.some((path) => path.startsWith(folder))),
  );
  const byAuthor = scope(view, "by this author", ({ author }) => author !== undefined && authors.includes(author));
  const anywhere = scope(view, "in the repository", () => true);
  const lately = changes.flatMap((change, index) =>
    shared[index] && Math.abs(time - change.time) <= RECENT_DAYS * DAY ? { change, paths: shared[index] } : [],
  );

  return (selves) => {
    const isSelf = (person: Person): boolean => selves.includes(person);
    const inFiles = recordIn(sameFiles, selves);
    let inFolder: ReturnType<typeof recordIn>;
    for (const folder of folders) inFolder ??= recordIn(folder, selves);
    // The same count again would say nothing new.
    if (inFolder?.share === inFiles?.share) inFolder = undefined;
    const edited = new Set(lately.flatMap(({ change, paths }) => (change.writers.some(isSelf) ? paths : []))).size;
    const which = edited === paths.length ? theseFiles : `${edited} of these ${paths.length} files`;

    const reasons = [inFiles, inFolder, recordIn(byAuthor, selves)]
      .flatMap((record) => record ?? [])
      .sort((a, b) => b.share - a.share)
      .map(({ text }) => text);
    if (edited > 0) reasons.splice(1, 0, `edited ${which} in the last ${RECENT_DAYS} days`);
    if (reasons.length > 0) return reasons;
    const overall = recordIn(anywhere, selves);
    if (overall) return [overall.text];
    const last = changes.findLast((change) => selves.some((person) => hadPart(change, person)));
    return [
      `last had a part in a change on ${new Date(Math.min(last?.time ?? 0, time) * 1000).toISOString().slice(0, 10)}`,
    ];
  };
}
