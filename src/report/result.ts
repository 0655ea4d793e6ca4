import type { PullRecord } from "../forge/extras.ts";
import type { Tier } from "../model/risk.ts";

/** ISO times. */
export interface Window {
  readonly from: string;
  readonly to: string;
}

export type PullLink = Pick<PullRecord, "number" | "title" | "url">;

/** In hours. */
export interface Durations {
  readonly count: number;
  readonly median: number;
  readonly p90: number;
  /** How many fall between each bound and the one before it. The last has no bound. */
  readonly spread: readonly { readonly under: number | null; readonly count: number }[];
}

export interface PersonReviews {
  /** The login where known, else the name. */
  readonly id: string;
  /** Pull requests or changes, however many rounds each took. */
  readonly reviews: number;
  /** Pull requests that wait for their review now. */
  readonly open: number | null;
}

export interface Evenness {
  /** 1 when all review the same amount, 0 when one person reviews everything. */
  readonly entropy: number;
  readonly gini: number;
  /** The share of the person with most. */
  readonly busiest: number;
}

export interface Reviews {
  readonly from: "forge" | "trailers";
  /** Busiest first. */
  readonly people: readonly PersonReviews[];
  readonly evenness: Evenness | null;
}

/** Requests whose outcome is known. */
export interface Answers {
  readonly asked: number;
  readonly reviewed: number;
}

/** Each is a number of pull requests. */
export interface Picks {
  readonly pulls: number;
  /** Either or both of the next two. */
  readonly changed: number;
  readonly removed: number;
  readonly added: number;
}

export interface Approvals {
  readonly approved: number;
  /** Of those, merged while the approval stood. */
  readonly merged: number;
  readonly withdrawn: number;
  /** Of the merged ones, found in the default branch's history. Only they can be seen to be reverted. */
  readonly traced: number;
  readonly reverted: readonly PullLink[] | null;
}

export interface Holdup extends PullLink {
  /** A person or a team; null where nobody was asked. */
  readonly who: string | null;
  readonly step: "review" | "revise" | "merge" | "ask";
  readonly hours: number;
}

export interface ForgeFigures {
  /** Made ready or merged within the window. */
  readonly pulls: number;
  readonly firstReview: Durations | null;
  readonly merge: Durations | null;
  readonly answers: Answers | null;
  /** The same for usher's own requests. */
  readonly pickAnswers: Answers | null;
  readonly picks: Picks | null;
  readonly wrongReviewer: readonly PullLink[] | null;
  readonly tiers: Readonly<Record<Tier, number>> | null;
  readonly approvals: Approvals | null;
  /** Longest first. A pull request stands once for each person it waits on. */
  readonly waiting: readonly Holdup[];
}

export interface SoleArea {
  readonly path: string;
  readonly who: string;
  readonly changes: number;
  /** How many of them that person had a part in. */
  readonly theirs: number;
}

export interface HistoryFigures {
  /** By people, on the default branch. */
  readonly changes: number;
  /** With a known reviewer. Null where none has one, which says nothing of whether they were reviewed. */
  readonly reviewed: number | null;
  readonly periodDays: number;
  /** Oldest first. The first may be cut short by the window. */
  readonly periods: readonly { readonly from: string; readonly changes: number; readonly reviewed: number }[];
  readonly reverted: readonly { readonly commit: string; readonly subject: string; readonly revertedBy: string }[];
  /** Most changed first. Null where no folder has changed often enough to tell. */
  readonly soleAreas: readonly SoleArea[] | null;
}

/** How reviews are going. Plain data, and the shape of `usher report --json`. Null always means "no data". */
export interface Report {
  readonly repository: string;
  readonly window: Window;
  readonly reviews: Reviews | null;
  readonly forge: ForgeFigures | null;
  readonly history: HistoryFigures | null;
  /** A limit cut the reading short. */
  readonly truncated: boolean;
  /** What could not be told, and why. */
  readonly notes: readonly string[];
}
