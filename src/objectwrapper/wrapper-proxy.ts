import { withoutProxies } from "../reference/copy.js";
import type { Owner } from "../reference/chain-root.js";
import type { Method, Name } from "../reference/kind.js";
import { refuse, type Target } from "../reference/proxy.js";
import { INSPECT, type StandIn, STATE, stateOf } from "../reference/state.js";
import { deferral } from "../reference/writing.js";

/** What the Proxy of a wrapper forwards to. */
interface Subject extends StandIn, Owner {
  readonly properties: object;
  get(name: Name): unknown;
  set(name: Name, source: unknown): void;
  reset(name: Name): void;
  has(name: Name): boolean;
  onHost<T>(run: () => T): T;
}

/** The host, with any write that was waiting in a batch. That may give it a new name. */
const hostOf = ({ host }: Subject): object => {
  deferral?.flushHost(host);
  return host;
};

// As for references, the target is a stand-in, so that a frozen host trips no invariant.
export const wrapperProxy = (node: Subject): object => new Proxy({ node, [INSPECT]: () => hostOf(node) }, handler);

/** A stand-in that runs `method` on the host itself, with plain arguments. */
export const methodProxy = (wrapper: Subject, method: Method): object => {
  const proxy: object = new Proxy(method, {
    get: (_, key) => (key === STATE ? { host: method, proxy } : Reflect.get(method, key)),
    apply(_, self, args) {
      const plain = args.map(withoutProxies);
      return wrapper.onHost(() => method.apply(stateOf(self)?.host ?? self ?? wrapper.host, plain));
    },
  });
  return proxy;
};

const handler: ProxyHandler<Target<Subject>> = {
  deleteProperty({ node }, name) {
    node.reset(name);
    return true;
  },
  has: ({ node }, name) => node.has(name) || (!!deferral && name in hostOf(node)),
  ownKeys: ({ node }) => [...new Set([...Reflect.ownKeys(hostOf(node)), ...Object.keys(node.properties)])],
  getOwnPropertyDescriptor({ node }, name) {
    const own =
      Object.getOwnPropertyDescriptor(hostOf(node), name) ?? Object.getOwnPropertyDescriptor(node.properties, name);
    return (
      own && {
        get: () => node.get(name),
        set: (source) => node.set(name, source),
        enumerable: own.enumerable,
        configurable: true,
      }
    );
  },
  getPrototypeOf: ({ node }) => Object.getPrototypeOf(node.host),
  setPrototypeOf: refuse,
  preventExtensions: refuse,
  defineProperty: refuse,
  set({ node }, name, source) {
    node.set(name, source);
    return true;
  },
  get: ({ node }, name) => (typeof name === "symbol" && name === STATE ? node : node.get(name)),
};
