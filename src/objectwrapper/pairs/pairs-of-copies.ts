import { formatCall } from "../../reference/diagnostics/format.js";
import { proxyOf, readProperty } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { Source } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import type { Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { classOptionsOf } from "../class-options.js";
import { type AnyPairOptions, namesPlace, settingsOf } from "./pair-options.js";
import { accessorsOf } from "./pair.js";
import { PlaceTable } from "./place-table.js";

// An instance of a declared class of hosts is a copy if its getter makes it anew. It then has a reference in place of a
// wrapper. Its pairs call their methods on that reference, so an edit goes on to the setter above.

const places = /* @__PURE__ */ new WeakMap<ReferenceObject, PlaceTable>();

/** What the user gets from the method `name` of the copy `node`. `call` runs it, with `args`. */
export function resultOfMethod(node: ReferenceObject, name: Name, args: unknown[], call: () => unknown): unknown {
  const { pairs } = classOptionsOf(node.value);
  const settings = pairs && settingsOf(pairs).find(([getter]) => getter === name)?.[1];
  if (settings === undefined || !namesPlace(settings, args)) return call();
  const table = getOrCreate(places, node, () => new PlaceTable()).at([name, ...args]);
  if (table.root?.disposed !== false) {
    table.setRoot(new HostRoot(sourceOfPlace(node, name as string, settings, args, call), settings.type));
  }
  return readProperty(table.root!);
}

function sourceOfPlace(
  node: ReferenceObject,
  name: string,
  settings: AnyPairOptions,
  keys: unknown[],
  get: () => unknown,
): Source {
  const { rules, onWarning } = node.root.source;
  const { set } = accessorsOf(name, settings, keys);
  return {
    host: node,
    place: node.place(formatCall(name, keys)),
    get,
    set: (value) => set!(proxyOf(node), value),
    access: "declared",
    // The setter above waits for the end of a batch in its stead, and the NOTIFY above serves it.
    canWait: () => false,
    expectsInvalidate: true,
    onWarning,
    rules,
  };
}
