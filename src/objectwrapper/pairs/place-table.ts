import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { WeakValueMap } from "../../reference/support/weak.js";

/**
 * The roots of one pair, in a tree with a level for each key. There may be any number of keys, so a table holds its
 * branches weakly. A branch lasts for as long as a root in it is used: that holds its table, and a table its parent.
 */
export class PlaceTable {
  root: HostRoot | undefined = undefined;
  private branches: WeakValueMap<unknown, PlaceTable> | undefined = undefined;

  constructor(readonly parent?: PlaceTable) {}

  /** The table of the place that `keys` name. */
  at(keys: readonly unknown[]): PlaceTable {
    return keys.reduce<PlaceTable>((table, key) => {
      table.branches ??= new WeakValueMap();
      return getOrCreate(table.branches, key, () => new PlaceTable(table));
    }, this);
  }

  setRoot(root: HostRoot): void {
    this.root = root;
    tablesInUse.set(root, this);
  }

  all(): HostRoot[] {
    return this.root === undefined ? (this.branches?.values() ?? []).flatMap((table) => table.all()) : [this.root];
  }
}

/** How a root holds its table. */
const tablesInUse = /* @__PURE__ */ new WeakMap<HostRoot, PlaceTable>();
