import { isInstanceKind, type Kind, type KindOf } from "../kind.js";
import { isOurProxy } from "../support/brand.js";
import { isPrimitive } from "../support/guards.js";
import { getOrCreate } from "../support/tables.js";
import type { Type } from "../type.js";
import { Comparison } from "../values/compare.js";

// Values that differ only beyond these two bounds get the same number, and cost a comparison each to tell apart.

/** How deep a fingerprint looks. It also ends cycles. */
const DEPTH = 16;

/** How many elements of a list or a typed array it looks at. */
const WIDTH = 1000;

/** The keys of the parts that a value is recognised by. A hole counts, as it equals undefined. */
function keysToLookAt(kind: Kind, value: object): readonly unknown[] {
  if (!Array.isArray(value) && kind.family !== "typed array") return kind.keys(value);
  return [...Array(Math.min((value as unknown[]).length, WIDTH)).keys()];
}

/**
 * Gives equal values the same number, and others seldom. Looking values up by it spares comparing each with every
 * other. Numbers from two instances of this class have nothing to do with each other.
 */
export class Fingerprints {
  /** An instance is numbered by its fields, but may be compared by something else. */
  hasMetInstance = false;
  /** By description, or by identity for what is equal only to itself. */
  private readonly numbers = new Map<unknown, number>();
  /** For each depth, the objects that were seen at it. Shared parts and cycles are then walked only once. */
  private readonly seen: Map<unknown, number>[] = [];

  constructor(private readonly kindOf: KindOf) {}

  of(value: unknown, type: Type | undefined, depth = 0): number {
    if (isPrimitive(value)) return this.numberFor(`${typeof value}:${String(value)}`);
    const kind = isOurProxy(value) ? undefined : this.kindOf(value, type);
    if (kind === undefined) return this.numberFor(value);
    if (depth === DEPTH) return this.numberFor("object");
    this.seen[depth] ??= new Map();
    const seen = this.seen[depth];
    return getOrCreate(seen, value, () => this.numberFor(this.describe(kind, value as object, type, depth)));
  }

  private describe(kind: Kind, value: object, type: Type | undefined, depth: number): string {
    if (kind.family === "Date") return `Date:${Number(value)}`;
    this.hasMetInstance ||= isInstanceKind(kind);
    const parts = keysToLookAt(kind, value).map((key) => {
      const part = this.of(kind.getPart(value, key), type?.part?.(key), depth + 1);
      return isPrimitive(key) ? `${String(key)}=${part}` : part;
    });
    // Equal values may have their keys in another order.
    if (kind.keyedBy !== "index") parts.sort();
    return `${kind.family}{${parts.join()}}`;
  }

  private numberFor(clue: unknown): number {
    return getOrCreate(this.numbers, clue, () => this.numbers.size);
  }
}

/** Gives equal values the same number, and no others. */
export type Numbering = (value: unknown, type: Type | undefined) => number;

/** Tells equal values. One may serve many lists while their data stays as it is, and then walks shared parts once. */
export class Recognizer {
  readonly comparison: Comparison;
  private readonly fingerprints: Fingerprints;

  constructor(kindOf: KindOf) {
    this.comparison = new Comparison(kindOf, "loose");
    this.fingerprints = new Fingerprints(kindOf);
  }

  /** Use one for each list, since a value is compared with all the earlier ones that have its fingerprint. */
  createNumbering(): Numbering {
    const byFingerprint = new Map<number, { readonly value: unknown; readonly number: number }[]>();
    let count = 0;
    return (value, type) => {
      const alike = getOrCreate(byFingerprint, this.fingerprints.of(value, type), () => []);
      const equal = alike.find((earlier) => this.comparison.same(earlier.value, value, type));
      if (equal !== undefined) return equal.number;
      alike.push({ value, number: count });
      return count++;
    };
  }
}
