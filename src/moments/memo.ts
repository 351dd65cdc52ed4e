/** Keeps what `compute` gives for as long as its first argument lives. A cancelled call throws, and keeps nothing. */
export function memoized<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const cache = new WeakMap<Key, { value: Value }>();
  return (key, ...rest) => {
    const entry = cache.get(key) ?? { value: compute(key, ...rest) };
    cache.set(key, entry);
    return entry.value;
  };
}
