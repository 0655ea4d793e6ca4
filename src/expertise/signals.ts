import type { Person } from "./people.ts";
import { ROLES, slotOf, type Tallies, type Tally, WEIGHINGS } from "./tally.ts";
import type { View } from "./view.ts";

/** A person and the inputs of the model, in the order of `SIGNALS`. */
export interface Signals {
  readonly person: Person;
  readonly values: Float64Array;
}

export const SHORTLIST = 40;
/** Keeps one faint change from giving someone the whole share. */
const SMOOTHING = 0.2;
const EVIDENCE = (["author's 180d", "alike 180d", "same files 360d"] as const).map((name) => slotOf("writers", name));
const SHORTLISTED_BY = ROLES.flatMap((role) =>
  (["author's 180d", "alike 180d", "same files 360d", "any 14d", "any 180d"] as const).map((name) =>
    slotOf(role, name),
  ),
);

/** Reviews come last, so that the model for a history without any reads the same list and stops early. */
export const SIGNALS: readonly string[] = [
  "files changed",
  "days since the author's last change",
  "share of changes landed for another",
  "evidence on the author",
  "evidence on alike changes",
  "evidence on the same files",
  ...ROLES.flatMap((role) => [
    `${role}: days idle`,
    `${role}: days idle with the author`,
    ...WEIGHINGS.flatMap((weighing) => [`${role}: share, ${weighing}`, `${role}: log share, ${weighing}`]),
  ]),
];

function shareOf(own: Tally, everybody: Tally, slot: number): number {
  return (own.sums[slot] as number) / (SMOOTHING + (everybody.sums[slot] as number));
}

const logDays = (days = 0): number => Math.log1p(days) / 3;

/** For the people with most to show, never the author. All values are scaled to lie near 1. */
export function signalsOf({ paths, authors }: View, { everybody, people }: Tallies): Signals[] {
  const total = (slot: number): number => SMOOTHING + (everybody.sums[slot] as number);
  const setting = [
    Math.log1p(Math.min(paths.length, 100)) / 2,
    Math.log(0.01 + (everybody.idleWithAuthor[0] as number)) / 4,
    Math.min(1, (everybody.sums[slotOf("landers", "any 180d")] as number) / total(slotOf("writers", "any 180d"))),
    ...EVIDENCE.map((slot) => Math.log(total(slot)) / 2),
  ];
  return [...people]
    .filter(([person]) => !authors.includes(person))
    .map(([person, own]) => ({
      person,
      own,
      claim: SHORTLISTED_BY.reduce((sum, slot) => sum + shareOf(own, everybody, slot), 0),
    }))
    .sort((a, b) => b.claim - a.claim)
    .slice(0, SHORTLIST)
    .map(({ person, own }) => {
      const values = new Float64Array(SIGNALS.length);
      values.set(setting);
      let at = setting.length;
      for (let role = 0; role < ROLES.length; role++) {
        values[at++] = logDays(own.idle[role]);
        values[at++] = logDays(own.idleWithAuthor[role]);
        for (let weighing = 0; weighing < WEIGHINGS.length; weighing++) {
          const share = shareOf(own, everybody, role * WEIGHINGS.length + weighing);
          values[at++] = 2 * share;
          values[at++] = Math.log1p(100 * share) / 2;
        }
      }
      return { person, values };
    });
}
