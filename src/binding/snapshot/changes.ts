import type { Kind } from "../../reference/kind.js";
import { isObject } from "../../reference/support/guards.js";
import { isHugeAndSparse } from "../../reference/values/sparse.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { fitsOneSnapshot } from "./likeness.js";

/**
 * One difference between two snapshots. Applied in order, the changes turn the one into the other.
 *
 * @example
 * const change: Change = { op: "replace", path: ["font", "bold"], value: true, previous: false };
 */
export interface Change {
  /** In a list, "add" inserts and "remove" closes the gap. */
  readonly op: "add" | "remove" | "replace";
  /** The keys from the target to the place. An index is a number, and the target itself is the empty path. */
  readonly path: readonly unknown[];
  /** Undefined for "remove". */
  readonly value: unknown;
  /** Undefined for "add". */
  readonly previous: unknown;
}

/** Whether the keys that both have are in another order. No change to a single key can say that. */
function isReordered(kind: Kind, a: object, b: object): boolean {
  const after = kind.keys(b).filter((key) => kind.has(a, key));
  return kind
    .keys(a)
    .filter((key) => kind.has(b, key))
    .some((key, index) => !Object.is(key, after[index]));
}

type Path = readonly unknown[];

/** One comparison of two snapshots. */
class Difference {
  readonly changes: Change[] = [];
  /** The values that are being walked. Meeting one again is a cycle. */
  private readonly open = new Set<unknown>();

  private add(path: Path, value: unknown): void {
    this.changes.push({ op: "add", path, value, previous: undefined });
  }

  private remove(path: Path, previous: unknown): void {
    this.changes.push({ op: "remove", path, value: undefined, previous });
  }

  private replace(path: Path, previous: unknown, value: unknown): void {
    this.changes.push({ op: "replace", path, value, previous });
  }

  compare(path: Path, previous: unknown, value: unknown): void {
    if (Object.is(previous, value)) return;
    const kind = this.kindToWalk(previous, value);
    if (kind === undefined) return this.replace(path, previous, value);
    this.open.add(value);
    if (Array.isArray(value)) this.compareLists(path, previous as unknown[], value);
    else this.compareByKey(path, kind, previous as object, value as object);
    this.open.delete(value);
  }

  /** Sets, dates, typed arrays, instances and huge sparse lists are replaced whole, as are hosts (never frozen). */
  private kindToWalk(previous: unknown, value: unknown): Kind | undefined {
    if (!isObject(previous) || !isObject(value) || !Object.isFrozen(value) || this.open.has(value)) return undefined;
    if (isHugeAndSparse(previous) || isHugeAndSparse(value)) return undefined;
    const kind = kindOf(value);
    if (kind?.container === undefined || kind.keyedBy === "member" || kind !== kindOf(previous)) return undefined;
    return Array.isArray(value) || !isReordered(kind, previous, value) ? kind : undefined;
  }

  private compareByKey(path: Path, kind: Kind, before: object, after: object): void {
    for (const key of kind.keys(before)) {
      const previous = kind.getPart(before, key);
      if (kind.has(after, key)) this.compare([...path, key], previous, kind.getPart(after, key));
      else this.remove([...path, key], previous);
    }
    for (const key of kind.keys(after)) {
      if (!kind.has(before, key)) this.add([...path, key], kind.getPart(after, key));
    }
  }

  private compareLists(path: Path, before: unknown[], after: unknown[]): void {
    const shorter = Math.min(before.length, after.length);
    let head = 0;
    while (head < shorter && fitsOneSnapshot(before[head], after[head])) head++;
    let tail = 0;
    while (head + tail < shorter && fitsOneSnapshot(before.at(-1 - tail), after.at(-1 - tail))) tail++;
    this.compareMiddles(path, head, before.slice(head, before.length - tail), after.slice(head, after.length - tail));
  }

  /** Snapshots share the objects that only moved, which tells an insertion or a removal from an edit. */
  private compareMiddles(path: Path, start: number, before: unknown[], after: unknown[]): void {
    const coming = new Set<unknown>(after.filter(isObject));
    const going = new Set<unknown>(before.filter(isObject));
    let from = 0;
    let to = 0;
    while (from < before.length || to < after.length) {
      const previous = before[from];
      const value = after[to];
      const place = [...path, start + to];
      const previousStays = coming.has(previous);
      const valueWasThere = going.has(value);
      const isRemoval = to === after.length || (valueWasThere && !previousStays);
      const isInsertion = from === before.length || (previousStays && !valueWasThere);
      if (isRemoval) this.remove(place, previous);
      else if (isInsertion) this.add(place, value);
      else if (previousStays && previous !== value) this.replace(place, previous, value);
      else this.compare(place, previous, value);
      if (isRemoval || !isInsertion) {
        going.delete(previous);
        from++;
      }
      if (!isRemoval) {
        coming.delete(value);
        to++;
      }
    }
  }
}

/** The changes between two snapshots. Parts that they share are not walked. */
export function changesBetween(before: unknown, after: unknown): Change[] {
  const difference = new Difference();
  difference.compare([], before, after);
  return difference.changes;
}
