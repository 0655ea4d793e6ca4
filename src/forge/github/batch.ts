import { remembered } from "../../once.ts";

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Remembers answers by key. Keys asked for in the same turn of the event loop are looked up together. */
export class Batch<Value> {
  private readonly known = new Map<string, Promise<Value>>();
  private open?: { keys: string[]; values: Promise<readonly Value[]> };
  private readonly size: number;
  private readonly load: (keys: readonly string[]) => Promise<readonly Value[]>;

  /** `load` gets at most `size` keys, and answers in their order. */
  constructor(size: number, load: (keys: readonly string[]) => Promise<readonly Value[]>) {
    this.size = size;
    this.load = load;
  }

  has(key: string): boolean {
    return this.known.has(key);
  }

  prime(key: string, value: Value): void {
    this.known.set(key, Promise.resolve(value));
  }

  get(key: string): Promise<Value> {
    return remembered(this.known, key, () => {
      const batch = this.open && this.open.keys.length < this.size ? this.open : this.begin();
      const index = batch.keys.push(key) - 1;
      const value = batch.values.then((values) => values[index] as Value);
      // One failed request must not fail every later pull request of a sweep.
      value.catch(() => this.known.delete(key));
      return value;
    });
  }

  async all(keys: readonly string[]): Promise<Map<string, Value>> {
    return new Map(await Promise.all(keys.map(async (key) => [key, await this.get(key)] as const)));
  }

  private begin(): { keys: string[]; values: Promise<readonly Value[]> } {
    const keys: string[] = [];
    const values = new Promise((done) => setImmediate(done)).then(() => {
      if (this.open?.keys === keys) this.open = undefined;
      return this.load(keys);
    });
    this.open = { keys, values };
    return this.open;
  }
}

/** Like `once`, but a failure is not remembered. */
export function untilSuccess<Value>(compute: () => Promise<Value>): () => Promise<Value> {
  let value: Promise<Value> | undefined;
  return () => {
    value ??= compute().catch((error: unknown) => {
      value = undefined;
      throw error;
    });
    return value;
  };
}
