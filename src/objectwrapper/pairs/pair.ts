import { formatCall } from "../../reference/diagnostics/format.js";
import type { Rules } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { isFunction, type Method, type Name } from "../../reference/support/guards.js";
import { findConnect } from "../notify/notify.js";
import type { AnyPropertyOptions } from "../options.js";
import { type Owner, sourceOf } from "../source.js";
import { type AnyPairOptions, assertPairFits, namesPlace, setterOf, settingsOf } from "./pair-options.js";
import { PlaceTable } from "./place-table.js";
import { Relay } from "./relay.js";

type Methods = Record<string, Method>;

/** The getter `name` and its setter at one place, as the `get` and `set` of a declared property. */
export function accessorsOf(name: string, settings: AnyPairOptions, keys: readonly unknown[]): AnyPropertyOptions {
  const set = setterOf(name, settings)!;
  return {
    get: (host) => (host as Methods)[name]!(...keys),
    set: (host, value) => (isFunction(set) ? set(host, ...keys, value) : (host as Methods)[set]!(...keys, value)),
  };
}

/** A getter method of one wrapped host, with its setter. Each place is a property that is named after its call. */
export class Pair {
  /** The stand-ins for the getter. The same function may have another name too, under which it is not paired. */
  readonly standIns: WeakMap<Method, object> = new WeakMap();
  readonly relay: Relay = new Relay();
  readonly places: PlaceTable = new PlaceTable();

  constructor(
    private readonly owner: Owner,
    private readonly name: string,
    private readonly settings: AnyPairOptions,
    private readonly rules: Rules,
  ) {
    assertPairFits(owner.host, name, settings);
  }

  isPlace(args: readonly unknown[]): boolean {
    return namesPlace(this.settings, args);
  }

  root(keys: readonly unknown[]): HostRoot {
    const { isDisposed } = this.owner;
    const table = this.places.at(keys);
    // After `dispose` of just a reference, the wrapper starts a new chain for the place.
    if (table.root?.disposed === isDisposed) return table.root;
    const root = this.createRoot(keys);
    table.setRoot(root);
    if (isDisposed) root.dispose();
    return root;
  }

  private createRoot(keys: readonly unknown[]): HostRoot {
    const { owner, name, settings, relay } = this;
    const { notify = owner.options.notify, type } = settings;
    const { get, set } = accessorsOf(name, settings, keys);
    const connect = findConnect(owner.host, name, notify, [owner.label, name]);
    const subscribe = (changed: () => void): unknown =>
      keys.length === 0 ? connect!(changed) : relay.join(root.flag, changed, connect!);
    const property: AnyPropertyOptions = {
      get(host) {
        relay.noteRead(root.flag);
        return get!(host);
      },
      set,
      notify: connect === undefined ? notify : subscribe,
    };
    const source = sourceOf(owner, formatCall(name, keys), this.rules, property);
    // Not a copy, because its own setter refers to this very source.
    Object.assign(source, { reopen: () => this.root(keys) });
    const root: HostRoot = new HostRoot(source, type, owner.options.semantics);
    return root;
  }
}

const NO_PAIRS: ReadonlyMap<Name, Pair> = /* @__PURE__ */ new Map();

/** The pairs that the options of a wrapper declare, by the names of their getters. */
export function pairsOf(owner: Owner, rules: Rules): ReadonlyMap<Name, Pair> {
  if (owner.options.pairs === undefined) return NO_PAIRS;
  const entries = settingsOf(owner.options.pairs);
  return new Map(entries.map(([name, settings]) => [name, new Pair(owner, name, settings, rules)]));
}
