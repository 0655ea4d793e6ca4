import type { PullRecord } from "../forge/extras.ts";
import type { Parties } from "./parties.ts";
import type { Durations, ForgeFigures, Window } from "./result.ts";
import { hoursBetween, inWindow, isBefore, readyAt } from "./window.ts";

const BOUNDS = [1, 4, 24, 72, 168, null];

/** Between two values it lies on the line that joins them. */
function quantile(sorted: readonly number[], share: number): number {
  const place = (sorted.length - 1) * share;
  const [below = 0, above = below] = sorted.slice(Math.floor(place));
  return below + (above - below) * (place % 1);
}

function durationsOf(hours: readonly number[]): Durations | null {
  if (hours.length === 0) return null;
  const sorted = hours.toSorted((a, b) => a - b);
  const boundOf = (value: number) => BOUNDS.find((bound) => bound === null || value < bound);
  return {
    count: hours.length,
    median: quantile(sorted, 0.5),
    p90: quantile(sorted, 0.9),
    spread: BOUNDS.map((under) => ({ under, count: hours.filter((value) => boundOf(value) === under).length })),
  };
}

/** A wait counts in the window in which it ended, so a long one is not lost for having begun earlier. */
export function timesOf(
  records: readonly PullRecord[],
  window: Window,
  { reviewsByPeople }: Parties,
): Pick<ForgeFigures, "firstReview" | "merge"> {
  const until = (endOf: (pull: PullRecord) => string | undefined): Durations | null =>
    durationsOf(
      records.flatMap((pull) => {
        const end = endOf(pull);
        return end && !pull.draft && inWindow(window, end) ? Math.max(hoursBetween(readyAt(pull), end), 0) : [];
      }),
    );
  return {
    firstReview: until((pull) => reviewsByPeople(pull).find(({ at }) => !isBefore(at, readyAt(pull)))?.at),
    merge: until((pull) => pull.mergedAt),
  };
}
