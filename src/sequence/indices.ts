import { failUnknown } from "../reference/diagnostics/errors.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import type { Name } from "../reference/support/guards.js";

/** The key of the part that a property name stands for: an index, as a number, or the length. */
export function keyOf(name: Name): number | "length" | undefined {
  if (typeof name !== "string") return undefined;
  if (name === "length") return name;
  const index = Number(name);
  return index >= 0 && Number.isInteger(index) && `${index}` === name ? index : undefined;
}

export function requireIndex(node: ReferenceObject, name: Name): number {
  const index = keyOf(name);
  return typeof index === "number" ? index : failUnknown(node.place(name), "an index");
}

/**
 * An argument that is a position or a count, as a whole number. Converting an object runs its code, which may write, so
 * that has to be done before a write begins.
 */
export function toWhole(given: unknown): number | undefined {
  return given === undefined ? undefined : Math.trunc(given as number) || 0;
}

/** What an array method makes of an argument that is a position. A negative one counts from the end. */
export function toPosition(position: number | undefined, length: number, fallback: number): number {
  if (position === undefined) return fallback;
  return position < 0 ? Math.max(length + position, 0) : Math.min(position, length);
}
