import { recalled } from "./once.ts";

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Remembers answers by key. Keys asked for in the same turn of the event loop are looked up together. */
export class Batch<Value, Key = string> {
  private readonly known = new Map<Key, Promise<Value>>();
  private open?: { keys: Key[]; values: Promise<readonly Value[]> };
  private readonly size: number;
  private readonly load: (keys: readonly Key[]) => Promise<readonly Value[]>;

  /** `load` gets at most `size` keys, and answers in their order. */
  constructor(size: number, load: (keys: readonly Key[]) => Promise<readonly Value[]>) {
    this.size = size;
    this.load = load;
  }

  has(key: Key): boolean {
    return this.known.has(key);
  }

  prime(key: Key, value: Value): void {
    this.known.set(key, Promise.resolve(value));
  }

  get(key: Key): Promise<Value> {
    return recalled(this.known, key, () => {
      const batch = this.open && this.open.keys.length < this.size ? this.open : this.begin();
      const index = batch.keys.push(key) - 1;
      return batch.values.then((values) => values[index] as Value);
    });
  }

  async all(keys: readonly Key[]): Promise<Map<Key, Value>> {
    return new Map(await Promise.all(keys.map(async (key) => [key, await this.get(key)] as const)));
  }

  private begin(): { keys: Key[]; values: Promise<readonly Value[]> } {
    const keys: Key[] = [];
    const values = new Promise((done) => setImmediate(done)).then(() => {
      if (this.open?.keys === keys) this.open = undefined;
      return this.load(keys);
    });
    this.open = { keys, values };
    return this.open;
  }
}

/** A `Batch` for a lookup that answers by key, and leaves out what it does not know. */
export function batched<Key, Value>(
  size: number,
  ask: (keys: readonly Key[]) => Promise<ReadonlyMap<Key, Value>>,
): (key: Key) => Promise<Value | undefined> {
  const batch = new Batch<Value | undefined, Key>(size, (keys) =>
    ask(keys).then((found) => keys.map((key) => found.get(key))),
  );
  return (key) => batch.get(key);
}
