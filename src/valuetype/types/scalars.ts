import { fail, remedyForValue } from "../../reference/diagnostics/errors.js";
import { formatValue, type Place } from "../../reference/diagnostics/format.js";
import { isObject } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { isBuiltIn } from "../reflection.js";

export function mismatch(value: unknown, expected: string, at: () => Place, hint = ""): never {
  const remedy = remedyForValue(value, hint);
  fail("TYPE_MISMATCH", at(), `takes ${expected}, and ${formatValue(value)} cannot be converted to that.${remedy}`);
}

/** A type whose `parse` gives undefined for what it cannot convert. `accepted` tells the user what it can. */
function scalar<T, Input>(
  name: string,
  accepted: string,
  create: () => T,
  parse: (value: unknown) => T | undefined,
): Type<T, Input> {
  return { name, create, convert: (value, at) => parse(value) ?? mismatch(value, name, at, ` Give ${accepted}.`) };
}

function toNumber(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  const plain =
    typeof value === "boolean" || typeof value === "bigint" || (typeof value === "string" && /\S/.test(value));
  const number = plain ? Number(value) : NaN;
  return Number.isNaN(number) ? undefined : number;
}

export const int: Type<number, number | string> = /* @__PURE__ */ scalar(
  "int",
  "a number within ±2^53, or text that is only such a number",
  () => 0,
  (value) => {
    // Adding zero turns -0 into 0.
    const whole = Math.trunc(toNumber(value) ?? NaN) + 0;
    return Number.isSafeInteger(whole) ? whole : undefined;
  },
);

export const real: Type<number, number | string> = /* @__PURE__ */ scalar(
  "real",
  "a number, or text that is only a number",
  () => 0,
  toNumber,
);

export const bool: Type<boolean, boolean | 0 | 1 | "true" | "false"> = /* @__PURE__ */ scalar(
  "bool",
  "true or false",
  () => false,
  (value) => {
    if (value === true || value === 1 || value === "true") return true;
    return value === false || value === 0 || value === "false" ? false : undefined;
  },
);

export const string: Type<string, string | number | boolean> = /* @__PURE__ */ scalar(
  "string",
  'text, or "" for none',
  () => "",
  (value) => (["string", "number", "boolean", "bigint"].includes(typeof value) ? String(value) : undefined),
);

export const date: Type<Date, Date | string | number> = /* @__PURE__ */ scalar(
  "date",
  'a valid Date, milliseconds, or ISO text such as "2030-01-31"',
  () => new Date(0),
  (value) => {
    // Engines read almost any text as some date, so only the ISO form counts as plain.
    const plain = typeof value === "number" || (typeof value === "string" && /^[+-]?\d{4,6}-\d\d-\d\d/.test(value));
    const isDate = value instanceof Date || (isObject(value) && isBuiltIn(value, "Date"));
    if (!plain && !isDate) return undefined;
    const result = plain ? new Date(value) : (value as Date);
    return Number.isNaN(result.getTime()) ? undefined : result;
  },
);
