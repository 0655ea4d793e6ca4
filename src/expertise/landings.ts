import type { LogEntry } from "./log.ts";

/** Commits that reached a branch together: one by itself, or a merge with the branch that it brought. */
export interface Landing {
  /** The commit on the receiving branch. */
  readonly tip: LogEntry;
  /** Oldest first, less merges. */
  readonly commits: readonly LogEntry[];
  /** The commit of the base branch's own line with which it arrived. */
  readonly arrival: LogEntry;
}

/** Oldest first. What a merged branch had merged in its turn, such as a release branch's own pull requests, comes apart. */
export function landingsIn(log: readonly LogEntry[]): Landing[] {
  const unclaimed = new Map<string, LogEntry>();
  for (const entry of log) unclaimed.set(entry.id, entry);
  const landings: Landing[] = [];

  function claimLine(from: string | undefined): LogEntry[] {
    const line: LogEntry[] = [];
    for (let entry = unclaimed.get(from ?? ""); entry; entry = unclaimed.get(entry.parents[0] ?? "")) {
      unclaimed.delete(entry.id);
      line.push(entry);
    }
    return line.reverse();
  }

  for (const arrival of claimLine(log[0]?.id)) {
    if (arrival.parents.length < 2) {
      landings.push({ tip: arrival, commits: [arrival], arrival });
      continue;
    }
    const brought: Landing[] = [];
    const merges = [arrival];
    for (const tip of merges) {
      for (const branch of tip.parents.slice(1).map(claimLine)) {
        merges.push(...branch.filter(({ parents }) => parents.length > 1));
        const commits = branch.filter(({ parents }) => parents.length < 2);
        if (commits.length > 0) brought.push({ tip, commits, arrival });
      }
    }
    landings.push(...brought.reverse());
  }
  return landings;
}
