import type { AnyOptions } from "./options.js";

// The options that `defineHost` has declared, which are the defaults for every wrapper of an instance.

/** Gives the options of one class, on top of those that it inherits. The same ones in give the same object out. */
type Extend = (inherited: AnyOptions) => AnyOptions;

const byPrototype = /* @__PURE__ */ new WeakMap<object, Extend>();

const NO_OPTIONS: AnyOptions = {};

export function declareOptions(prototype: object, own: AnyOptions): void {
  let last: { readonly inherited: AnyOptions; readonly merged: AnyOptions } | undefined;
  byPrototype.set(prototype, (inherited) => {
    if (last?.inherited !== inherited) last = { inherited, merged: mergeOptions(inherited, own) };
    return last.merged;
  });
}

/** The options of the classes of `host`. They are the same object until one of those classes is declared anew. */
export function classOptionsOf(host: object): AnyOptions {
  const prototype = Object.getPrototypeOf(host);
  if (prototype === null) return NO_OPTIONS;
  const inherited = classOptionsOf(prototype);
  return byPrototype.get(prototype)?.(inherited) ?? inherited;
}

/** What a wrapper of `host` works with, if `wrap` is given `options`. */
export function withClassOptions(host: object, options: AnyOptions): AnyOptions {
  const defaults = classOptionsOf(host);
  return defaults === NO_OPTIONS ? options : mergeOptions(defaults, options);
}

function mergeOptions(far: AnyOptions, near: AnyOptions): AnyOptions {
  return {
    ...far,
    ...without(near),
    // A name is a property or a pair, and the nearer entry says which.
    properties: { ...without(far.properties, near.pairs), ...without(near.properties) },
    pairs: { ...without(far.pairs, near.properties), ...without(near.pairs) },
  };
}

/** The entries of `table` that are not undefined, and whose names are not in `taken`. */
function without<Table extends object>(table: Table | undefined, taken: object = {}): Table {
  const entries = Object.entries(table ?? {});
  return Object.fromEntries(entries.filter(([name, it]) => it !== undefined && !Object.hasOwn(taken, name))) as Table;
}
