import type { Source } from "../root/chain-root.js";
import { isObject } from "../support/guards.js";
import { getOrCreate } from "../support/tables.js";

// Assignment copies, so a list does not hold the object that the user put in it. A search for that object is for its
// copy.

const copies = /* @__PURE__ */ new WeakMap<Source, WeakMap<object, unknown>>();

/** The property `source` has been given `copy` in place of `original`. */
export function noteAdmitted(source: Source, original: object, copy: unknown): void {
  const known = getOrCreate(copies, source, () => new WeakMap());
  known.set(original, copy);
  if (!Array.isArray(original) || !Array.isArray(copy)) return;
  for (let index = 0; index < copy.length; index++) {
    const element: unknown = original[index];
    if (isObject(element)) known.set(element, copy[index]);
  }
}

/** The last copy of `original` that the property `source` was given, whole or as an element of a list. */
export function admittedCopyOf(source: Source, original: object): unknown {
  return copies.get(source)?.get(original);
}
