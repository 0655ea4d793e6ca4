import { gini } from "../backtest/measures.ts";
import type { PastChange } from "../expertise/changes.ts";
import type { Person } from "../expertise/people.ts";
import type { PullRecord } from "../forge/extras.ts";
import { distinctNames, keyOf } from "../model/names.ts";
import { remembered } from "../once.ts";
import type { Parties } from "./parties.ts";
import type { Evenness, PersonReviews, Reviews, Window } from "./result.ts";
import { inWindow } from "./window.ts";

export const idOf = ({ login, name }: Person): string => login ?? name;

function evennessOf(loads: readonly number[]): Evenness | null {
  const total = loads.reduce((sum, load) => sum + load, 0);
  if (loads.length < 2 || total === 0) return null;
  const nats = loads.reduce((sum, load) => (load > 0 ? sum + (load / total) * Math.log(total / load) : sum), 0);
  return { entropy: nats / Math.log(loads.length), gini: gini(loads), busiest: Math.max(...loads) / total };
}

function reviewsBy(people: readonly PersonReviews[], from: Reviews["from"]): Reviews | null {
  if (people.length === 0) return null;
  const busiestFirst = people.toSorted(
    (a, b) => b.reviews - a.reviews || (b.open ?? 0) - (a.open ?? 0) || a.id.localeCompare(b.id, "en"),
  );
  return { from, people: busiestFirst, evenness: evennessOf(people.map(({ reviews }) => reviews)) };
}

/** Someone who was asked and never reviewed is among the people, with none. */
export function reviewsOnForge(records: readonly PullRecord[], window: Window, parties: Parties): Reviews | null {
  const people = new Map<string, { id: string; reviews: number; open: number }>();
  for (const pull of records) {
    const among = (names: readonly string[]) =>
      distinctNames(names)
        .filter((name) => parties.isReviewer(name, pull))
        .map((id) => remembered(people, keyOf(id), () => ({ id, reviews: 0, open: 0 })));
    const reviews = parties.reviewsByPeople(pull).filter(({ at }) => inWindow(window, at));
    const requests = pull.requestEvents.filter(({ type, at }) => type === "requested" && inWindow(window, at));
    among(requests.map(({ name }) => name));
    for (const person of among(reviews.map(({ author }) => author))) person.reviews++;
    if (pull.state === "open" && !pull.draft) for (const person of among(pull.requested)) person.open++;
  }
  return reviewsBy([...people.values()], "forge");
}

export function reviewsInTrailers(changes: readonly PastChange[]): Reviews | null {
  const counts = new Map<Person, number>();
  for (const person of changes.flatMap(({ reviewers }) => reviewers)) counts.set(person, (counts.get(person) ?? 0) + 1);
  return reviewsBy(
    [...counts].map(([person, reviews]) => ({ id: idOf(person), reviews, open: null })),
    "trailers",
  );
}
