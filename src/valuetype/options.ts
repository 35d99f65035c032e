import { fail, failTakes, formatValue, suggest } from "../reference/errors.js";
import { isFunction, isObject, type Type } from "../reference/kind.js";

// Checks of what users declare. A misspelt option would otherwise be ignored, and its writes lost.

export const assertOptions = (options: unknown, names: readonly string[], owner: string): void => {
  if (!isObject(options)) failTakes([owner], "an object of options", options);
  for (const name of Object.keys(options)) {
    if (!names.includes(name)) {
      fail("UNKNOWN_PROPERTY", [owner], `has no option ${formatValue(name)}.${suggest(name, names)}`);
    }
  }
};

export const isType = (type: unknown): type is Type => isFunction((type as Type | undefined)?.convert);

export const assertType = (type: unknown, owner: string): void => {
  if (!isType(type)) failTakes([owner], "a type such as types.int", type);
};

/** Throws unless each of `names` is a function, or is left out and not `required`. */
export const assertFunctions = (options: object, names: readonly string[], owner: string, required?: boolean): void => {
  for (const name of names) {
    const value = (options as Record<string, unknown>)[name];
    if (!isFunction(value) && (required || value !== undefined)) failTakes([owner], `a function as "${name}"`, value);
  }
};
