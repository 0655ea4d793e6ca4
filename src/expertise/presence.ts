import { DAY } from "../model/history.ts";
import type { PastChange } from "./changes.ts";
import type { Person } from "./people.ts";
import type { View } from "./view.ts";

const QUIET_DAYS = 180;
/** In a slow repository half a year may hold too few changes to miss anyone by. */
const QUIET_CHANGES = 100;
const SURELY_GONE_DAYS = 365;

/** Those who have had a part in a change lately. The rest have probably left. */
export function stillAround({ changes, clock }: View): Set<Person> {
  const around = new Set<Person>();
  const note = (person: Person): unknown => around.add(person);
  for (let index = 0; index < changes.length; index++) {
    const { time, writers, landers, reviewers } = changes[index] as PastChange;
    const days = changes.length - index > QUIET_CHANGES ? QUIET_DAYS : SURELY_GONE_DAYS;
    if (clock - time > days * DAY) continue;
    writers.forEach(note);
    landers.forEach(note);
    reviewers.forEach(note);
  }
  return around;
}
