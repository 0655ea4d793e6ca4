import type { Accuracy, Spread } from "./measures.ts";

export interface RankerResult extends Accuracy, Spread {
  readonly name: string;
}

/** Shares of all the replayed reviews. A change with two reviewers counts half for each. */
export interface PersonLoad {
  /** The login where known, else the name. */
  readonly id: string;
  readonly real: number;
  /** usher's first picks. */
  readonly picked: number;
}

/** The first and last day, as YYYY-MM-DD in UTC. */
export interface Period {
  readonly from: string;
  readonly to: string;
}

export interface ReviewerReplay extends Period {
  readonly changes: number;
  /** Of those, how many have their reviewers from the forge. The rest have them from trailers. */
  readonly fromForge: number;
  /** usher first, then the baselines. */
  readonly rankers: readonly RankerResult[];
  /** How the reviews really fell. */
  readonly real: Spread;
  /** Busiest first. */
  readonly people: readonly PersonLoad[];
}

export interface RevertedChange {
  readonly commit: string;
  readonly subject: string;
  readonly revertedBy: string;
  /** It would have been approved automatically. */
  readonly approved: boolean;
}

export interface ApprovalReplay extends Period {
  readonly changes: number;
  readonly upTo: "very-low" | "low";
  /** How many of the changes, evenly spaced, were assessed to find the share. */
  readonly sampled: number;
  /** How many of those would have been approved automatically. */
  readonly approved: number;
  readonly share: number;
  /** Every change that was later reverted, sampled or not. */
  readonly reverted: readonly RevertedChange[];
  readonly approvedThenReverted: number;
}

/** What usher would have done on past history. Plain data, and the shape of `usher backtest --json`. */
export interface Backtest {
  readonly repository: string;
  readonly commit: string;
  /** Null where no change has a known reviewer. */
  readonly reviewers: ReviewerReplay | null;
  /** Null where there is no change by a person. */
  readonly approvals: ApprovalReplay | null;
  readonly warnings: readonly string[];
}

export function periodOf(times: readonly number[]): Period {
  const sorted = times.toSorted((a, b) => a - b);
  const day = (time = 0): string => new Date(time * 1000).toISOString().slice(0, 10);
  return { from: day(sorted[0]), to: day(sorted.at(-1)) };
}
