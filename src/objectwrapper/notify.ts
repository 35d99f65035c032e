import type { Connect } from "../reference/dirty-flag.js";
import { fail, type Place } from "../reference/errors.js";
import { stateOf } from "../reference/state.js";
import { descriptorOf } from "../valuetype/reflection.js";

/** Subscribes `changed` to one property of `host`, and returns a function that unsubscribes. */
export type Notify<Host> = (changed: () => void, host: Host, name: string) => unknown;

/** A signal with this method can put a listener ahead of those that it has. */
export const CONNECT_FIRST: unique symbol = Symbol("connect first");

type Listen = (...args: unknown[]) => unknown;
type Members = Partial<Record<string | symbol, Listen>>;

// Each subscription goes ahead of the user's own listeners where the host allows, so that they find the flag raised.
// No closure here may see a wrapper: the host holds these, and must not keep the wrapper alive.

/** The member `name` of `host`, if it has `connect` and `disconnect`. */
export function signalOf(host: object, name: string): object | undefined {
  const signal = descriptorOf(host, name) && (Reflect.get(host, name) as Members | null | undefined);
  return typeof signal?.["connect"] === "function" && typeof signal["disconnect"] === "function" ? signal : undefined;
}

function connectToSignal(signal: Members): Connect {
  const connect: Connect = (changed) => {
    (signal[CONNECT_FIRST] ?? signal["connect"]!).call(signal, changed);
    return () => signal["disconnect"]!(changed);
  };
  connect.first = CONNECT_FIRST in signal;
  return connect;
}

function connectToEvent(host: Members, event: string): Connect | undefined {
  // Capturing goes first on a DOM node, but not on every EventTarget.
  const [add, remove, ...options] = host["addEventListener"]
    ? [host["addEventListener"], host["removeEventListener"], { capture: true }]
    : [host["prependListener"] ?? host["on"], host["off"] ?? host["removeListener"]];
  if (typeof add !== "function" || typeof remove !== "function") return undefined;
  const connect: Connect = (changed) => {
    add.call(host, event, changed, ...options);
    return () => remove.call(host, event, changed, ...options);
  };
  connect.first = add === host["prependListener"];
  return connect;
}

/** How to subscribe to the property `name`, if there is a way. `fallback` is the wrapper's own `notify`. */
export function findConnect(
  host: object,
  name: string,
  declared: string | Notify<never> | undefined,
  fallback: Notify<never> | undefined,
  place: Place,
): Connect | undefined {
  const notify = declared ?? fallback;
  if (typeof notify === "function") return (changed) => notify(changed, host as never, name);
  // An object from `defineObject` emits its signals only after a batch, which is too late for a dirty flag.
  if (notify === undefined && stateOf(host) !== undefined) return undefined;
  const signal = signalOf(host, notify ?? `${name}Changed`);
  if (signal !== undefined) return connectToSignal(signal);
  if (notify === undefined) return undefined;
  return (
    connectToEvent(host, notify) ??
    fail(
      "TYPE_MISMATCH",
      place,
      `cannot listen to "${notify}": the host has no such signal, and no events. Give notify a function.`,
    )
  );
}
