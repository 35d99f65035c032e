import type { Method } from "../../reference/support/guards.js";
import { setItems, sliceOf } from "../../sequence/raw.js";
import { builtInPrototypeOf } from "../reflection.js";

// The content of an Array, a Map, a Set or a Date, read and written past whatever methods its class overrides.

/** An instance of the built-in class itself, with the content of `value`. */
export function bareCopy(value: object): object {
  if (Array.isArray(value)) return sliceOf(value);
  const copy = new (builtInPrototypeOf(value).constructor as new () => object)();
  setContent(copy, value);
  return copy;
}

/** Gives `target` the content of `source`, which is of the same family. */
export function setContent(target: object, source: object): void {
  if (Array.isArray(target)) return setItems(target, source as unknown[]);
  const methods = builtInPrototypeOf(target) as Partial<Record<string, Method>>;
  const { setTime, getTime, clear, forEach, set, add } = methods;
  if (setTime !== undefined) return setTime.call(target, getTime!.call(source));
  clear!.call(target);
  forEach!.call(source, (part: unknown, key: unknown) => (set ?? add!).call(target, key, part));
}
