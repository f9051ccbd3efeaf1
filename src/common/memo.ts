interface Store<Key, Value> {
  get: (key: Key) => Value | undefined
  has: (key: Key) => boolean
  set: (key: Key, value: Value) => unknown
}

export function memo<Key, Value>(store: Store<Key, Value>, key: Key, compute: () => Value): Value {
  const known = store.get(key)
  if (known !== undefined || store.has(key)) return known as Value
  const value = compute()
  store.set(key, value)
  return value
}

/** Adds the items to the set, and returns those that were new. */
export function addNew<Item>(seen: Set<Item>, items: Iterable<Item>): Item[] {
  const fresh: Item[] = []
  for (const item of items) {
    if (!seen.has(item)) fresh.push(item)
    seen.add(item)
  }
  return fresh
}
