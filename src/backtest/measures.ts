/** How often a ranking named someone who really reviewed. Shares run from 0 to 1. */
export interface Accuracy {
  readonly top1: number;
  readonly top3: number;
  /** The mean of 1 / the place of the first true reviewer among ten picks. */
  readonly mrr: number;
  /** `top1` where the author had landed nothing in the day before, so no series gave the answer away. */
  readonly fresh1: number | null;
}

/** How evenly work fell. */
export interface Spread {
  /** 0 when all carry the same, near 1 when one carries everything. */
  readonly gini: number;
  /** The share of the person with most. */
  readonly busiest: number;
}

export interface Trial<Who> {
  /** Best first. */
  readonly picks: readonly Who[];
  readonly truth: readonly Who[];
  readonly fresh: boolean;
}

export const PICKS = 10;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function gini(loads: readonly number[]): number {
  const total = sum(loads);
  if (total === 0) return 0;
  const sorted = loads.toSorted((a, b) => a - b);
  return sum(sorted.map((load, at) => (2 * at + 1 - sorted.length) * load)) / (sorted.length * total);
}

/** Each group shares one unit of work. Those of `everyone` who are in no group count as carrying nothing. */
export function loadsOf<Who>(groups: readonly (readonly Who[])[], everyone: Iterable<Who> = []): Map<Who, number> {
  const loads = new Map([...everyone].map((who) => [who, 0]));
  for (const group of groups) for (const who of group) loads.set(who, (loads.get(who) ?? 0) + 1 / group.length);
  return loads;
}

export function spreadOf(loads: ReadonlyMap<unknown, number>): Spread {
  const values = [...loads.values()];
  return { gini: gini(values), busiest: Math.max(0, ...values) / (sum(values) || 1) };
}

export function firstPickLoads<Who>(trials: readonly Trial<Who>[]): Map<Who, number> {
  return loadsOf(
    trials.map(({ picks }) => picks.slice(0, 1)),
    trials.flatMap(({ truth }) => truth),
  );
}

export function measure<Who>(trials: readonly Trial<Who>[]): Accuracy & Spread {
  const placeIn = ({ picks, truth }: Trial<Who>): number =>
    picks.slice(0, PICKS).findIndex((who) => truth.includes(who)) + 1 || Number.POSITIVE_INFINITY;
  const mean = (among: readonly Trial<Who>[], worth: (place: number) => number | boolean): number =>
    sum(among.map((trial) => Number(worth(placeIn(trial))))) / (among.length || 1);
  const fresh = trials.filter((trial) => trial.fresh);
  return {
    top1: mean(trials, (place) => place === 1),
    top3: mean(trials, (place) => place <= 3),
    mrr: mean(trials, (place) => 1 / place),
    fresh1: fresh.length > 0 ? mean(fresh, (place) => place === 1) : null,
    ...spreadOf(firstPickLoads(trials)),
  };
}
