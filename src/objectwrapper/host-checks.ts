import { failTakes } from "../reference/diagnostics/errors.js";
import { formatValue } from "../reference/diagnostics/format.js";
import { isClass } from "../reference/diagnostics/function-forms.js";
import { nodeOf } from "../reference/state.js";
import { isOurProxy } from "../reference/support/brand.js";
import { isFunction, isPrimitive } from "../reference/support/guards.js";
import { className } from "../valuetype/reflection.js";
import type { AnyOptions } from "./options.js";

/** The own names of a function that has been given no members. */
const FUNCTION_NAMES = ["length", "name", "prototype", "arguments", "caller"];

/** Throws unless `given` can be a host. */
export function assertHost(given: unknown, caller: string): asserts given is object {
  const refuse = (hint: string): never => failTakes([caller], "an object that owns properties", given, hint);
  if (nodeOf(given) !== undefined) refuse(" It writes back already, so use it as it is.");
  if (given === undefined || given === null) refuse(" Make or load the host first.");
  const isValue = isPrimitive(given) || Array.isArray(given) || ArrayBuffer.isView(given);
  if (isValue) refuse(" Pass the object that holds it, or use reference({ get, set }).");
}

/** Warns of what only leads to a host: a promise, or a class or function with no members of its own. */
export function warnIfNotYetHost(given: object, caller: string, options: AnyOptions | undefined): void {
  const warn = (remedy: string): void =>
    (options?.onWarning ?? console.warn)(
      `${caller} was given ${formatValue(given)}, which has no properties. ${remedy}`,
    );
  if (given instanceof Promise) return warn("Await it first.");
  const getsNames = options?.properties !== undefined || options?.strict === false;
  if (getsNames || !isBareFunction(given)) return;
  warn(isClass(given) ? `Pass new ${className(given)}().` : "Pass the host that it gives.");
}

function isBareFunction(given: object): boolean {
  if (!isFunction(given) || isOurProxy(given) || Object.getPrototypeOf(given) !== Function.prototype) return false;
  return Object.getOwnPropertyNames(given).every((name) => FUNCTION_NAMES.includes(name));
}
