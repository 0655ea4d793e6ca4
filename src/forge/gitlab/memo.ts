/** Remembers an answer but not a failure, so that one bad moment does not spoil a whole sweep. */
export function recalled<Key, Value>(
  map: Map<Key, Promise<Value>>,
  key: Key,
  ask: () => Promise<Value>,
): Promise<Value> {
  const known = map.get(key);
  if (known) return known;
  const answer = ask();
  map.set(key, answer);
  answer.catch(() => map.delete(key));
  return answer;
}

export function untilSuccess<Value>(ask: () => Promise<Value>): () => Promise<Value> {
  const map = new Map<0, Promise<Value>>();
  return () => recalled(map, 0, ask);
}

export function chunked<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** Looks up one key at a time for its callers, and sends the keys of one moment together. */
export function batched<Key, Value>(
  size: number,
  ask: (keys: readonly Key[]) => Promise<ReadonlyMap<Key, Value>>,
): (key: Key) => Promise<Value | undefined> {
  const answers = new Map<Key, Promise<Value | undefined>>();
  let open: { keys: Key[]; found: Promise<ReadonlyMap<Key, Value>> } | undefined;
  const start = (): NonNullable<typeof open> => {
    const keys: Key[] = [];
    const found = new Promise((done) => setImmediate(done)).then(() => {
      if (open?.keys === keys) open = undefined;
      return ask(keys);
    });
    return { keys, found };
  };
  return (key) =>
    recalled(answers, key, async () => {
      if (!open || open.keys.length >= size) open = start();
      open.keys.push(key);
      return (await open.found).get(key);
    });
}
