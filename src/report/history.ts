import { docketFor } from "../backtest/approvals.ts";
import type { PastChange } from "../expertise/changes.ts";
import type { Past } from "../expertise/past.ts";
import { MEMORY_DAYS, soleAreas } from "./areas.ts";
import { reviewsInTrailers } from "./load.ts";
import type { HistoryFigures, Reviews, Window } from "./result.ts";
import type { Fates } from "./risk.ts";
import { DAY_MS, daysBefore } from "./window.ts";

/** The default branch's past, and the files that it has now. */
export interface Branch {
  readonly past: Past;
  readonly paths: readonly string[];
}

const MAX_DAILY = 21;
const MAX_PERIODS = 27;

const landedAt = ({ landing }: PastChange): number => landing.arrival.record.time * 1000;
const reviewedAmong = (changes: readonly PastChange[]): number =>
  changes.filter(({ reviewers }) => reviewers.length > 0).length;

/** Days or whole weeks, counted back from the end so that the latest is complete. */
function periodsOf(changes: readonly PastChange[], window: Window): Pick<HistoryFigures, "periodDays" | "periods"> {
  const [from, to] = [Date.parse(window.from), Date.parse(window.to)];
  const days = (to - from) / DAY_MS;
  const periodDays = days <= MAX_DAILY ? 1 : 7 * Math.ceil(days / 7 / MAX_PERIODS);
  const length = Math.max(Math.ceil(days / periodDays), 1);
  const ageOf = (change: PastChange): number =>
    Math.min(Math.max(Math.floor((to - landedAt(change)) / (periodDays * DAY_MS)), 0), length - 1);
  const periods = Array.from({ length }, (_, age) => {
    const within = changes.filter((change) => ageOf(change) === age);
    const start = age === length - 1 ? window.from : daysBefore(window.to, (age + 1) * periodDays);
    return { from: start, changes: within.length, reviewed: reviewedAmong(within) };
  });
  return { periodDays, periods: periods.reverse() };
}

/** All that git can tell. */
export function readHistory(
  { past, paths }: Branch,
  window: Window,
): { figures: HistoryFigures; reviews: Reviews | null; fates: Fates } {
  const { changes: byPeople, revertedBy } = docketFor(past, Number.POSITIVE_INFINITY, 0);
  const since = (time: string): PastChange[] => byPeople.filter((change) => landedAt(change) >= Date.parse(time));
  const changes = since(window.from);
  const reverted = changes.toReversed().flatMap((change) => {
    const [{ id, record }, revert] = [change.landing.tip, revertedBy.get(change)];
    return revert ? { commit: id, subject: record.subject, revertedBy: revert } : [];
  });
  return {
    figures: {
      changes: changes.length,
      reviewed: reviewedAmong(changes) || null,
      ...periodsOf(changes, window),
      reverted,
      soleAreas: soleAreas(since(daysBefore(window.to, MEMORY_DAYS)), paths, window.to),
    },
    reviews: reviewsInTrailers(changes),
    fates: new Map(byPeople.map((change) => [change.landing.tip.id, revertedBy.has(change)])),
  };
}
