import { stateBehind } from "../support/brand.js";
import { isFunction, isObject } from "../support/guards.js";
import { isClass } from "./function-forms.js";

// How places and values are written in errors and warnings.

/** The name of a host, then the keys that lead from it to a value. */
export type Place = readonly [label: string, ...keys: unknown[]];

/** A runaway path or text would bury the rest of the message. */
function clip(text: string): string {
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}

export function formatPlace([label, ...keys]: Place): string {
  const isNameOrCall = (key: unknown): boolean => typeof key === "string" && /^[a-z_$][\w$]*(\(.*\))?$/i.test(key);
  const steps = keys.map((key) => (isNameOrCall(key) ? `.${key}` : `[${formatValue(key)}]`));
  return clip(label + steps.join(""));
}

/** The call of a getter, such as `get("tags")`. It is the first key of a paired place, so it is not clipped. */
export function formatCall(name: string, args: readonly unknown[]): string {
  return `${name}(${args.map((arg) => (typeof arg === "string" ? JSON.stringify(arg) : String(arg))).join(", ")})`;
}

export function formatValue(value: unknown): string {
  if (typeof value === "string") return `"${clip(value)}"`;
  if (Array.isArray(value)) return "a list";
  if (isFunction(value)) return isClass(value) ? `the class ${value.name}`.trim() : "a function";
  return isObject(value) ? formatObject(value) : String(value);
}

function formatObject(object: object): string {
  const state = stateBehind(object);
  if (state !== undefined) return "host" in state ? "a wrapper" : "a reference";
  if (object instanceof Promise) return "a promise";
  const name: unknown = Object.getPrototypeOf(object)?.constructor?.name;
  const hasClass = typeof name === "string" && name !== "" && name !== "Object";
  return hasClass ? `an instance of ${name}` : "an object";
}
