/** Adds `item` to the list that `groups` has for `key`. */
export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [item]);
  else group.push(item);
}

interface Table<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** What a Map or a WeakMap has for `key`. If it has nothing, it is first given what `create` makes. */
export function getOrCreate<Key, Value>(
  table: Table<Key, Value>,
  key: NoInfer<Key>,
  create: (key: Key) => NoInfer<Value>,
): Value {
  const known = table.get(key);
  if (known !== undefined) return known;
  const created = create(key);
  table.set(key, created);
  return created;
}
