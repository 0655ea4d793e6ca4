import type { Facts } from "../../model/facts.ts";
import { sameName } from "../../model/names.ts";
import type { Pull } from "../../model/pull.ts";
import { isGroup } from "../people.ts";

const DAY = 86_400_000;

/** Time from Monday to Friday in UTC, in days. */
export function workingDaysBetween(from: string, to: string): number {
  const sinceFirstMonday = (time: string): number => {
    // 1970 began on a Thursday.
    const days = Date.parse(time) / DAY + 3;
    return Math.floor(days / 7) * 5 + Math.min(days % 7, 5);
  };
  return sinceFirstMonday(to) - sinceFirstMonday(from);
}

/** People whom usher asked that long ago and who have not said a word. Those whom a person asked are left alone. */
export function silentReviewers(pull: Pull, days: number, facts: Facts): string[] {
  return pull.requested
    .map(({ name }) => name)
    .filter((name) => {
      const asked = pull.requestEvents.findLast((event) => sameName(event.name, name));
      const spoke = pull.reviews.some(({ author }) => sameName(author, name));
      return asked?.own && !spoke && !isGroup(facts, name) && workingDaysBetween(asked.at, facts.now) >= days;
    });
}
