// Names and tests for JavaScript values of which nothing else is known.

export type Name = string | symbol;

/** A value of which nothing is declared. Using it should need no cast. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Anything = any;

/** Methods are looked up by name, and called with whatever the user passed. */
export type Method = (this: Anything, ...args: Anything[]) => Anything;

export function isFunction(value: unknown): value is Method {
  return typeof value === "function";
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function isPrimitive(value: unknown): boolean {
  return !isObject(value) && !isFunction(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && isFunction((value as Partial<PromiseLike<unknown>>).then);
}
