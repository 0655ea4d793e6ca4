import type { PastReview } from "../model/history.ts";
import { readBaseFiles } from "./base-files.ts";
import { commitCache } from "./cache.ts";
import { changesIn, type PastChange } from "./changes.ts";
import { accountsIn, withReviews } from "./forge-reviews.ts";
import type { HistoryRequest } from "./index.ts";
import { landingsIn } from "./landings.ts";
import { type LogEntry, readLog } from "./log.ts";
import { identify, type People } from "./people.ts";

/** What git and the forge know of the time up to one commit. */
export interface Past {
  /** Newest first. */
  readonly log: readonly LogEntry[];
  readonly people: People;
  /** Oldest first. */
  readonly changes: readonly PastChange[];
}

export async function readPast(
  { git, base, env, people: pendingPeople }: Pick<HistoryRequest, "git" | "base" | "env" | "people">,
  depth: number,
  pendingReviews: Promise<readonly PastReview[]> | readonly PastReview[] = [],
): Promise<Past> {
  const [log, { mailmap, ignored }, reviews, declared] = await Promise.all([
    readLog(git, base, depth, commitCache(env, git.gitDir)),
    readBaseFiles(git, base),
    pendingReviews,
    pendingPeople,
  ]);
  const landings = withReviews(landingsIn(log), reviews);
  const people = identify(log, { mailmap, declared, accounts: accountsIn(landings) });
  return { log, people, changes: changesIn(landings, people, ignored) };
}
