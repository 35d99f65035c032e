import { fail } from "../reference/diagnostics/errors.js";
import { suggest } from "../reference/diagnostics/suggest.js";
import { type WarningOptions, warningOptionsOf } from "../reference/diagnostics/warnings.js";
import { observer, readWhole } from "../reference/observer.js";
import { canReuse, handOut, readProperty } from "../reference/proxy.js";
import type { Rules, Semantics, Source } from "../reference/root/chain-root.js";
import { runHostCode } from "../reference/root/host-clock.js";
import { HostRoot } from "../reference/root/host-root.js";
import { hostOf, type HostState, nodeOf, stateOf } from "../reference/state.js";
import { brand, isOurProxy } from "../reference/support/brand.js";
import { isFunction, type Method, type Name } from "../reference/support/guards.js";
import { getOrCreate } from "../reference/support/tables.js";
import { type Weak, weakly } from "../reference/support/weak.js";
import { deliverWaiting } from "../reference/write/batch.js";
import { isDeclaredHost } from "../valuetype/classes/declared.js";
import { isBoundWhenRead } from "../valuetype/classes/instance.js";
import { kindOf } from "../valuetype/kind-of.js";
import { className, descriptorOf, getProperty, isOpaque, propertyNames } from "../valuetype/reflection.js";
import { classOptionsOf } from "./class-options.js";
import { dataNames } from "./data-names.js";
import {
  type Anchor,
  assignProperty,
  editByMethod,
  editBySetter,
  hostCodeRan,
  instanceRules,
  noteAssigned,
  plainArgument,
  wrapperForInstance,
  type WrapperMaker,
} from "./instances/index.js";
import { createNamesRoot } from "./names-root.js";
import type { AnyOptions, AnyPropertyOptions } from "./options.js";
import { type Pair, pairsOf } from "./pairs/pair.js";
import { pairedPlace } from "./pairs/pairs-of-copies.js";
import { RootTable } from "./root-table.js";
import { warnOfSecondCopy } from "./second-copy.js";
import { sourceOf } from "./source.js";
import { methodProxy, wrapperProxy } from "./wrapper-proxy.js";

/** The wrapper without options of each host, for as long as anyone uses it. */
const defaultWrappers = /* @__PURE__ */ new WeakMap<object, Weak<Wrapper>>();

function defaultWrapperInUse(host: object): Wrapper | undefined {
  const known = defaultWrappers.get(host)?.deref();
  if (known === undefined || known.isDisposed) return undefined;
  // A wrapper that was made before its class was declared would lose the writes that the declaration is for.
  return known.options === classOptionsOf(host) ? known : undefined;
}

function makeDefault(wrapper: Wrapper): Wrapper {
  defaultWrappers.set(wrapper.host, weakly(wrapper));
  return wrapper;
}

export function defaultWrapper(host: object): Wrapper {
  return defaultWrapperInUse(host) ?? makeDefault(wrappers.create(host));
}

export function wrapperOf(value: unknown): Wrapper | undefined {
  const state = stateOf(value);
  return state instanceof Wrapper ? state : undefined;
}

/** What every chain is given by the folders above it. */
export const rules: Rules = {
  ...instanceRules,
  kindOf,
  pairedPlace,
  presentObject(object, type, holder, key) {
    const isHost = !isOurProxy(object) && (type?.isHost ?? (!isOpaque(object) || isDeclaredHost(object)));
    if (!isHost) return object;
    const wrapper = wrapperForInstance(wrappers, object, type, holder, key);
    wrapper.foundIn = warningOptionsOf(holder.root.source);
    return wrapper.proxy;
  },
  assigned: (object, root) => noteAssigned(wrappers, object, root),
};

const wrappers: WrapperMaker<Wrapper> = {
  shared: defaultWrapper,
  sharedInUse: defaultWrapperInUse,
  share: makeDefault,
  create: (host) => new Wrapper(host, classOptionsOf(host)),
};

/** Most wrappers declare nothing, and an object with no prototype is slow to make. */
const NO_DECLARATIONS: Wrapper["declarations"] = /* @__PURE__ */ Object.create(null);

/** The state behind a wrapped host: one chain root for each property that has been used. */
export class Wrapper implements HostState {
  readonly roots: RootTable = new RootTable();
  readonly declarations: NonNullable<AnyOptions["properties"]>;
  readonly pairs: ReadonlyMap<Name, Pair>;
  readonly proxy: object;
  readonly label: string;
  /** There if the host is a shared instance that was found inside a chain. */
  anchor: Anchor | undefined = undefined;
  /** There if the host was found inside another. It has the options of the one that it was last read from. */
  foundIn: WarningOptions | undefined = undefined;
  isDisposed = false;
  /** There once an observer has listed the names. */
  namesRoot: HostRoot | undefined = undefined;
  private methods: WeakMap<Method, object> | undefined = undefined;

  /** `self` is given by a host that forwards its properties here itself, and so needs no Proxy. */
  constructor(
    readonly host: object,
    readonly options: AnyOptions,
    self?: object,
  ) {
    warnOfSecondCopy();
    this.declarations = options.properties ? Object.assign(Object.create(null), options.properties) : NO_DECLARATIONS;
    this.label = className(host);
    this.pairs = pairsOf(this, rules);
    this.proxy = brand(self ?? wrapperProxy(this), this);
  }

  // Names

  declared(name: Name): AnyPropertyOptions | undefined {
    return this.declarations[name as string];
  }

  /** The names of all properties, without methods. */
  names(): string[] {
    return [...new Set([...propertyNames(this.host), ...Object.keys(this.declarations)])];
  }

  /** Makes the reader depend on which names there are. */
  trackNames(): void {
    if (!observer?.isTracking() || this.isDisposed) return;
    this.namesRoot ??= createNamesRoot(this, this.label, rules);
    readProperty(this.namesRoot);
  }

  has(name: Name): boolean {
    return this.declared(name) !== undefined || name in this.host;
  }

  /** Like `has`, but a host that is a Proxy itself may answer to names that it does not list. */
  answersTo(name: Name): boolean {
    return this.has(name) || getProperty(this.host, name) !== undefined;
  }

  failUnknown(name: Name): never {
    const place = [this.label, name] as const;
    fail(
      "UNKNOWN_PROPERTY",
      place,
      `is not a property of ${this.label}.${suggest(name, this.names()) || this.howToAdd()}`,
    );
  }

  protected howToAdd(): string {
    return " To add a name, declare it under `properties`, or wrap the host with { strict: false }.";
  }

  // Roots

  root(name: Name): HostRoot {
    const known = this.roots.get(name);
    if (known !== undefined) return known;
    const root = this.createRoot(name, this.declared(name)?.semantics ?? this.options.semantics);
    this.roots.set(name, root);
    if (this.isDisposed) root.dispose();
    return root;
  }

  allRoots(): HostRoot[] {
    const roots = [...this.roots.all(), ...[...this.pairs.values()].flatMap(({ places }) => places.all())];
    return this.namesRoot === undefined ? roots : [...roots, this.namesRoot];
  }

  protected createRoot(name: Name, semantics: Semantics | undefined): HostRoot {
    const declared = this.declared(name);
    return new HostRoot(sourceOf(this, name, rules, declared), declared?.type, semantics);
  }

  // Reading and writing

  get(name: Name): unknown {
    // The benchmark's clean read takes this path.
    const top = this.roots.ifRecent(name)?.slot.held;
    return top !== undefined && canReuse(top) ? handOut(top) : this.lookUp(name);
  }

  /** Makes the reader depend on every property, at every depth. */
  trackAll(): void {
    this.trackNames();
    for (const name of dataNames(this)) {
      const node = nodeOf(this.get(name));
      if (node !== undefined) readWhole(node);
    }
  }

  private lookUp(name: Name): unknown {
    const { host } = this;
    const getter = this.pairs.has(name) ? getProperty(host, name) : undefined;
    if (isFunction(getter)) return this.method(getter, name);
    const isKnownProperty = this.roots.get(name) !== undefined || this.declared(name) !== undefined;
    if (!isKnownProperty) {
      const descriptor = descriptorOf(host, name);
      const isInheritedFromObject = descriptor === undefined && name in Object.prototype;
      if (name === "constructor" || isInheritedFromObject) return getProperty(host, name);
      if (isFunction(descriptor?.value)) return this.method(descriptor.value, name);
      // A name that is not there needs a root only if it may be added later, and an observer has to hear of that.
      const isAwaited = this.options.strict === false && observer?.isTracking() === true;
      if (!isAwaited && !this.answersTo(name)) return undefined;
    }
    const value = readProperty(this.root(name));
    return isFunction(value) && this.isMethod(name, value) ? this.method(value, name) : value;
  }

  /** A function in a data property is a method. One from a getter is data, unless a shared instance has just bound it. */
  private isMethod(name: Name, value: Method): boolean {
    const { access } = this.root(name).source;
    if (access === "field") return true;
    return access === "accessor" && this.anchor !== undefined && isBoundWhenRead(this.host, name, value);
  }

  set(name: Name, source: unknown): void {
    const isAllowed = this.options.strict === false || this.answersTo(name);
    if (name === "__proto__" || !isAllowed) this.failUnknown(name);
    if (source === undefined && this.declared(name)?.reset !== undefined) return this.reset(name);
    if (source === undefined && !this.answersTo(name)) this.addUndefined(name);
    assignProperty(this.root(name), source);
  }

  /** A missing name reads as undefined already, so an assignment would find nothing to write. */
  private addUndefined(name: Name): void {
    deliverWaiting(this.host);
    if (this.has(name)) return;
    const root = this.root(name);
    root.assertWritable(root);
    root.changeBy(() => root.source.set!(undefined));
  }

  /** Calls the declared `reset`, or else deletes the property from the host. */
  reset(name: Name): void {
    const { host } = this;
    deliverWaiting(host);
    if (!this.has(name)) return;
    const root = this.root(name);
    if (root.disposed) root.assertWritable(root);
    const declared = this.declared(name);
    if (declared?.reset !== undefined) {
      return root.changeBy(() => this.changeHost(root.source, () => declared.reset!(host)));
    }
    const canBeDeleted = declared === undefined && Object.getOwnPropertyDescriptor(host, name)?.configurable;
    if (!canBeDeleted) {
      fail("READ_ONLY", root.place(), "cannot be deleted. Assign it, or declare `reset` for it.");
    }
    root.changeBy(() => this.changeHost(root.source, () => Reflect.deleteProperty(host, name)));
    this.roots.release(name);
  }

  /** Runs a setter of the host for the property `source`, and has the observed properties compared again. */
  changeHost(source: Source, setter: () => unknown): unknown {
    const { host } = this;
    const name = source.place[1] as Name;
    const hadName = this.namesRoot !== undefined && Object.hasOwn(host, name);
    try {
      return editBySetter(this, source, setter);
    } finally {
      hostCodeRan(host, source);
      if (this.namesRoot !== undefined && hadName !== Object.hasOwn(host, name)) this.namesRoot.invalidate();
    }
  }

  // Methods

  private method(method: Method, name: Name): object {
    this.methods ??= new WeakMap();
    return getOrCreate(this.pairs.get(name)?.standIns ?? this.methods, method, () =>
      methodProxy(method, (self, args) => this.call(method, name, self, args)),
    );
  }

  /** Runs a method on the host itself, with plain arguments, unless the call names the place of a pair. */
  private call(method: Method, name: Name, self: unknown, args: unknown[]): unknown {
    const owner = wrapperOf(self) ?? this;
    const receiver = hostOf(self) ?? self ?? this.host;
    const pair = owner.pairs.get(name);
    if (receiver === owner.host && pair?.isPlace(args)) return readProperty(pair.root(args));
    const plain = args.map((arg) => plainArgument(arg, owner.anchor));
    // The method may read or change any property.
    deliverWaiting(owner.host);
    try {
      return editByMethod(owner, name, () => runHostCode(() => method.apply(receiver, plain)));
    } finally {
      hostCodeRan(owner.host, undefined);
      for (const { relay } of owner.pairs.values()) relay.suspect();
      observer?.settle();
    }
  }

  /** Ends every subscription. From now on a property is disposed of as it is first used. */
  dispose(): void {
    this.isDisposed = true;
    const roots = this.allRoots();
    if (this.anchor?.lonePlace !== undefined) roots.push(this.anchor.lonePlace);
    try {
      for (const root of roots) root.deliverNow();
    } finally {
      for (const root of roots) root.dispose();
    }
  }
}
