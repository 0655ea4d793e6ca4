import { setImmediate as breathe } from "node:timers/promises";
import { chancesFrom, evidenceIn } from "../expertise/chances.ts";
import type { PastChange } from "../expertise/changes.ts";
import type { Person } from "../expertise/people.ts";
import { type View, viewsOf } from "../expertise/view.ts";
import { BASELINES } from "./baselines.ts";
import { firstPickLoads, loadsOf, measure, PICKS, spreadOf, type Trial } from "./measures.ts";
import { isFresh, questionFor } from "./questions.ts";
import { periodOf, type ReviewerReplay } from "./result.ts";

const USHER = { name: "usher", picks: (view: View) => chancesFrom(evidenceIn(view)).map(({ person }) => person) };

/** Ranks people for each of the `chosen` changes, from the changes before it alone. */
export async function replayReviewers(
  changes: readonly PastChange[],
  chosen: readonly PastChange[],
  step: () => void,
): Promise<ReviewerReplay | null> {
  if (chosen.length === 0) return null;
  const viewAt = viewsOf(changes);
  const runs = [USHER, ...BASELINES].map((ranker) => ({ ...ranker, trials: [] as Trial<Person>[] }));
  for (const change of chosen) {
    const view = viewAt(questionFor(change), changes.lastIndexOf(change));
    const fresh = isFresh(view);
    for (const { picks, trials } of runs)
      trials.push({ picks: picks(view).slice(0, PICKS), truth: change.reviewers, fresh });
    step();
    // git's answers to the assessments that run alongside are waiting.
    await breathe();
  }

  const real = loadsOf(chosen.map(({ reviewers }) => reviewers));
  const picked = firstPickLoads(runs[0]?.trials ?? []);
  const people = [...picked].map(([person, load]) => ({
    id: person.login ?? person.name,
    real: (real.get(person) ?? 0) / chosen.length,
    picked: load / chosen.length,
  }));
  return {
    ...periodOf(chosen.map(({ time }) => time)),
    changes: chosen.length,
    fromForge: chosen.filter(({ landing }) => landing.review?.reviewers.length).length,
    rankers: runs.map(({ name, trials }) => ({ name, ...measure(trials) })),
    real: spreadOf(real),
    people: people.sort((a, b) => b.real - a.real || b.picked - a.picked),
  };
}
