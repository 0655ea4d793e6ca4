import type { Person } from "./people.ts";
import { DAY, type View } from "./view.ts";

const QUIET_DAYS = 180;
/** In a slow repository half a year may hold too few changes to miss anyone by. */
const QUIET_CHANGES = 100;
const SURELY_GONE_DAYS = 365;

/** Those who have had a part in a change lately. The rest have probably left. */
export function stillAround({ changes, clock }: View): Set<Person> {
  const around = new Set<Person>();
  changes.forEach(({ time, writers, landers, reviewers }, index) => {
    const days = changes.length - index > QUIET_CHANGES ? QUIET_DAYS : SURELY_GONE_DAYS;
    if (clock - time > days * DAY) return;
    for (const person of writers) around.add(person);
    for (const person of landers) around.add(person);
    for (const person of reviewers) around.add(person);
  });
  return around;
}
