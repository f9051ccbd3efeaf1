interface Store<Key, Value> {
  get: (key: Key) => Value | undefined
  has: (key: Key) => boolean
  set: (key: Key, value: Value) => unknown
}

export function memo<Key, Value>(store: Store<Key, Value>, key: Key, compute: () => Value): Value {
  let value = store.get(key)
  if (value === undefined && !store.has(key)) store.set(key, (value = compute()))
  return value as Value
}
