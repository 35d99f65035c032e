import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { createFinalizer, type Weak, weakly } from "../../reference/support/weak.js";

const collected = /* @__PURE__ */ createFinalizer<PlaceTable>((table) => table.prune());

/**
 * The roots of one pair, in a tree with a level for each key. There may be any number of keys, so a root is held
 * weakly, and its branch goes when it has been collected.
 */
export class PlaceTable {
  private root: Weak<HostRoot> | undefined = undefined;
  private branches: Map<unknown, PlaceTable> | undefined = undefined;

  constructor(
    private readonly parent?: PlaceTable,
    private readonly key?: unknown,
  ) {}

  /** The table of the place that `keys` name. */
  at(keys: readonly unknown[]): PlaceTable {
    return keys.reduce<PlaceTable>((table, key) => {
      table.branches ??= new Map();
      return getOrCreate(table.branches, key, () => new PlaceTable(table, key));
    }, this);
  }

  get(): HostRoot | undefined {
    return this.root?.deref();
  }

  set(root: HostRoot): void {
    this.root = weakly(root);
    collected.register(root, this);
  }

  all(): HostRoot[] {
    const root = this.get();
    return root === undefined ? [...(this.branches?.values() ?? [])].flatMap((table) => table.all()) : [root];
  }

  prune(): void {
    const { parent, key } = this;
    const isInUse = this.get() !== undefined || Boolean(this.branches?.size);
    if (isInUse || parent?.branches!.get(key) !== this) return;
    parent.branches!.delete(key);
    parent.prune();
  }
}
