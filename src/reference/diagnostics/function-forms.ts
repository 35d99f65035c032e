// How a function was written. A compiler may have rewritten it, so these serve only to word errors and warnings.

export function isClass(value: unknown): boolean {
  return typeof value === "function" && /^class\b/.test(Function.prototype.toString.call(value));
}

export function isAsyncFunction(value: object): boolean {
  return Reflect.get(value, Symbol.toStringTag) === "AsyncFunction";
}
