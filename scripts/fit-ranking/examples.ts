import { isFresh, isScorable, questionFor } from "../../src/backtest/questions.ts";
import { type Evidence, evidenceIn } from "../../src/expertise/chances.ts";
import type { PastChange } from "../../src/expertise/changes.ts";
import { DEPTH } from "../../src/expertise/log.ts";
import { readPast } from "../../src/expertise/past.ts";
import type { Person } from "../../src/expertise/people.ts";
import { viewsOf } from "../../src/expertise/view.ts";
import { Git } from "../../src/git/git.ts";

export interface Example extends Evidence {
  readonly truth: readonly Person[];
  readonly fresh: boolean;
}

/** One history as it would look under other habits, and for every how many changes it is seen so. */
const GUISES = {
  reviewed: { every: 1, alter: (change: PastChange) => change },
  reviewedAndSquashed: { every: 4, alter: (change: PastChange) => ({ ...change, landers: [] }) },
  unreviewed: { every: 1, alter: (change: PastChange) => ({ ...change, reviewers: [] }) },
  authorsOnly: { every: 4, alter: (change: PastChange) => ({ ...change, reviewers: [], landers: [] }) },
};
export type Guise = keyof typeof GUISES;

export interface Examples {
  readonly name: string;
  /** The last reviewed changes, which accuracy is measured on. */
  readonly latest: Record<Guise, Example[]>;
  /** Those before them. */
  readonly earlier: Record<Guise, Example[]>;
}

const LATEST = 1000;
const EARLIER = 2000;

/** `place` is `GIT_DIR` or `GIT_DIR@REVISION`. */
export async function examplesFrom(place: string): Promise<Examples> {
  const [folder = "", revision = "HEAD"] = place.split("@");
  const git = await Git.open(folder);
  const base = await git.resolve(revision);
  if (!base) throw new Error(`${folder} has no commit ${revision}.`);
  const { changes } = await readPast({ git, base, env: process.env, people: new Map() }, 2 * DEPTH + LATEST + EARLIER);
  const pool = changes.flatMap((change, at) =>
    isScorable(change) && change.landing.tip === change.landing.arrival ? at : [],
  );

  const viewAt = viewsOf(changes);
  const guises = Object.entries(GUISES).map(([guise, { every, alter }]) => ({
    guise: guise as Guise,
    every,
    altered: changes.map(alter),
  }));

  function inEachGuise(places: readonly number[]): Record<Guise, Example[]> {
    const examples: Record<Guise, Example[]> = {
      reviewed: [],
      reviewedAndSquashed: [],
      unreviewed: [],
      authorsOnly: [],
    };
    for (const [count, at] of places.entries()) {
      const change = changes[at] as PastChange;
      const view = viewAt(questionFor(change), at);
      const fresh = isFresh(view);
      for (const { guise, altered } of guises.filter(({ every }) => count % every === 0)) {
        const evidence = evidenceIn({ ...view, changes: altered.slice(at - view.changes.length, at) });
        examples[guise].push({ ...evidence, truth: change.reviewers, fresh });
      }
    }
    return examples;
  }
  return {
    name: `${folder}@${base.slice(0, 12)}`,
    latest: inEachGuise(pool.slice(-LATEST)),
    // Neighbours are often of one series, so every second teaches nearly as much.
    earlier: inEachGuise(pool.slice(-LATEST - EARLIER, -LATEST).filter((_, count) => count % 2 === 0)),
  };
}
