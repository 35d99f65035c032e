import type { ReferenceObject } from "../reference/reference-object.js";
import { RemovedRoot } from "../reference/root/removed-root.js";
import { nodeOf } from "../reference/state.js";
import { isPrimitive } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";

export type List = ReferenceObject<unknown[]>;

export interface ListType<T = unknown, Input = unknown, Form = unknown> extends Type<T, Input, Form> {
  readonly element: Type;
  /** Tells the elements apart, if the list has a key. */
  readonly identify: ((element: never) => unknown) | undefined;
}

/** Whether `value` is an array or a typed array. */
export function isListLike(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function elementTypeOf(list: List): Type | undefined {
  return list.type?.part?.(0);
}

/** Whether the host may tell equal elements of `list` apart, because it has them in another form. */
export function hasCodedElements(list: List): boolean {
  return elementTypeOf(list)?.coding !== undefined;
}

/** With a codec, a primitive has a form of its own to keep, and assigning it is the only way to edit it. */
export function isCodedEdit(list: List, before: unknown, value: unknown): boolean {
  return hasCodedElements(list) && isPrimitive(before) && isPrimitive(value);
}

/** Whether a row of `list` that held `before` is still the same row when it is given `value`. */
export function staysSameRow(list: List, before: unknown, value: unknown): boolean {
  return Object.is(before, value) || isCodedEdit(list, before, value);
}

/** The reference behind `source`, if that is an element of `list`, or was one and has been removed. */
export function ownElement(list: List, source: unknown): ReferenceObject | undefined {
  const node = nodeOf(source);
  if (node === undefined || node.isDropped) return undefined;
  const wasRemoved = node.parent === undefined && node.root instanceof RemovedRoot && node.root.origin === list;
  return node.parent === list || wasRemoved ? node : undefined;
}

export function indexOf(element: ReferenceObject): number {
  return element.key as number;
}
