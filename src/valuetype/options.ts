import { fail, formatValue, suggest } from "../reference/errors.js";
import { isObject, type Type } from "../reference/kind.js";

// Checks of what users declare. A misspelt option would otherwise be ignored, and its writes lost.

export function assertOptions(options: unknown, names: readonly string[], owner: string): void {
  if (!isObject(options)) fail("TYPE_MISMATCH", [owner], `takes an object of options, not ${formatValue(options)}.`);
  for (const name of Object.keys(options)) {
    if (!names.includes(name)) fail("UNKNOWN_PROPERTY", [owner], `has no option "${name}".${suggest(name, names)}`);
  }
}

export function isType(type: unknown): type is Type {
  return typeof (type as Type | undefined)?.convert === "function";
}

export function assertType(type: unknown, owner: string): void {
  if (!isType(type)) fail("TYPE_MISMATCH", [owner], `takes a type such as types.int, not ${formatValue(type)}.`);
}

/** Throws unless each of `names` is a function, or is left out and not `required`. */
export function assertFunctions(options: object, names: readonly string[], owner: string, required = false): void {
  for (const name of names) {
    const value: unknown = Reflect.get(options, name);
    if (typeof value !== "function" && (required || value !== undefined)) {
      fail("TYPE_MISMATCH", [owner], `takes a function as "${name}", not ${formatValue(value)}.`);
    }
  }
}
