import { getOrCreate } from "./support/tables.js";
import { WeakValueMap } from "./support/weak.js";

interface Child {
  readonly key: unknown;
  /** From now on its key follows the shifts of `table`, or of none. */
  fileIn(table: { readonly shift: number } | undefined): void;
  readonly kind: { readonly family: string };
}

/** From this many children on, those whose keys are gone are set aside each time that the number doubles. */
const PRUNE_FROM = 64;

/** The references that have been made for the parts of one value, by key. */
export class ChildTable<T extends Child> {
  /** How far all the indices have moved. Children are filed under the index that they would have had without that. */
  shift = 0;
  private readonly byKey = new Map<unknown, T>();
  /**
   * By family, the children whose place is gone or holds another family. Each is in use again when its family is back,
   * so it waits here for as long as anyone holds it.
   */
  private aside: Map<string, WeakValueMap<unknown, T>> | undefined = undefined;
  private pruneAt = PRUNE_FROM;
  /** A shortcut past `byKey`, for loops over a list. */
  private byIndex: (T | undefined)[] | undefined = undefined;

  get size(): number {
    return this.byKey.size;
  }

  get(key: unknown): T | undefined {
    if (typeof key === "number") return this.byIndex?.[key - this.shift] ?? this.byKey.get(key - this.shift);
    return this.byKey.get(key);
  }

  ofFamily(key: unknown, family: string): T | undefined {
    const current = this.get(key);
    if (current?.kind.family === family) return current;
    return this.aside?.get(family)?.get(key);
  }

  /** The child at `key`, and those that were set aside from it. */
  allAt(key: unknown): T[] {
    const others = [...(this.aside?.values() ?? [])].map((byKey) => byKey.get(key));
    return [this.get(key), ...others].filter((child) => child !== undefined);
  }

  /** A new list, so that children may be added and removed while it is walked. */
  all(): T[] {
    const current = [...this.byKey.values()];
    return this.aside === undefined
      ? current
      : current.concat([...this.aside.values()].flatMap((byKey) => byKey.values()));
  }

  /** The key of `child` must be free. */
  add(child: T): void {
    const key = this.filedKey(child);
    this.removeFromAside(child);
    this.byKey.set(key, child);
    child.fileIn(this);
    if (typeof key !== "number" || !Number.isInteger(key) || key < 0) return;
    this.byIndex ??= [];
    this.byIndex[key] = child;
  }

  remove(child: T): void {
    const key = this.filedKey(child);
    this.removeFromAside(child);
    if (this.byKey.get(key) !== child) return;
    child.fileIn(undefined);
    this.byKey.delete(key);
    if (typeof key === "number" && this.byIndex?.[key] === child) this.byIndex[key] = undefined;
  }

  private filedKey({ key }: T): unknown {
    return typeof key === "number" ? key - this.shift : key;
  }

  /** Adds `distance` to the index of every child, in one step. */
  shiftAll(distance: number): void {
    // An empty table starts afresh, so that a queue does not drift to ever higher indices.
    this.shift = this.size === 0 ? 0 : this.shift + distance;
  }

  /** Frees the key of `child`, which `ofFamily` still finds. */
  setAside(child: T): void {
    this.remove(child);
    this.aside ??= new Map();
    getOrCreate(this.aside, child.kind.family, () => new WeakValueMap()).set(child.key, child);
  }

  isDueForPruning(): boolean {
    return this.size >= this.pruneAt;
  }

  /** Keys that come and go must leave nothing behind. */
  prune(isThere: (key: unknown) => boolean): void {
    for (const child of this.byKey.values()) {
      if (!isThere(child.key)) this.setAside(child);
    }
    this.pruneAt = Math.max(2 * this.size, PRUNE_FROM);
  }

  private removeFromAside(child: T): void {
    const byKey = this.aside?.get(child.kind.family);
    if (byKey?.get(child.key) === child) byKey.delete(child.key);
  }
}
