import { DAY } from "../model/history.ts";
import type { PastChange } from "./changes.ts";
import type { Person } from "./people.ts";
import type { View } from "./view.ts";

/** The parts that someone can have in a change. */
export const ROLES = ["writers", "landers", "reviewers"] as const;
export type Role = (typeof ROLES)[number];

/** Ways to weigh an earlier change. A number is the days, or the author's changes, in which the weight halves. */
export const WEIGHINGS = [
  "author's last 1",
  "author's last 5",
  "author's 180d",
  "author's 2d",
  "author's and alike 90d",
  "near 60d",
  "alike 180d",
  "alike 7d",
  "same files 360d",
  "vouched for by the author 90d",
  "any 1h",
  "any 1d",
  "any 14d",
  "any 180d",
] as const;
export type Weighing = (typeof WEIGHINGS)[number];

const WIDTH = WEIGHINGS.length;
/** So many come first that are zero for anyone else's change. */
const AUTHORS_OWN = WEIGHINGS.filter((name) => name.startsWith("author's")).length;
const LONG_AGO = 1000;

/** One person's part in earlier changes, or everybody's. */
export class Tally {
  /** For each role, the sum of each weighing. */
  readonly sums = new Float64Array(ROLES.length * WIDTH);
  /** For each role, the days since they last had it; and since they last had it in a change of this author's. */
  readonly idle = ROLES.map(() => LONG_AGO);
  readonly idleWithAuthor = ROLES.map(() => LONG_AGO);

  add(role: number, weights: Float64Array, age: number, own: boolean): void {
    const { sums, idle, idleWithAuthor } = this;
    const start = role * WIDTH;
    for (let at = own ? 0 : AUTHORS_OWN; at < WIDTH; at++) (sums[start + at] as number) += weights[at] as number;
    if (age < (idle[role] as number)) idle[role] = age;
    if (own && age < (idleWithAuthor[role] as number)) idleWithAuthor[role] = age;
  }
}

export function slotOf(role: Role, weighing: Weighing): number {
  return ROLES.indexOf(role) * WIDTH + WEIGHINGS.indexOf(weighing);
}

export interface Tallies {
  readonly everybody: Tally;
  /** Most recently seen first. */
  readonly people: ReadonlyMap<Person, Tally>;
}

/** One pass over the earlier changes. This is the hot loop of a plan and of a backtest. */
export function tally({ changes, cosines, shared, authors, paths, clock }: View): Tallies {
  const everybody = new Tally();
  const people = new Map<Person, Tally>();
  const weights = new Float64Array(WIDTH);
  const isAuthor = (person: Person): boolean => authors.includes(person);
  let ownSeen = 0;

  function credit(role: number, holders: readonly Person[], age: number, own: boolean): void {
    if (holders.length > 0) everybody.add(role, weights, age, own);
    for (let at = 0; at < holders.length; at++) {
      const person = holders[at] as Person;
      let known = people.get(person);
      if (!known) {
        known = new Tally();
        people.set(person, known);
      }
      known.add(role, weights, age, own);
    }
  }

  for (let index = changes.length - 1; index >= 0; index--) {
    const { time, author, writers, landers, reviewers, files, sweeping } = changes[index] as PastChange;
    const age = Math.max(0, clock - time) / DAY;
    const own = author !== undefined && isAuthor(author);
    const near = cosines[index] as number;
    const common = shared[index]?.length ?? 0;
    const year = Math.exp((-Math.LN2 * age) / 360);
    const halfYear = year * year;
    const quarter = halfYear * halfYear;
    const fortnight = Math.exp((-Math.LN2 * age) / 14);
    const day = age < 30 ? Math.exp(-Math.LN2 * age) : 0;
    weights[0] = own ? 0.5 ** ownSeen : 0;
    weights[1] = own ? 0.5 ** (ownSeen++ / 5) : 0;
    weights[2] = own ? halfYear : 0;
    weights[3] = own ? Math.sqrt(day) : 0;
    weights[4] = own ? near * near * quarter : 0;
    weights[5] = near * quarter * halfYear;
    weights[6] = near * near * halfYear;
    weights[7] = near * near * fortnight * fortnight;
    weights[8] = common > 0 ? (common / Math.sqrt(paths.length * files.length)) * year : 0;
    weights[9] = reviewers.some(isAuthor) || landers.some(isAuthor) ? quarter : 0;
    weights[10] = age < 1 ? day ** 24 : 0;
    weights[11] = day;
    weights[12] = fortnight;
    weights[13] = halfYear;
    if (!sweeping) credit(0, writers, age, own);
    credit(1, landers, age, own);
    credit(2, reviewers, age, own);
  }
  return { everybody, people };
}
