/** Where each key or item of a map or list begins in the text, in the file's order. */
export type Places = WeakMap<object, ReadonlyMap<string, number>>;

export interface Tree {
  readonly value: unknown;
  readonly places: Places;
}

export interface Flaw {
  readonly offset: number;
  readonly problem: string;
  readonly hint?: string;
  /** The file can be read all the same. */
  readonly harmless?: boolean;
}

export interface Entry {
  readonly value: unknown;
  readonly offset: number;
}

export const MAX_DEPTH = 64;
export const TOO_DEEP = `it nests more than ${MAX_DEPTH} deep`;

/** `fromEntries` makes even `__proto__` an ordinary key. */
export function placedMap(entries: ReadonlyMap<string, Entry>, places: Places): object {
  const map = Object.fromEntries([...entries].map(([key, { value }]) => [key, value]));
  places.set(map, new Map([...entries].map(([key, { offset }]) => [key, offset])));
  return map;
}

export function placedList(items: readonly Entry[], places: Places): unknown[] {
  const list = items.map(({ value }) => value);
  places.set(list, new Map(items.map(({ offset }, index) => [String(index), offset])));
  return list;
}

/** 007 and 1e3 are logins, not numbers. */
export const asWritten = (value: number, source: string): number | string =>
  String(value) === source ? value : source;
