import type { Person } from "../expertise/people.ts";
import { lastChanges, type View } from "../expertise/view.ts";

type Votes = readonly (readonly [people: readonly Person[], weight: number])[];

function elected(votes: Votes, { authors }: View): Person[] {
  const totals = new Map<Person, number>();
  for (const [people, weight] of votes) for (const who of people) totals.set(who, (totals.get(who) ?? 0) + weight);
  return [...totals]
    .sort((a, b) => b[1] - a[1])
    .map(([who]) => who)
    .filter((who) => !authors.includes(who));
}

const reviewing = (view: View, weight: number): Votes =>
  lastChanges(view, 100, ({ reviewers }) => reviewers.length > 0).map(({ reviewers }) => [reviewers, weight]);

function fileAuthors(view: View): Person[] {
  const changes = lastChanges(view, 20, (_, index) => view.shared[index] !== undefined);
  return elected(
    changes.map(({ writers }) => [writers, 1]),
    view,
  );
}

function sameAsLast(view: View): Person[] {
  const own = lastChanges(
    view,
    10,
    ({ author, reviewers }) => reviewers.length > 0 && view.authors.some((who) => who === author),
  );
  return elected(
    [...own.map(({ reviewers }, age) => [reviewers, 0.5 ** age] as const), ...reviewing(view, 1e-6)],
    view,
  );
}

/** What a team might do with no tool. Each gives its picks, best first. */
export const BASELINES: readonly { readonly name: string; picks(view: View): Person[] }[] = [
  { name: "the author's last reviewers", picks: sameAsLast },
  { name: "the most active reviewers", picks: (view) => elected(reviewing(view, 1), view) },
  { name: "the files' last authors", picks: fileAuthors },
];
