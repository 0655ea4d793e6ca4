import { diffArrays } from "diff";

/** From `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A stretch of the old list, and the stretch of the new list that took its place. */
export interface Run {
  readonly before: Span;
  readonly after: Span;
}

// A diff costs the length times the edits. Past this many, all between the first and the last counts as changed.
const MAX_EDITS = 300;

/** The stretches in which two lists differ, in order. */
export function align<Item>(
  before: readonly Item[],
  after: readonly Item[],
  same: (a: Item, b: Item) => boolean = Object.is,
): Run[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && same(before[head] as Item, after[head] as Item)) head++;
  let tail = 0;
  while (head + tail < shorter && same(before.at(-1 - tail) as Item, after.at(-1 - tail) as Item)) tail++;
  const old = before.slice(head, before.length - tail);
  const fresh = after.slice(head, after.length - tail);
  if (old.length + fresh.length === 0) return [];

  const worthDiffing = old.length * fresh.length > 1 && Math.abs(old.length - fresh.length) <= MAX_EDITS;
  const changes = worthDiffing && diffArrays(old, fresh, { comparator: same, maxEditLength: MAX_EDITS });
  if (!changes) {
    return [{ before: { start: head, end: head + old.length }, after: { start: head, end: head + fresh.length } }];
  }
  const runs: Run[] = [];
  let [a, b] = [head, head];
  for (const { added, removed, count } of changes) {
    const last = runs.at(-1);
    const continued = (added || removed) && last?.before.end === a && last.after.end === b ? runs.pop() : undefined;
    const [startA, startB] = [continued?.before.start ?? a, continued?.after.start ?? b];
    if (!added) a += count;
    if (!removed) b += count;
    if (added || removed) runs.push({ before: { start: startA, end: a }, after: { start: startB, end: b } });
  }
  return runs;
}

/** The items that `others` does not hold, counting repeats. */
export function surplus(items: readonly string[], others: readonly string[]): string[] {
  const left = new Map<string, number>();
  for (const item of others) left.set(item, (left.get(item) ?? 0) + 1);
  return items.filter((item) => {
    const count = left.get(item) ?? 0;
    left.set(item, count - 1);
    return count <= 0;
  });
}

export function sameItems(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** The index of the last item that starts at or before the offset, or -1. The items are in order. */
export function lastStartingBy<Item>(items: readonly Item[], offset: number, startOf: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle] as Item) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Whether a span shares a place with one of `spans`, which are in order and apart. Their ends count. */
export function touches(spans: readonly Span[], { start, end }: Span): boolean {
  const nearest = spans[lastStartingBy(spans, end, (span) => span.start)];
  return nearest !== undefined && nearest.end >= start;
}
