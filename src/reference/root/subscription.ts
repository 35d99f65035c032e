import { isFunction, isObject, isThenable, type Method } from "../support/guards.js";

/** Subscribes `changed` to a host's notifications, and returns the way to unsubscribe. */
export type Connect = (changed: () => void) => unknown;

const ENDINGS = ["dispose", "remove", "disconnect", "off", "cancel", "stop", "abort", "close", "destroy"];

const WAYS_TO_LISTEN = ["on", "addListener", "addEventListener", "subscribe", "connect"];

const WAYS_TO_STOP_LISTENING = ["off", "removeListener", "removeEventListener"];

/** The method that ends the subscription `handle`. */
function endingOf(handle: Record<PropertyKey, unknown>): Method | undefined {
  const hasAny = (methods: string[]): boolean => methods.some((name) => isFunction(handle[name]));
  // A chainable `on` returns its emitter, whose `unsubscribe` or `destroy` would end far more than our subscription.
  const takesListeners = hasAny(WAYS_TO_LISTEN);
  if (takesListeners && hasAny(WAYS_TO_STOP_LISTENING)) return undefined;
  if (isFunction(handle.unsubscribe)) return handle.unsubscribe;
  if (takesListeners) return undefined;
  const names = Symbol.dispose === undefined ? ENDINGS : [Symbol.dispose, Symbol.asyncDispose, ...ENDINGS];
  return names.map((name) => handle[name]).find(isFunction);
}

/** What a `Connect` returned for `listener`. */
export interface Subscription {
  readonly listener: () => void;
  readonly handle: unknown;
}

/** Ends a subscription. Calls `cannot` if its handle offers no way to. */
export function unsubscribe({ listener, handle }: Subscription, cannot: () => void): void {
  if (handle === listener) {
    // Some emitters give the listener back, for the caller to pass to `off`.
    cannot();
  } else if (isFunction(handle)) {
    handle();
  } else if (isThenable(handle) && !("unsubscribe" in handle)) {
    // A subscription that failed has nothing to end.
    handle.then(
      (late) => unsubscribe({ listener, handle: late }, cannot),
      () => {},
    );
  } else {
    const ending = isObject(handle) ? endingOf(handle as Record<PropertyKey, unknown>) : undefined;
    if (ending === undefined) cannot();
    else ending.call(handle);
  }
}
