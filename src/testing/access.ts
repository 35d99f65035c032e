import type { Notifier } from "../objectwrapper/notify/notify-types.js";
import {
  bindableMethod,
  bindableOf,
  connectFunction,
  connectNotifier,
  isRealEventTarget,
  signalOf,
} from "../objectwrapper/notify/notify.js";
import type { AnyOptions, HostOptions, PropertyOptions } from "../objectwrapper/options.js";
import { type AnyPairOptions, setterOf } from "../objectwrapper/pairs/pair-options.js";
import type { Pairs } from "../objectwrapper/pairs/pair-types.js";
import { accessorsOf } from "../objectwrapper/pairs/pair.js";
import { unsubscribe } from "../reference/root/subscription.js";
import { type Anything, isFunction, isObject } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import type { Fields } from "./plain.js";
import { memberSource, toSource } from "./source.js";

// How to reach one property of a host without a wrapper. Each way comes with the JavaScript that does the same.

/** The options of `wrap`, as the kit takes them. `Names` are the declared properties, and `Getters` the pairs. */
export interface WrapOptions<Host, Names extends string, Getters extends keyof Host> extends HostOptions<Host> {
  readonly pairs?: Pairs<Host, Getters>;
  readonly properties?: Readonly<Record<Names, PropertyOptions<Host, Anything> | Type<Anything>>>;
}

type Listener = () => void;
type Listen = (...args: unknown[]) => unknown;

/** The property's NOTIFY. */
export interface Notification {
  /** Returns a function that unsubscribes. */
  listen(host: object, listener: Listener): () => void;
  source(listener: string): string;
}

/** A property, or with `keys` the place of a pair. */
export interface Member {
  readonly name: string;
  readonly keys?: readonly unknown[] | undefined;
}

export interface Access {
  read(host: object): unknown;
  write(host: object, value: unknown): unknown;
  /** The expression that reads the property from `host`. */
  readonly source: string;
  /** The expression that gives the setter of `host` what its getter gave. */
  readonly rewriteSource: string;
}

/** `.font`, or `.get("tags")`. */
export function suffixOf({ name, keys }: Member): string {
  return memberSource(name) + (keys === undefined ? "" : `(${keys.map(toSource).join(", ")})`);
}

/** `font`, or `get("tags")`, to begin a path with. */
export function nameOf(member: Member): string {
  return suffixOf(member).replace(/^\./, "");
}

function declarationOf({ name, keys }: Member): string {
  return `options.${keys === undefined ? "properties" : "pairs"}${memberSource(name)}`;
}

/** The settings of the pair `name`. One that is not declared has the defaults. */
export function pairIn(options: AnyOptions | undefined, name: string): AnyPairOptions {
  const settings = options?.pairs?.[name];
  return isObject(settings) ? settings : {};
}

/** `options` include those of the host's class. */
export function accessTo(member: Member, options: AnyOptions | undefined): Access {
  const { name, keys } = member;
  if (keys !== undefined) return accessToPair(name, keys, pairIn(options, name));
  const { get, set } = options?.properties?.[name] ?? {};
  const source = get ? `${declarationOf(member)}.get(host)` : `host${suffixOf(member)}`;
  return {
    read: (host) => (get ? get(host) : (host as Fields)[name]),
    write(host, value) {
      if (set === undefined) (host as Fields)[name] = value;
      else set(host, value);
    },
    rewriteSource: set ? `${declarationOf(member)}.set(host, ${source})` : `host${suffixOf(member)} = ${source}`,
    source,
  };
}

function accessToPair(name: string, keys: readonly unknown[], settings: AnyPairOptions): Access {
  const { get, set } = accessorsOf(name, settings, keys);
  const setter = setterOf(name, settings);
  const opening = isFunction(setter) ? `${declarationOf({ name, keys })}.set(host, ` : `host${memberSource(setter)}(`;
  const source = `host${suffixOf({ name, keys })}`;
  return {
    read: get!,
    write: set!,
    rewriteSource: `${opening}${[...keys.map(toSource), source].join(", ")})`,
    source,
  };
}

function invoke(object: unknown, method: string, ...args: unknown[]): unknown {
  return (object as Record<string, Listen | undefined>)[method]?.(...args);
}

/** The methods that add and remove a listener. As in `wrap`, an emitter's own come before its imitation of the DOM's. */
function eventMethodsOf(host: object): [add: string, remove: string] {
  const add = ["on", "addListener"].find((method) => method in host);
  const remove = ["off", "removeListener"].find((method) => method in host);
  const isEmitter = add !== undefined && remove !== undefined && !isRealEventTarget(host);
  return isEmitter ? [add, remove] : ["addEventListener", "removeEventListener"];
}

/** The NOTIFY that `wrap` uses for a member that has one. `sample` is a host, which shows what sort it is. */
export function notificationOf(member: Member, options: AnyOptions | undefined, sample: object): Notification {
  const { name, keys } = member;
  const own = (keys === undefined ? options?.properties?.[name] : pairIn(options, name))?.notify;
  const declared = `${own ? declarationOf(member) : "options"}.notify`;
  const notify = (own ?? options?.notify) || (bindableOf(sample, name) as Notifier | undefined) || `${name}Changed`;
  if (typeof notify === "object") {
    const isDeclared = notify === (own ?? options?.notify);
    const method = "connect" in notify ? "connect" : "onValueChanged";
    return {
      listen: (host, listener) =>
        connectNotifier(isDeclared ? notify : bindableOf(host, name)!)(listener) as () => void,
      source: (listener) => `${isDeclared ? declared : `host.${bindableMethod(name)}()`}.${method}(${listener})`,
    };
  }
  if (typeof notify === "function") {
    return {
      listen(host, listener) {
        const handle = connectFunction(notify, host, name)(listener);
        return () => unsubscribe({ listener, handle }, () => {});
      },
      source: (listener) => `${declared}(${listener}, host, ${toSource(name)})`,
    };
  }
  if (signalOf(sample, notify) !== undefined) {
    return {
      listen(host, listener) {
        invoke((host as Fields)[notify], "connect", listener);
        return () => invoke((host as Fields)[notify], "disconnect", listener);
      },
      source: (listener) => `host${memberSource(notify)}.connect(${listener})`,
    };
  }
  const [add, remove] = eventMethodsOf(sample);
  return {
    listen(host, listener) {
      invoke(host, add, notify, listener);
      return () => invoke(host, remove, notify, listener);
    },
    source: (listener) => `host.${add}(${toSource(notify)}, ${listener})`,
  };
}
