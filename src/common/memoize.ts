/** A `Map` or a `WeakMap`. */
interface Table<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** What `values` holds for the key, once `compute` has put it there if need be. */
export function remembered<Key, Value>(values: Table<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = values.get(key);
  if (value === undefined && !values.has(key)) values.set(key, (value = compute(key)));
  return value as Value;
}

/** Wraps `compute` so that it runs once for each key. */
export function memoize<Key = void, Value = unknown>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => remembered(values, key, compute);
}
