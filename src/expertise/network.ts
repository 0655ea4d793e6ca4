/** A weighted sum of the signals, plus a few units that each count only above zero. Made by scripts/fit-ranking.ts. */
export interface Network {
  readonly direct: readonly number[];
  readonly units: readonly { readonly weights: readonly number[]; readonly bias: number; readonly gain: number }[];
}

/** One for histories that record reviews, and one for those that show only who wrote and who merged. */
export interface Networks {
  readonly reviewed: Network;
  readonly unreviewed: Network;
}

/** Over as many values as there are weights. */
export function dot(weights: ArrayLike<number>, values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < weights.length; at++) sum += (weights[at] as number) * (values[at] as number);
  return sum;
}

export function claimOf({ direct, units }: Network, values: ArrayLike<number>): number {
  let claim = dot(direct, values);
  for (const { weights, bias, gain } of units) claim += gain * Math.max(0, bias + dot(weights, values));
  return claim;
}

/** Chances that add up to 1. */
export function softmax(claims: readonly number[]): number[] {
  const most = Math.max(...claims);
  const odds = claims.map((claim) => Math.exp(claim - most));
  const total = odds.reduce((sum, value) => sum + value, 0);
  return odds.map((value) => value / total);
}
