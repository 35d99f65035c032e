import { failTakes } from "../reference/diagnostics/errors.js";
import { isClass } from "../reference/diagnostics/function-forms.js";
import { isFunction, isObject, isPrimitive } from "../reference/support/guards.js";
import { className, isPlainObject } from "../valuetype/reflection.js";

// Checks of the `create` function that makes each host.

export function assertCreate(create: unknown, caller: string): void {
  if (isFunction(create) && !isClass(create)) return;
  const isOfClass = isFunction(create) || (isObject(create) && !isPlainObject(create));
  const maker = isOfClass ? `new ${className(create)}()` : "makeHost()";
  failTakes([caller], 'a function as "create"', create, ` It needs a new host for each run: () => ${maker}.`);
}

export function assertCreated(host: unknown, caller: string): void {
  if (!isPrimitive(host)) return;
  failTakes([caller], 'an object that owns properties from "create"', host, " Let it return the host.");
}
