import { DAY } from "../model/history.ts";
import type { PastChange } from "./changes.ts";
import { type Likeness, PathIndex } from "./likeness.ts";
import { DEPTH } from "./log.ts";
import type { Person } from "./people.ts";
import { thinned } from "./touched.ts";

export interface Question {
  readonly paths: readonly string[];
  /** Everyone in history who is, or may be, the author. */
  readonly authors: readonly Person[];
  /** In seconds since 1970. */
  readonly time: number;
}

/** A new change beside the changes that came before it. Nothing else reaches a ranking. */
export interface View extends Question, Likeness {
  /** Oldest first. */
  readonly changes: readonly PastChange[];
  /** What ages are counted from. It stops soon after the last change, as a quiet spell makes nobody forget. */
  readonly clock: number;
}

/** Gives the view from just before the change at `end`, or from after them all. */
export function viewsOf(all: readonly PastChange[]): (question: Question, end?: number) => View {
  const index = new PathIndex(all);
  return (question, end = all.length) => {
    const start = Math.max(0, end - DEPTH);
    const changes = all.slice(start, end);
    const latest = changes.reduce((most, { time }) => Math.max(most, time), 0);
    const likeness = index.compare(thinned(question.paths), start, end);
    return { ...question, ...likeness, changes, clock: Math.min(question.time, latest + 7 * DAY) };
  };
}

/** Newest first. */
export function lastChanges(
  { changes }: View,
  count: number,
  holds: (change: PastChange, index: number) => boolean,
): PastChange[] {
  const found: PastChange[] = [];
  for (let index = changes.length - 1; index >= 0 && found.length < count; index--) {
    const change = changes[index];
    if (change && holds(change, index)) found.push(change);
  }
  return found;
}
