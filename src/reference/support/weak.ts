// Some engines have no WeakRef or FinalizationRegistry. There, what would be collected is kept until it is disposed of.

export interface Weak<T> {
  deref(): T | undefined;
}

export function weakly<T extends object>(target: T): Weak<T> {
  return typeof WeakRef === "function" ? new WeakRef(target) : { deref: () => target };
}

interface Finalizer<Held> {
  register(target: object, held: Held, token?: object): void;
  unregister(token: object): unknown;
}

export function createFinalizer<Held>(cleanUp: (held: Held) => void): Finalizer<Held> {
  return typeof FinalizationRegistry === "function"
    ? new FinalizationRegistry(cleanUp)
    : { register() {}, unregister() {} };
}

interface Entry<Value> {
  readonly value: Weak<Value>;
  remove(): void;
}

// Holds an entry weakly, because its key may lead back to the value that is to be collected.
const collected = /* @__PURE__ */ createFinalizer<Weak<Entry<unknown>>>((entry) => entry.deref()?.remove());

/** A Map that does not keep its values alive. The entry of one that has been collected goes too. */
export class WeakValueMap<Key, Value extends object> {
  private readonly entries = new Map<Key, Entry<Value>>();

  get(key: Key): Value | undefined {
    return this.entries.get(key)?.value.deref();
  }

  set(key: Key, value: Value): void {
    const entry = { value: weakly(value), remove: this.delete.bind(this, key) };
    this.delete(key);
    this.entries.set(key, entry);
    collected.register(value, weakly(entry), entry);
  }

  delete(key: Key): void {
    const entry = this.entries.get(key);
    if (entry === undefined) return;
    collected.unregister(entry);
    this.entries.delete(key);
  }

  values(): Value[] {
    return [...this.entries.values()].flatMap(({ value }) => value.deref() ?? []);
  }
}
