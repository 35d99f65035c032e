import { fail, failTakes } from "../../reference/diagnostics/errors.js";
import type { Place } from "../../reference/diagnostics/format.js";
import { untracked } from "../../reference/observer.js";
import type { Connect } from "../../reference/root/subscription.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isFunction, isObject, type Method } from "../../reference/support/guards.js";
import { isSignal } from "../../valuetype/appearance/plainness.js";
import { descriptorOf } from "../../valuetype/reflection.js";
import type { Notifier, Notify, NotifyOption } from "./notify-types.js";
import { CONNECT_FIRST, HAS_LISTENER, WATCH } from "./own-notifiers.js";
import { connectShared } from "./shared-listener.js";

type Members = Partial<Record<string | symbol, Method>>;

// Each subscription goes ahead of the user's own listeners where the host allows, so that they find the flag raised.
// No closure here may see a wrapper: the host holds these, and must not keep the wrapper alive.

function isProperty(value: unknown): boolean {
  return isObject(value) && WATCH in value;
}

/** Throws unless `notify` is a function, a signal or a `Property`, or is left out. */
export function assertNotify(notify: unknown, owner: string): void {
  const isValid = notify === undefined || isFunction(notify) || isSignal(notify) || isProperty(notify);
  if (!isValid) failTakes([owner, "notify"], "a function, a Signal or a Property", notify);
}

/** Like `assertNotify`, where there is a host whose event may be named. */
export function assertNotifyOption(notify: unknown, owner: string): void {
  if (notify !== false && typeof notify !== "string") assertNotify(notify, owner);
}

/** The member `name` of `host`, if it has `connect` and `disconnect`. */
export function signalOf(host: object, name: string): Members | undefined {
  if (descriptorOf(host, name) === undefined) return undefined;
  const member: unknown = Reflect.get(host, name);
  return isSignal(member) ? (member as Members) : undefined;
}

export function bindableMethod(name: string): string {
  return `bindable${name.charAt(0).toUpperCase()}${name.slice(1)}`;
}

/** The `Property` that the method `bindable<Name>()` of `host` gives, if there is one. */
export function bindableOf(host: object, name: string): object | undefined {
  const method: unknown = descriptorOf(host, bindableMethod(name))?.value;
  if (!isFunction(method) || method.length > 0) return undefined;
  const result: unknown = untracked(() => method.call(host));
  return isProperty(result) ? (result as object) : undefined;
}

/** How to subscribe to the property `name`, if there is a way. */
export function findConnect(
  host: object,
  name: string,
  notify: NotifyOption<object> | undefined,
  place: Place,
): Connect | undefined {
  if (isFunction(notify)) return connectFunction(notify, host, name);
  if (isObject(notify)) return connectNotifier(notify);
  if (notify) return connectByName(host, notify as string, place);
  // An object from `defineObject` emits its signals only after a batch, which is too late for a dirty flag.
  if (isOurProxy(host)) return undefined;
  const found = bindableOf(host, name) ?? signalOf(host, `${name}Changed`);
  return found === undefined ? undefined : connectNotifier(found);
}

// Svelte's own `subscribe` begins `function subscribe(run, invalidate = noop) { const subscriber = [run, invalidate]`.
// A minifier changes only the names. The signature alone would also fit a user's function that wants the host.
const STORE_SOURCE = /^function[^(]*\(([\w$]+), ?([\w$]+) ?= ?[\w$.]+\)[^;]*= ?\[\1, ?\2\]/;

export function connectFunction(notify: Notify<object>, host: object, name: string): Connect {
  const mayBeStore = STORE_SOURCE.test(Function.prototype.toString.call(notify));
  return mayBeStore ? connectStore(notify, host, name) : (changed) => notify(changed, host, name);
}

/**
 * A Svelte store would take the host for its second, internal parameter, and call it at each change. A store also calls
 * its listener at once. If `subscribe` does that too, it is subscribed again with the listener alone.
 */
function connectStore(subscribe: Method, host: object, name: string): Connect {
  return (changed) => {
    let hasCalled = false;
    const listener = (): void => {
      hasCalled = true;
      changed();
    };
    const first: unknown = subscribe(listener, host, name);
    if (!hasCalled || !isFunction(first)) return first;
    // The second subscription begins before the first ends, or the store would stop and start again.
    const second: unknown = subscribe(changed);
    first();
    return second;
  };
}

function connectByName(host: object, name: string, place: Place): Connect {
  const signal = signalOf(host, name);
  const connect = signal === undefined ? connectEvent(host as Members, name) : connectNotifier(signal);
  return connect ?? fail("TYPE_MISMATCH", place, `has no signal or event "${name}". Give notify a function.`);
}

/** How to subscribe to a signal or a `Property`. */
export function connectNotifier(notifier: object): Connect {
  const members = notifier as Members;
  if (isProperty(notifier)) return (changed) => members[WATCH]!(changed);
  return connectShared(notifier, undefined, {
    add: (listener) => (members[CONNECT_FIRST] ?? members.connect!).call(notifier, listener),
    remove: (listener) => members.disconnect!(listener),
    has: (listener) => members[HAS_LISTENER]?.(listener) !== false,
  });
}

/** A DOM node of another window is no instance of our `EventTarget`. */
export function isRealEventTarget(host: object): boolean {
  const isDomNode = typeof Reflect.get(host, "nodeType") === "number";
  return isDomNode || (typeof EventTarget === "function" && host instanceof EventTarget);
}

/** An emitter's imitation of `addEventListener` may misfile a listener, or remove others, so it comes last. */
function connectEvent(host: Members, event: string): Connect | undefined {
  const { addEventListener, removeEventListener } = host;
  const add = host.prependListener ?? host.on ?? host.addListener;
  const remove = host.off ?? host.removeListener;
  const isEmitter = isFunction(add) && isFunction(remove) && !isRealEventTarget(host);
  if (isEmitter) return connectThrough(host, event, add, remove);
  if (!isFunction(addEventListener) || !isFunction(removeEventListener)) return undefined;
  // Capturing goes first on a DOM node, but not on every EventTarget.
  const options = isRealEventTarget(host) ? [{ capture: true }] : [];
  return connectThrough(host, event, addEventListener, removeEventListener, options);
}

function connectThrough(host: Members, event: string, add: Method, remove: Method, options: object[] = []): Connect {
  return connectShared(host, event, {
    add: (listener) => add.call(host, event, listener, ...options),
    remove: (listener) => remove.call(host, event, listener, ...options),
    has(listener) {
      const listeners: unknown = isFunction(host.listeners) ? host.listeners(event) : undefined;
      return !Array.isArray(listeners) || listeners.includes(listener);
    },
  });
}

/** How to subscribe by the `notify` of a lone place, which has no host and no name to pass on. */
export function connectLone(notify: Notifier | Connect): Connect {
  return typeof notify === "function" ? (changed) => notify(changed) : connectNotifier(notify);
}
