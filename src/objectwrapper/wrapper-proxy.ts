import { withoutProxies } from "../reference/copy.js";
import { fail } from "../reference/errors.js";
import { identityOf, INSPECT, nodeOf, type StandIn, STATE, stateOf } from "../reference/state.js";
import type { Method } from "../valuetype/method.js";
import { kindOf } from "./kinds.js";

export type Name = string | symbol;

/** What the Proxy of a wrapper forwards to. */
interface Subject extends StandIn {
  readonly label: string;
  get(name: Name): unknown;
  set(name: Name, source: unknown): void;
  reset(name: Name): void;
  has(name: Name): boolean;
  declaredNames(): string[];
  call<T>(run: () => T): T;
}

export function wrapperProxy(wrapper: Subject): object {
  return new Proxy(new Target(wrapper), handler);
}

/** A stand-in that runs `method` on the host itself, with plain arguments. */
export function methodProxy(wrapper: Subject, method: Method): object {
  const proxy = new Proxy(method, {
    get: (target, key) => (key === STATE ? state : Reflect.get(target, key)),
    apply(target, self, args) {
      const plain = args.map((arg) => withoutProxies(arg, kindOf));
      return wrapper.call(() => target.apply((nodeOf(self) ? self : identityOf(self)) ?? wrapper.host, plain));
    },
  });
  const state: StandIn = { host: method, proxy };
  return proxy;
}

// As for references, the target is a stand-in, so that a frozen host trips no invariant.
class Target {
  constructor(readonly wrapper: Subject) {}

  [INSPECT](): unknown {
    const wrapper = stateOf(this) as Subject | undefined;
    return wrapper?.call(() => wrapper.host) ?? {};
  }
}

function refuse({ wrapper }: Target): never {
  fail("READ_ONLY", [wrapper.label], "is a wrapper, and takes only plain assignments. Reshape its unwrap() instead.");
}

const handler: ProxyHandler<Target> = {
  set({ wrapper }, name, source) {
    wrapper.set(name, source);
    return true;
  },
  deleteProperty({ wrapper }, name) {
    wrapper.reset(name);
    return true;
  },
  // A new name may still be waiting in a batch.
  has: ({ wrapper }, name) => wrapper.has(name) || wrapper.call(() => wrapper.has(name)),
  ownKeys: ({ wrapper }) =>
    wrapper.call(() => [...new Set([...Reflect.ownKeys(wrapper.host), ...wrapper.declaredNames()])]),
  getOwnPropertyDescriptor({ wrapper }, name) {
    const own = wrapper.call(() => Reflect.getOwnPropertyDescriptor(wrapper.host, name));
    if (own === undefined && !wrapper.declaredNames().includes(name as string)) return undefined;
    return {
      get: () => wrapper.get(name),
      set: (source) => wrapper.set(name, source),
      enumerable: own?.enumerable ?? true,
      configurable: true,
    };
  },
  getPrototypeOf: ({ wrapper }) => Object.getPrototypeOf(wrapper.host),
  defineProperty: refuse,
  setPrototypeOf: refuse,
  preventExtensions: refuse,
  get: ({ wrapper }, name) => (typeof name === "symbol" && name === STATE ? wrapper : wrapper.get(name)),
};
