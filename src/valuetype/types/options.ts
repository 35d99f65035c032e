import { fail, failTakes } from "../../reference/diagnostics/errors.js";
import { formatValue, type Place } from "../../reference/diagnostics/format.js";
import { isClass } from "../../reference/diagnostics/function-forms.js";
import { nearestName, suggest } from "../../reference/diagnostics/suggest.js";
import { usageOf } from "../../reference/diagnostics/usage.js";
import { isFunction, isObject } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";

// Checks of what users declare. A misspelt option would otherwise be ignored, and its writes lost.

export function isType(type: unknown): type is Type {
  return isFunction((type as Type | undefined)?.convert);
}

const SEMANTICS = ["reference", "statement", "copy"];

const A_TYPE = "a type such as types.int";

export function assertType(type: unknown, owner: string): void {
  if (!isType(type)) failNotType([owner], type);
}

function failNotType(place: Place, given: unknown): never {
  failTakes(place, A_TYPE, given, hintForType(given));
}

/** The built-in types that JavaScript has another name for. */
const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: "real",
  boolean: "bool",
  string: "string",
  date: "date",
};

/** What to write in place of `given`, which is not a type. */
export function hintForType(given: unknown): string {
  if (given === undefined) return " Check the spelling: numbers are types.int and types.real.";
  if (given === null) return " For any value use types.variant, and for a host or null use types.object.";
  if (Array.isArray(given) || given === Array) return " For a list use sequenceOf(), as in sequenceOf(types.string).";
  if (isObject(given)) return " For a struct use defineValueType({ name, fields }), and for any value types.variant.";
  const name = (isFunction(given) ? given.name : String(given)).toLowerCase();
  if (Object.hasOwn(TYPE_NAMES, name)) return ` Use types.${TYPE_NAMES[name]}.`;
  if (isClass(given)) return " Declare it with defineValueType({ name, class }), or use types.object for a host.";
  if (isFunction(given)) return ' If it makes a type, call it, as in types.enumeration("a", "b").';
  return ' Import `types` from "writeback", and use one of its members.';
}

/**
 * Throws unless each option is among `names` or `functions`. One in both lists takes a function or a string.
 * `type` and `semantics` mean the same everywhere, and are checked here.
 */
export function assertOptions(
  options: unknown,
  names: readonly string[],
  owner: string,
  functions: readonly string[] = [],
): void {
  const known = [...new Set([...names, ...functions])];
  const listKnown = (): string => ` The options are ${known.join(", ")}.`;
  if (!isObject(options)) failTakes([owner], "an object of options", options, usageOf(owner) || listKnown());
  if (known.includes("type") && isType(options) && isFunction(options.create)) {
    fail("UNKNOWN_PROPERTY", [owner], "takes an object of options, not a type. Pass it as { type: … }.");
  }
  for (const [name, value] of Object.entries(options)) {
    const place = [owner, name] as const;
    if (!known.includes(name)) {
      fail("UNKNOWN_PROPERTY", place, `is not an option.${suggest(name, known) || listKnown()}`);
    }
    if (value === undefined) continue;
    if (name === "type" && !isType(value)) failNotType(place, value);
    if (name === "semantics" && !SEMANTICS.includes(value)) {
      const hint = suggest(value, SEMANTICS) || ' Leave it out for "reference".';
      failTakes(place, '"reference", "statement" or "copy"', value, hint);
    }
    const isAllowedText = names.includes(name) && typeof value === "string";
    if (functions.includes(name) && !isFunction(value) && !isAllowedText) {
      fail("TYPE_MISMATCH", place, `takes a function, not ${formatValue(value)}. Write it as ${name}: (…) => ….`);
    }
  }
}

export function assertClass(given: unknown, owner: string): asserts given is { readonly prototype: object } {
  const hasPrototype = isFunction(given) && isObject(given.prototype);
  if (!hasPrototype) failTakes([owner], 'a class as "class"', given, " Pass the class itself, with no `new`.");
}

/** Whether `given` has names, none of which is even near an option. Then it is probably a value in their place. */
export function isValueInPlaceOfOptions(given: object, options: readonly string[]): boolean {
  const names = Object.keys(given);
  return names.length > 0 && names.every((name) => nearestName(name, options) === undefined);
}

/** A list of names would declare members named "0", "1" and so on. */
export function warnIfList(members: unknown, owner: string, option: string): void {
  if (!Array.isArray(members) || members.length === 0) return;
  console.warn(`${owner} has a list as "${option}", so their names are its indices. Write ${option}: { name: type }.`);
}

/** A setter that is written like JavaScript's own would store its `receiver` in place of the value. */
export function warnIfSetterLacksValue(set: unknown, owner: string, receiver: string, warn = console.warn): void {
  if (!isFunction(set) || set.length !== 1) return;
  warn(`The \`set\` of ${owner} has one parameter, but the value comes second. Write set(${receiver}, value).`);
}

/** Throws unless each of `names` is a function, or is left out and not `required`. Other members may be anything. */
export function assertFunctions(object: object, names: readonly string[], owner: string, required = false): void {
  for (const name of names) {
    const value: unknown = Reflect.get(object, name);
    if (!isFunction(value) && (required || value !== undefined)) failTakes([owner], `a function as "${name}"`, value);
  }
}
