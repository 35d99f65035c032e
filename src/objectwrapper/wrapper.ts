import { flushHost, tick, writing } from "../reference/batch.js";
import type { Rules, Semantics } from "../reference/chain-root.js";
import { fail, suggest } from "../reference/errors.js";
import { HostRoot, type Source } from "../reference/host-root.js";
import { isObject } from "../reference/kind.js";
import { observer, untracked } from "../reference/observation.js";
import { canReuse, handOut } from "../reference/proxy.js";
import { type StandIn, stateOf } from "../reference/state.js";
import type { Method } from "../valuetype/method.js";
import { className, descriptorOf, propertyNames } from "../valuetype/reflection.js";
import { isOpaque, kindOf } from "./kinds.js";
import { findConnect } from "./notify.js";
import type { AnyOptions, AnyPropertyOptions } from "./options.js";
import { methodProxy, type Name, wrapperProxy } from "./wrapper-proxy.js";

/** The wrapper without options of each host, for as long as anyone uses it. */
const defaultWrappers = /* @__PURE__ */ new WeakMap<object, WeakRef<Wrapper>>();

export function defaultWrapper(host: object): Wrapper {
  let wrapper = defaultWrappers.get(host)?.deref();
  if (wrapper === undefined || wrapper.disposed) {
    wrapper = new Wrapper(host, {});
    defaultWrappers.set(host, new WeakRef(wrapper));
  }
  return wrapper;
}

export function wrapperOf(value: unknown): Wrapper | undefined {
  const state = stateOf(value);
  return state instanceof Wrapper ? state : undefined;
}

export function createRules(onWarning: ((message: string) => void) | undefined): Rules {
  return {
    kindOf,
    present(object, type) {
      const isHost = type?.role === "host" || (type?.role === undefined && !isOpaque(object));
      return isHost && stateOf(object) === undefined ? defaultWrapper(object).proxy : object;
    },
    warn: (message) => (onWarning ?? console.warn)(message),
    verdicts: undefined,
  };
}

/** What the user gets for the property that `root` stands for. */
export function readProperty(root: HostRoot): unknown {
  root.enter();
  if (observer !== undefined) observer.read(root, undefined, "part");
  const { value } = root;
  if (!isObject(value)) return value;
  const node = root.reference();
  return node === undefined ? root.rules.present(value, root.type) : handOut(node);
}

/** The state behind a wrapped host: one chain root for each property that has been used. */
export class Wrapper implements StandIn {
  readonly proxy: object;
  readonly label: string;
  readonly roots: Map<Name, HostRoot> = new Map();
  disposed = false;
  /** The property used last, which spares the lookup when it is used again and again. */
  private recentName: Name = "";
  private recent: HostRoot | undefined = undefined;
  private methods: WeakMap<object, object> | undefined = undefined;

  /** `self` is given by a host that forwards its properties here itself, and so needs no Proxy. */
  constructor(
    readonly host: object,
    readonly options: AnyOptions,
    self?: object,
  ) {
    this.label = className(host);
    this.proxy = self ?? wrapperProxy(this);
  }

  declared(name: Name): AnyPropertyOptions | undefined {
    const { properties } = this.options;
    return properties !== undefined && Object.hasOwn(properties, name) ? properties[name as string] : undefined;
  }

  declaredNames(): string[] {
    return Object.keys(this.options.properties ?? {});
  }

  /** The names of all properties, without methods. */
  names(): string[] {
    return [...new Set([...propertyNames(this.host), ...this.declaredNames()])];
  }

  has(name: Name): boolean {
    return this.declared(name) !== undefined || name in this.host;
  }

  root(name: Name): HostRoot {
    let root = name === this.recentName ? this.recent : this.roots.get(name);
    if (root === undefined || (root.disposed && !this.disposed)) {
      const declared = this.declared(name);
      const semantics = declared?.semantics ?? this.options.semantics ?? "reference";
      root = this.createRoot(name, semantics);
      root.disposed = this.disposed;
      this.roots.set(name, root);
    }
    this.recentName = name;
    return (this.recent = root);
  }

  protected createRoot(name: Name, semantics: Semantics): HostRoot {
    return new HostRoot(this.source(name), createRules(this.options.onWarning), this.declared(name)?.type, semantics);
  }

  protected source(name: Name): Source {
    const { host } = this;
    const place = [this.label, name] as const;
    const { get, set, notify, constant = false } = this.declared(name) ?? {};
    const descriptor = descriptorOf(host, name);
    const fields = host as Record<Name, unknown>;
    let write: Source["set"];
    if (set !== undefined) write = (value) => set(host, value);
    else if (descriptor?.set !== undefined) write = (value) => (fields[name] = value);
    // With `get` alone, a write to a new name on the host would never be read back.
    else if (descriptor === undefined ? get === undefined : descriptor.writable) {
      write = (value) =>
        Reflect.set(host, name, value) || fail("READ_ONLY", place, "is frozen or read-only on its host.");
    }
    return {
      host,
      owner: this,
      place,
      get: get === undefined ? () => fields[name] : () => get(host),
      set: constant ? undefined : write,
      connect:
        constant || typeof name === "symbol" ? undefined : findConnect(host, name, notify, this.options.notify, place),
      constant,
      bindable: undefined,
    };
  }

  get(name: Name): unknown {
    const top = name === this.recentName ? this.recent?.slot.held : undefined;
    return top !== undefined && canReuse(top) ? handOut(top) : this.lookUp(name);
  }

  private lookUp(name: Name): unknown {
    if (name !== this.recentName && !this.roots.has(name) && this.declared(name) === undefined) {
      const descriptor = descriptorOf(this.host, name);
      if (name === "constructor" || (descriptor === undefined && name in Object.prototype)) {
        return name === "__proto__" ? undefined : Reflect.get(this.host, name);
      }
      if (typeof descriptor?.value === "function") return this.method(descriptor.value);
      // A name that is not there needs a root only if it may be added later, and an observer has to hear of that.
      const awaited = this.options.strict === false && observer?.isTracking();
      // A host that is a Proxy itself may answer to names that it does not list.
      if (!(name in this.host) && !awaited && Reflect.get(this.host, name) === undefined) return undefined;
    }
    const value = readProperty(this.root(name));
    // A function in a data property is a method. One that comes from a getter is data.
    const isMethod = typeof value === "function" && !this.declared(name) && !descriptorOf(this.host, name)?.get;
    return isMethod ? this.method(value as Method) : value;
  }

  set(name: Name, source: unknown): void {
    if (name === "__proto__" || (!this.has(name) && this.options.strict !== false)) this.failUnknown(name);
    if (source === undefined && this.declared(name)?.reset) this.reset(name);
    else this.root(name).assign(source);
  }

  failUnknown(name: Name): never {
    fail("UNKNOWN_PROPERTY", [this.label, name], `is not a property of ${this.label}.${suggest(name, this.names())}`);
  }

  /** Calls the declared `reset`, or else deletes the property from the host. */
  reset(name: Name): void {
    const declared = this.declared(name);
    if (!this.call(() => this.has(name))) return;
    const root = this.root(name);
    if (root.disposed) root.assertWritable(root);
    if (!declared?.reset && (declared || Object.getOwnPropertyDescriptor(this.host, name)?.configurable !== true)) {
      fail("READ_ONLY", root.place(), "cannot be deleted. Assign it, or declare `reset`.");
    }
    writing(() => {
      const followUp = root.onWrite?.(root.place());
      try {
        this.call(() => {
          root.flag.dirty = true;
          untracked(() => (declared ? declared.reset!(this.host) : Reflect.deleteProperty(this.host, name)));
        });
      } finally {
        root.flag.raise(true);
      }
      followUp?.();
    });
  }

  /** Runs host code that may read or change any property. */
  call<T>(run: () => T): T {
    flushHost(this.host);
    tick();
    try {
      return run();
    } finally {
      tick();
    }
  }

  private method(method: Method): object {
    let proxy = (this.methods ??= new WeakMap()).get(method);
    if (proxy === undefined) this.methods.set(method, (proxy = methodProxy(this, method)));
    return proxy;
  }

  dispose(): void {
    try {
      flushHost(this.host);
    } finally {
      this.disposed = true;
      for (const root of this.roots.values()) root.dispose();
    }
  }
}
