import { isFunction, isObject, isThenable, type Method } from "../support/guards.js";

/** Subscribes `changed` to a host's notifications, and returns the way to unsubscribe. */
export type Connect = (changed: () => void) => unknown;

const ENDINGS = ["dispose", "remove", "disconnect", "off", "cancel", "stop", "abort", "close", "destroy"];

const WAYS_TO_LISTEN = ["on", "addListener", "addEventListener", "subscribe", "connect"];

/** The method that ends the subscription `handle`. */
function endingOf(handle: Record<PropertyKey, unknown>): Method | undefined {
  if (isFunction(handle.unsubscribe)) return handle.unsubscribe;
  // A chainable `on` returns its emitter, whose `remove` or `destroy` would end far more than a subscription.
  if (WAYS_TO_LISTEN.some((name) => isFunction(handle[name]))) return undefined;
  const names = Symbol.dispose === undefined ? ENDINGS : [Symbol.dispose, Symbol.asyncDispose, ...ENDINGS];
  return names.map((name) => handle[name]).find(isFunction);
}

/** Ends a subscription, given what its `Connect` returned. Calls `cannot` if that offers no way to. */
export function unsubscribe(handle: unknown, cannot: () => void): void {
  if (isFunction(handle)) {
    handle();
  } else if (isThenable(handle) && !("unsubscribe" in handle)) {
    // A subscription that failed has nothing to end.
    handle.then(
      (late) => unsubscribe(late, cannot),
      () => {},
    );
  } else {
    const ending = isObject(handle) ? endingOf(handle as Record<PropertyKey, unknown>) : undefined;
    if (ending === undefined) cannot();
    else ending.call(handle);
  }
}
