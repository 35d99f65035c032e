import type { Kind } from "../../reference/kind.js";
import { keyOfElements, matchElements, type Matches } from "../../reference/matching/match.js";
import { longestInOrder, reverseOf } from "../../reference/matching/order.js";
import type { Provenance } from "../../reference/matching/record.js";
import { RemadeObjects } from "../../reference/matching/remade.js";
import { isObject } from "../../reference/support/guards.js";
import { MAX_DEPTH } from "../../reference/support/limits.js";
import { isSparse } from "../../reference/values/sparse.js";
import { kindOf } from "../../valuetype/kind-of.js";
import type { Guide } from "./guide.js";
import { isSameLeaf, Likeness } from "./likeness.js";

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

/** Whether `value` is a list, not a sparse one, of the length of `list`. */
function isAsLongAs(value: unknown, list: readonly unknown[]): value is unknown[] {
  return Array.isArray(value) && value.length === list.length && !isSparse(value);
}

/**
 * The most that one comparison may spend, in steps and in words of memory. Shared parts can make the paths through a
 * small value countless. Past this, the one change that is reported replaces the whole target.
 */
const BUDGET = 2 ** 24;

/** What a change costs beside the keys of its path, and what it costs to open a part. */
const OVERHEAD = 32;

/** One comparison of two snapshots. */
class Difference {
  readonly changes: Change[] = [];
  spent = 0;
  private readonly path: unknown[] = [];
  /** The values that are being walked, and those that have led to a cycle. One that is met again is replaced whole. */
  private readonly closed = new Set<unknown>();
  private cycles = 0;
  private readonly likeness = new Likeness();

  constructor(private readonly remade: RemadeObjects) {}

  private report(op: Change["op"], lastKeys: unknown[], previous: unknown, value: unknown): void {
    this.spent += OVERHEAD + this.path.length;
    if (this.spent <= BUDGET) this.changes.push({ op, path: this.path.concat(lastKeys), value, previous });
  }

  compare(previous: unknown, value: unknown, guide: Guide): void {
    if (this.spent > BUDGET) return;
    if (this.closed.has(value)) this.cycles++;
    const kind = this.kindToWalk(previous, value);
    if (kind === undefined) return this.report("replace", [], previous, value);

    const { cycles } = this;
    this.spent += OVERHEAD;
    this.closed.add(value);
    if (Array.isArray(value)) this.compareLists(previous as unknown[], value, guide);
    else this.compareByKey(kind, previous as object, value as object, guide);
    if (this.cycles === cycles) this.closed.delete(value);
  }

  private comparePart(from: unknown, to: unknown, previous: unknown, value: unknown, guide: Guide): void {
    this.spent++;
    if (isSameLeaf(previous, value)) return;
    this.path.push(to);
    this.compare(previous, value, guide.part(from, to));
    this.path.pop();
  }

  /** Sets, dates, typed arrays, instances and long sparse lists are replaced whole, as are hosts (never frozen). */
  private kindToWalk(previous: unknown, value: unknown): Kind | undefined {
    if (!isObject(previous) || !isObject(value) || !Object.isFrozen(value)) return undefined;
    if (this.closed.has(value) || this.path.length >= MAX_DEPTH) return undefined;
    if (isSparse(previous) || isSparse(value)) return undefined;
    const kind = kindOf(value);
    if (kind?.container === undefined || kind.keyedBy === "member" || kind !== kindOf(previous)) return undefined;
    return Array.isArray(value) || !isReordered(kind, previous, value) ? kind : undefined;
  }

  private compareByKey(kind: Kind, before: object, after: object, guide: Guide): void {
    for (const key of kind.keys(before)) {
      const previous = kind.getPart(before, key);
      if (kind.has(after, key)) this.comparePart(key, key, previous, kind.getPart(after, key), guide);
      else this.report("remove", [key], previous, undefined);
    }
    for (const key of kind.keys(after)) {
      if (!kind.has(before, key)) this.report("add", [key], undefined, kind.getPart(after, key));
    }
  }

  /** A row is compared only with the row that it was. One that has moved is removed, and added again. */
  private compareLists(before: unknown[], after: unknown[], guide: Guide): void {
    const matches = this.recordedRows(before, after, guide) ?? this.matchRows(before, after, guide);
    let [from, to] = [0, 0];
    for (const next of [...longestInOrder(matches), before.length]) {
      const nextTo = matches[next] ?? after.length;
      // A primitive is no row, so one may take the place of another element.
      for (; from < next && to < nextTo && !(isObject(before[from]) && isObject(after[to])); from++, to++) {
        this.comparePart(from, to, before[from], after[to], guide);
      }
      for (; from < next; from++) this.report("remove", [to], before[from], undefined);
      for (; to < nextTo; to++) this.report("add", [to], undefined, after[to]);
      if (next < before.length) this.comparePart(from, to, before[from++], after[to++], guide);
    }
  }

  /** Which row is which by the record of a write, unless the host has changed the list before it or since. */
  private recordedRows(before: unknown[], after: unknown[], guide: Guide): Matches | undefined {
    const { written } = guide;
    if (!isAsLongAs(written?.before, before) || !isAsLongAs(written.after, after)) return undefined;
    const rows = { before: written.before, after: written.after };
    const matches = this.matchRows(rows.before, rows.after, guide, written.edits);
    const fitsBefore = (to: number | undefined, from: number): boolean =>
      (to !== undefined && before[from] === after[to]) || this.likeness.same(before[from], rows.before[from]);
    const fitsAfter = (from: number | undefined, to: number): boolean =>
      (from !== undefined && before[from] === after[to]) || this.likeness.same(after[to], rows.after[to]);
    return matches.every(fitsBefore) && reverseOf(matches, after.length).every(fitsAfter) ? matches : undefined;
  }

  private matchRows(before: unknown[], after: unknown[], { type }: Guide, edits?: Provenance): Matches {
    const { kindOf: kindOfRemade, recognizer } = this.remade;
    const identify = keyOfElements(type);
    // A snapshot is plain data, whatever the type of its rows.
    const rowType = edits === undefined ? undefined : type?.part?.(0);
    return matchElements(before, after, {
      kindOf: kindOfRemade,
      recognizer,
      type: rowType,
      identify,
      byPosition: true,
      edits,
    });
  }
}

/** The changes between two snapshots. Parts that they share are not walked. */
export function changesBetween(before: unknown, after: unknown, guide: Guide): Change[] {
  const difference = new Difference(new RemadeObjects(before, after, { kindOf }));
  if (!isSameLeaf(before, after)) difference.compare(before, after, guide);
  return difference.spent > BUDGET ? [{ op: "replace", path: [], value: after, previous: before }] : difference.changes;
}
