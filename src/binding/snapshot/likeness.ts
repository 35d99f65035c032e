import type { KindOf } from "../../reference/kind.js";
import { isObject } from "../../reference/support/guards.js";
import { Comparison } from "../../reference/values/compare.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { tagOf } from "../../valuetype/reflection.js";

/** Built-in objects that are passed on as they are, and whose text tells all that they hold. */
const TOLD_BY_TEXT = /^(RegExp|URL|URLSearchParams)$/;

/** A getter that copies makes such objects anew at each call, and that is no change. */
export function isSameLeaf(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  return TOLD_BY_TEXT.test(tagOf(a)) && String(a) === String(b);
}

/** Tells whether a snapshot of one value would also do for another. */
export class Likeness extends Comparison {
  constructor(kinds: KindOf = kindOf) {
    super(kinds, "ordered");
  }

  protected override sameOpaque(a: unknown, b: unknown): boolean {
    return isSameLeaf(a, b);
  }
}
