import type { Property } from "../binding/property/property.js";
import { WriterIndex } from "../binding/property/writer-index.js";
import { listenToWrites, type WriteListener } from "../binding/snapshot/recorded-writes.js";
import { liveTarget } from "../binding/tracking/original.js";
import { wrapperOf } from "../objectwrapper/wrapper.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import type { HostRoot } from "../reference/root/host-root.js";
import { nodeOf } from "../reference/state.js";
import { deliverWaiting } from "../reference/write/batch.js";

// Which writes go to which history.

/** What a history was made for. */
export interface Scope {
  /** A wrapper, for all the properties that it has or comes to have. Otherwise the root of one property. */
  readonly owner: { readonly host: object };
  /** There if only a part of that property counts. */
  readonly node?: ReferenceObject | undefined;
}

export function scopeOf(target: object): Scope {
  const wrapper = wrapperOf(target);
  if (wrapper !== undefined) return { owner: wrapper };
  const node = nodeOf(liveTarget(target));
  if (node === undefined) return { owner: (target as Property<unknown>).chain() };
  const root = node.root.hostRoot() as HostRoot;
  return { owner: root, node: node === root.top() ? undefined : node };
}

function isByBinding(root: HostRoot): boolean {
  const writers = WriterIndex.ifAny(root)?.all() ?? [];
  return writers.some((writer) => writer.isDelivering);
}

/** Returns the way to stop. */
export function startRecording({ owner }: Scope, listener: WriteListener): () => void {
  // What was written earlier in this batch is not part of the history.
  deliverWaiting(owner.host);
  return listenToWrites(owner, {
    beforeSetter: (root, write) => (isByBinding(root) ? undefined : listener.beforeSetter(root, write)),
  });
}
