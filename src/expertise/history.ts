import type { History, PastCommit } from "../model/history.ts";
import { once } from "../once.ts";
import type { LogEntry } from "./log.ts";
import type { People } from "./people.ts";

function pastCommits(log: readonly LogEntry[], people: People): PastCommit[] {
  const present = new Map<string, string>();
  const commits: PastCommit[] = [];
  for (const { id, parents, record } of log) {
    if (parents.length > 1) continue;
    const { time, files, renames, fix = false, revert = false } = record;
    if (renames) {
      const targets = renames.map(([from, to]) => [from, present.get(to) ?? to] as const);
      for (const [from, to] of targets) present.set(from, to);
    }
    const renamed = files.some((path) => present.has(path));
    const paths = renamed ? [...new Set(files.map((path) => present.get(path) ?? path))] : files;
    commits.push({ id, time, author: people.of(record.author), files: paths, fix, revert });
  }
  return commits;
}

export function historyOf(log: readonly LogEntry[], people: People): History {
  const commits = once(() => pastCommits(log, people));
  return {
    get commits() {
      return commits();
    },
    lastMerge: log.find(({ parents }) => parents.length > 1)?.record.time ?? 0,
    who: people.who,
  };
}
