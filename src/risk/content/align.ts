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
export function align(before: readonly string[], after: readonly string[]): Run[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [old, fresh] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];

  const runs: Run[] = [];
  let [a, b] = [0, 0];
  for (const [nextA, nextB] of [...commonPlaces(old, fresh), [old.length, fresh.length] as const]) {
    if (nextA > a || nextB > b) {
      runs.push({ before: { start: head + a, end: head + nextA }, after: { start: head + b, end: head + nextB } });
    }
    [a, b] = [nextA + 1, nextB + 1];
  }
  return runs;
}

/** Where the items stand that both lists keep. Those that only one list has are left out of the costly part. */
function commonPlaces(before: readonly string[], after: readonly string[]): (readonly [number, number])[] {
  const sharedWith = (items: readonly string[], others: ReadonlySet<string>) =>
    items.map((item, place) => ({ item, place })).filter(({ item }) => others.has(item));
  const [old, fresh] = [sharedWith(before, new Set(after)), sharedWith(after, new Set(before))];
  if (old.length === 0 || Math.abs(old.length - fresh.length) > MAX_EDITS) return [];
  const changes = diffArrays(old, fresh, { comparator: (x, y) => x.item === y.item, maxEditLength: MAX_EDITS });
  const places: (readonly [number, number])[] = [];
  let [a, b] = [0, 0];
  for (const { added, removed, count } of changes ?? []) {
    if (removed) a += count;
    else if (added) b += count;
    else for (let step = 0; step < count; step++) places.push([old[a++]?.place ?? 0, fresh[b++]?.place ?? 0]);
  }
  return places;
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
