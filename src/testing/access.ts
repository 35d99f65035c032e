import type { Notifier } from "../objectwrapper/notify/notify-types.js";
import { bindableMethod, bindableOf, connectNotifier } from "../objectwrapper/notify/notify.js";
import type { AnyOptions, HostOptions, PropertyOptions } from "../objectwrapper/options.js";
import { unsubscribe } from "../reference/root/subscription.js";
import type { Anything } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import type { Fields } from "./plain.js";
import { memberSource, toSource } from "./source.js";

// How to reach one property of a host without a wrapper. Each way comes with the JavaScript that does the same.

/** The options of `wrap`, as the kit takes them. `Names` are the declared properties. */
export interface WrapOptions<Host, Names extends string = string> extends HostOptions<Host> {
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

export interface Access {
  read(host: object): unknown;
  write(host: object, value: unknown): void;
  /** The expression that reads the property from `host`. */
  readonly source: string;
  /** The expression that gives `value` to the setter of `host`. */
  writeSource(value: string): string;
}

const declaration = (name: string): string => `options.properties${memberSource(name)}`;

export function accessTo(name: string, options: AnyOptions | undefined): Access {
  const { get, set } = options?.properties?.[name] ?? {};
  return {
    read: (host) => (get ? get(host) : (host as Fields)[name]),
    write(host, value) {
      if (set === undefined) (host as Fields)[name] = value;
      else set(host, value);
    },
    writeSource: (value) => (set ? `${declaration(name)}.set(host, ${value})` : `host${memberSource(name)} = ${value}`),
    source: get ? `${declaration(name)}.get(host)` : `host${memberSource(name)}`,
  };
}

function invoke(object: unknown, method: string, ...args: unknown[]): unknown {
  return (object as Record<string, Listen | undefined>)[method]?.(...args);
}

/** The NOTIFY that `wrap` uses for a property that has one. `sample` is a host, which shows what sort it is. */
export function notificationOf(name: string, options: AnyOptions | undefined, sample: object): Notification {
  const own = options?.properties?.[name]?.notify;
  const notify = (own ?? options?.notify) || (bindableOf(sample, name) as Notifier | undefined) || `${name}Changed`;
  if (typeof notify === "object") {
    const isDeclared = notify === (own ?? options?.notify);
    const method = "connect" in notify ? "connect" : "onValueChanged";
    const declared = `${own ? declaration(name) : "options"}.notify`;
    return {
      listen: (host, listener) =>
        connectNotifier(isDeclared ? notify : bindableOf(host, name)!)(listener) as () => void,
      source: (listener) => `${isDeclared ? declared : `host.${bindableMethod(name)}()`}.${method}(${listener})`,
    };
  }
  if (typeof notify === "function") {
    return {
      listen(host, listener) {
        const handle = notify(listener, host, name);
        return () => unsubscribe({ listener, handle }, () => {});
      },
      source: (listener) => `${own ? declaration(name) : "options"}.notify(${listener}, host, ${toSource(name)})`,
    };
  }
  if (typeof (sample as Record<string, Fields | undefined>)[notify]?.["connect"] === "function") {
    return {
      listen(host, listener) {
        invoke((host as Fields)[notify], "connect", listener);
        return () => invoke((host as Fields)[notify], "disconnect", listener);
      },
      source: (listener) => `host${memberSource(notify)}.connect(${listener})`,
    };
  }
  const [add, remove] =
    "addEventListener" in sample
      ? ["addEventListener", "removeEventListener"]
      : ["on", "off" in sample ? "off" : "removeListener"];
  return {
    listen(host, listener) {
      invoke(host, add, notify, listener);
      return () => invoke(host, remove, notify, listener);
    },
    source: (listener) => `host.${add}(${toSource(notify)}, ${listener})`,
  };
}
