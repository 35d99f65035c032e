import { isPrimitive } from "../reference/support/guards.js";
import { formOf, partAt, partsOf } from "./plain.js";
import { partSource, toSource } from "./source.js";

/** One spot where a picture is not as expected. */
export interface Difference {
  /** An expression for that spot. */
  readonly at: string;
  readonly expected: unknown;
  readonly actual: unknown;
}

/**
 * The first thing in the picture `expected` that `actual`, for which `at` is an expression, lacks.
 * Further fields in `actual` do not count, and neither does the order of keys or members.
 */
export function missing(expected: unknown, actual: unknown, at: string): Difference | undefined {
  const form = formOf(expected);
  const here = { at, expected, actual };
  if (form !== formOf(actual)) return here;
  if (form === "scalar") return expected === actual || Object.is(expected, actual) ? undefined : here;
  if (form === "date") return Object.is(Number(expected), Number(actual)) ? undefined : here;
  const [ours, theirs] = [partsOf(expected), partsOf(actual)];
  if (form !== "record" && ours.length !== theirs.length) {
    return {
      at: `${at}.${form === "map" || form === "set" ? "size" : "length"}`,
      expected: ours.length,
      actual: theirs.length,
    };
  }
  if (form === "set") return ours.every(([, member]) => theirs.some(([, it]) => alike(member, it))) ? undefined : here;
  for (const [index, [key, part]] of ours.entries()) {
    // A host that copies may copy the keys of a Map too, so those that are objects go by position.
    const found = isPrimitive(key)
      ? missing(part, partAt(actual, key), partSource(at, expected, key))
      : missing(part, theirs[index]![1], `Array.from(${at}.values())[${index}]`);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function alike(a: unknown, b: unknown): boolean {
  return missing(a, b, "") === undefined && missing(b, a, "") === undefined;
}

/** A line that throws for as long as the difference is there. */
export function assertion({ at, expected, actual }: Difference): string {
  return `assert.deepStrictEqual(${at}, ${toSource(expected)}); // but it is ${toSource(actual).replaceAll(/\s+/g, " ")}`;
}
