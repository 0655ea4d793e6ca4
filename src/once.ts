/** Computes on first use, and remembers. */
export function once<Value>(compute: () => Value): () => Value {
  let computed: { value: Value } | undefined;
  return () => {
    computed ??= { value: compute() };
    return computed.value;
  };
}

/** The map's value for this key, computed and stored on first use. */
export function remembered<Key, Value>(map: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!map.has(key)) map.set(key, compute());
  return map.get(key) as Value;
}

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

/** Like `once`, but a failure is not remembered. */
export function untilSuccess<Value>(ask: () => Promise<Value>): () => Promise<Value> {
  const map = new Map<0, Promise<Value>>();
  return () => recalled(map, 0, ask);
}
