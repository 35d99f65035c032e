import { fail } from "../reference/errors.js";
import type { ReferenceObject } from "../reference/reference-object.js";

/** The index that a property name stands for, if it does. */
export function toIndex(name: unknown): number | undefined {
  if (typeof name !== "string") return typeof name === "number" ? name : undefined;
  const { length } = name;
  if (length === 0 || (length > 1 && name.charCodeAt(0) === 48)) return undefined;
  let index = 0;
  for (let i = 0; i < length; i++) {
    const digit = name.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    index = index * 10 + digit;
  }
  return index;
}

export function requireIndex(node: ReferenceObject, name: string | symbol): number {
  return (
    toIndex(name) ?? fail("UNKNOWN_PROPERTY", node.place(name), "is not an index. A list holds only its elements.")
  );
}

/** A position given to an array method, where a negative one counts from the end. */
export function toPosition(given: unknown, length: number, fallback: number): number {
  if (given === undefined) return fallback;
  const position = Math.trunc(Number(given)) || 0;
  return position < 0 ? Math.max(length + position, 0) : Math.min(position, length);
}
