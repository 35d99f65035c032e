import { fail } from "../reference/diagnostics/errors.js";
import type { HostState } from "../reference/state.js";
import { brand, INSPECT, VUE_SKIP } from "../reference/support/brand.js";
import type { Method, Name } from "../reference/support/guards.js";
import { isVueFlag, readVueFlag } from "../reference/support/vue-flags.js";
import { deliverWaiting } from "../reference/write/batch.js";

/** What the Proxy of a wrapper forwards to. */
interface Subject extends HostState {
  readonly label: string;
  readonly declarations: object;
  get(name: Name): unknown;
  set(name: Name, source: unknown): void;
  reset(name: Name): void;
  has(name: Name): boolean;
  trackNames(): void;
  trackAll(): void;
}

/** As for references, the target is a stand-in, so that a frozen host trips no invariant. */
interface Target {
  readonly wrapper: Subject;
  [INSPECT](): unknown;
}

export function wrapperProxy(wrapper: Subject): object {
  return new Proxy({ wrapper, [INSPECT]: () => deliveredHost(wrapper) }, handler);
}

/** The host, once it has every write. A new name may still have been waiting in a batch. */
function deliveredHost({ host }: Subject): object {
  deliverWaiting(host);
  return host;
}

/** A stand-in for `method`, which gives its calls to `call`. */
export function methodProxy(method: Method, call: (self: unknown, args: unknown[]) => unknown): object {
  const proxy = new Proxy(method, { apply: (_, self, args) => call(self, args) });
  return brand(proxy, { host: method, proxy });
}

function trackAll(wrapper: Subject): void {
  wrapper.trackAll();
}

function refuse({ wrapper }: Target): never {
  fail(
    "READ_ONLY",
    [wrapper.label],
    "is a wrapper, which takes only assignments. To define a property, freeze it or set its prototype, use unwrap().",
  );
}

const handler: ProxyHandler<Target> = {
  deleteProperty({ wrapper }, name) {
    wrapper.reset(name);
    return true;
  },
  has: ({ wrapper }, name) => wrapper.has(name) || name in deliveredHost(wrapper),
  ownKeys({ wrapper }) {
    wrapper.trackNames();
    return [...new Set([...Reflect.ownKeys(deliveredHost(wrapper)), ...Object.keys(wrapper.declarations)])];
  },
  getOwnPropertyDescriptor({ wrapper }, name) {
    const own =
      Object.getOwnPropertyDescriptor(deliveredHost(wrapper), name) ??
      Object.getOwnPropertyDescriptor(wrapper.declarations, name);
    if (own === undefined) return undefined;
    return {
      get: () => wrapper.get(name),
      set: (source) => wrapper.set(name, source),
      enumerable: own.enumerable,
      configurable: true,
    };
  },
  getPrototypeOf: ({ wrapper }) => Object.getPrototypeOf(wrapper.host),
  setPrototypeOf: refuse,
  preventExtensions: refuse,
  // Vue's `markRaw` asks for what is so already.
  defineProperty: (target, name) => name === VUE_SKIP || refuse(target),
  set({ wrapper }, name, source) {
    wrapper.set(name, source);
    return true;
  },
  get: ({ wrapper }, name) => (isVueFlag(name) ? readVueFlag(name, wrapper, trackAll) : wrapper.get(name)),
};
