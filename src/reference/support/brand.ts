/** Node's console skips the traps of a Proxy and calls this method of its target. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Vue puts no Proxy of its own around an object that has this property. Ours would lose their identity inside one. */
export const VUE_SKIP = "__v_skip";

/** It goes by identity, so that no heir of our objects, and no other library's Proxy around one, can pass for it. */
const states = /* @__PURE__ */ new WeakMap<object, object>();

/** Marks `proxy` as one of ours, with `state` behind it. */
export function brand<T extends object>(proxy: T, state: object): T {
  states.set(proxy, state);
  return proxy;
}

export function stateBehind(value: unknown): object | undefined {
  return states.get(value as object);
}

/** Whether `value` is a reference, a wrapper or a method read from one. */
export function isOurProxy(value: unknown): boolean {
  return states.has(value as object);
}
