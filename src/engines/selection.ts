import type { DefinedObject } from "../binding/object/object-types.js";
import { isSameLeaf } from "../binding/snapshot/likeness.js";
import { isObservable, type Snapshot, snapshot } from "../binding/snapshot/snapshot.js";
import { liveTarget } from "../binding/tracking/original.js";
import type { IsList } from "../objectwrapper/copy-types.js";
import { isObject } from "../reference/support/guards.js";
import { unchanged } from "../reference/values/compare.js";
import { kindOf } from "../valuetype/kind-of.js";

type Part<T> = T extends object ? Snapshot<T> : T;

/** A list or an object that the function made may hold a `Property` or a defined object, so each part is mapped. */
type Parts<T> =
  IsList<T> extends true ? readonly Part<T[number & keyof T]>[] : { readonly [Key in keyof T]: Part<T[Key]> };

/** What `useReference` gives for a function that returns a `T`. */
export type Selected<T> = T extends DefinedObject
  ? Snapshot<T>
  : T extends readonly unknown[] | Record<string, unknown>
    ? Parts<T>
    : Part<T>;

/** React keeps marks of its own in an element, so a frozen copy of one cannot be rendered. */
function isElement(value: object): boolean {
  return "$$typeof" in value;
}

/**
 * The snapshot of what a function selected. That may be a primitive, or a new list or object with references in it.
 * Each part that equals its part of `earlier` is taken from there. `copies` ends a cycle.
 */
export function frozenSelection(value: unknown, earlier: unknown, copies = new Map<object, object>()): unknown {
  if (isObservable(value)) return snapshot(liveTarget(value));
  if (!isObject(value) || isElement(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const kind = kindOf(value);
  if (kind?.container === undefined) return earlierIfEqual(value, earlier);

  const copy = kind.copy(value);
  const earlierPart = (key: unknown): unknown =>
    kindOf(earlier) === kind ? kind.getPart(earlier as object, key) : undefined;
  copies.set(value, copy);
  kind.container.mapParts(copy, (part, key) => frozenSelection(part, earlierPart(key), copies));
  return earlierIfEqual(Object.freeze(copy), earlier);
}

function earlierIfEqual(value: object, earlier: unknown): unknown {
  return isSameLeaf(earlier, value) || unchanged(kindOf, earlier, value) ? earlier : value;
}
