import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { WriterIndex } from "../property/writer-index.js";

/** The members of one chain that have a binding. Writing to one would end its binding, so they are left alone. */
export class BoundMembers {
  private readonly keys = new Map<ReferenceObject | undefined, Set<unknown>>();

  constructor(root: ChainRoot) {
    if (!(root instanceof HostRoot)) return;
    const index = WriterIndex.ifAny(root);
    if (index === undefined) return;
    // A write that is waiting in a batch may be about to end a binding.
    if (index.all().length > 0) root.deliverNow();
    for (const { node, key } of index.all()) getOrCreate(this.keys, node, () => new Set()).add(key);
  }

  has(node: ReferenceObject, key: unknown): boolean {
    return this.keys.get(node)?.has(key) === true;
  }
}
