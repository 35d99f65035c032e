import { formatCall } from "../../reference/diagnostics/format.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { Source } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import type { Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { type ChangeDetector, runOnCopy } from "../../valuetype/kinds/method.js";
import { classOptionsOf } from "../class-options.js";
import { type AnyPairOptions, assertPairFits, namesPlace, settingsOf } from "./pair-options.js";
import { accessorsOf } from "./pair.js";
import { PlaceTable } from "./place-table.js";

// An instance of a class with pairs is a copy if its getter makes it anew, or if it is declared a value. It then has a
// reference in place of a wrapper. Its pairs work on that reference, so an edit goes on to the setter above.

const places = /* @__PURE__ */ new WeakMap<ReferenceObject, PlaceTable>();

// The pair says which call is a write, so the copy need not be watched.
const neverChanged: ChangeDetector = () => () => false;
const alwaysChanged: ChangeDetector = () => () => true;

/** The place that `args` name, if the method `name` of the copy `node` is a paired getter. */
export function pairedPlace(node: ReferenceObject, name: Name, args: unknown[]): HostRoot | undefined {
  const { pairs } = classOptionsOf(node.value);
  const settings = pairs && settingsOf(pairs).find(([getter]) => getter === name)?.[1];
  if (settings === undefined || !namesPlace(settings, args)) return undefined;
  const table = getOrCreate(places, node, () => new PlaceTable()).at([name, ...args]);
  if (table.root === undefined || table.root.disposed) {
    assertPairFits(node.value, name as string, settings);
    table.setRoot(new HostRoot(sourceOfPlace(node, name as string, settings, args), settings.type));
  }
  return table.root;
}

function sourceOfPlace(node: ReferenceObject, name: string, settings: AnyPairOptions, keys: unknown[]): Source {
  const { rules, onWarning } = node.root.source;
  const { get, set } = accessorsOf(name, settings, keys);
  return {
    host: node,
    place: node.place(formatCall(name, keys)),
    get: () => runOnCopy(node, get!, neverChanged),
    set: (value) => runOnCopy(node, (copy) => void set!(copy, value), alwaysChanged),
    access: "declared",
    // The setter above waits for the end of a batch in its stead, and the NOTIFY above serves it.
    canWait: () => false,
    expectsInvalidate: true,
    onWarning,
    rules,
  };
}
