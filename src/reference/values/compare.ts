import { failTooDeep } from "../diagnostics/errors.js";
import { areComparable, type Comparer, type Kind, type KindOf } from "../kind.js";
import { isObject, isPrimitive } from "../support/guards.js";
import { MAX_DEPTH, REMEMBER_FROM } from "../support/limits.js";
import { getOrCreate } from "../support/tables.js";
import type { Type } from "../type.js";

// One comparison serves the whole library, at the three levels of `Comparer.strictness`.

/** One deep comparison of values that hold no references. */
export class Comparison implements Comparer {
  private depth = 0;
  /** The pairs that are being compared or were found equal. Meeting one again ends a cycle. */
  private pairs: Map<object, Set<object>> | undefined = undefined;

  constructor(
    readonly kindOf: KindOf,
    readonly strictness: Comparer["strictness"],
  ) {}

  same(a: unknown, b: unknown, type?: Type): boolean {
    if (Object.is(a, b)) return true;
    if (isPrimitive(a) || isPrimitive(b)) return false;
    const kind = this.kindOf(a, type);
    const otherKind = this.kindOf(b, type);
    if (kind === undefined || !areComparable(kind, otherKind)) return false;
    // One is of a subclass of the other. A struct, though, is the same whatever object carries its fields.
    const differsInClass = kind !== otherKind && kind.family !== "fields";
    if (differsInClass && this.strictness === "exact") return false;
    return this.sameObjects(kind, a as object, b as object, type);
  }

  private sameObjects(kind: Kind, a: object, b: object, type: Type | undefined): boolean {
    if (this.depth >= MAX_DEPTH) failTooDeep();
    const partners = this.depth >= REMEMBER_FROM ? this.partnersOf(a) : undefined;
    if (partners?.has(b)) return true;
    partners?.add(b);
    this.depth++;
    const isSame = kind.compare(a, b, this, type);
    this.depth--;
    if (!isSame) partners?.delete(b);
    return isSame;
  }

  private partnersOf(value: object): Set<object> {
    this.pairs ??= new Map();
    return getOrCreate(this.pairs, value, () => new Set());
  }
}

/** Whether writing `b` over `a` is sure to change nothing. */
export function unchanged(kindOf: KindOf, a: unknown, b: unknown, type?: Type): boolean {
  return isObject(a) ? new Comparison(kindOf, "exact").same(a, b, type) : Object.is(a, b);
}

/** Whether `a` and `b` hold the same data in the same order, as far as can be seen. */
export function looksSame(kindOf: KindOf, a: unknown, b: unknown, type?: Type): boolean {
  return isObject(a) ? new Comparison(kindOf, "ordered").same(a, b, type) : Object.is(a, b);
}

/** Whether `a` and `b` hold the same data, whatever the order of their keys and members. */
export function looselyEqual(kindOf: KindOf, a: unknown, b: unknown, type?: Type): boolean {
  return new Comparison(kindOf, "loose").same(a, b, type);
}
