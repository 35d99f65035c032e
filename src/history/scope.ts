import { Property } from "../binding/property/property.js";
import { WriterIndex } from "../binding/property/writer-index.js";
import { liveTarget } from "../binding/tracking/original.js";
import { wrapperOf } from "../objectwrapper/wrapper.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import type { HostRoot } from "../reference/root/host-root.js";
import { nodeOf } from "../reference/state.js";
import { getOrCreate } from "../reference/support/tables.js";
import { deliverWaiting } from "../reference/write/batch.js";
import type { PendingWrite } from "../reference/write/pending-write.js";
import { type Recorder, setRecorder } from "../reference/write/recorder.js";

// Which writes go to which history.

/** What a history was made for. */
export interface Scope {
  /** A wrapper, for all the properties that it has or comes to have. Otherwise the root of one property. */
  readonly owner: { readonly host: object };
  /** There if only a part of that property counts. */
  readonly node?: ReferenceObject | undefined;
}

type Listener = Pick<Recorder, "beforeSetter">;

export function scopeOf(target: object): Scope {
  if (target instanceof Property) return { owner: target.chain() };
  const wrapper = wrapperOf(target);
  if (wrapper !== undefined) return { owner: wrapper };
  const node = nodeOf(liveTarget(target))!;
  const root = node.root.hostRoot() as HostRoot;
  return { owner: root, node: node === root.top() ? undefined : node };
}

/** By the owner of their scope. */
const listeners = new WeakMap<object, Set<Listener>>();

function listenersOf(root: HostRoot): Listener[] {
  const { owner } = root.source;
  return [...(listeners.get(root) ?? []), ...((owner && listeners.get(owner)) ?? [])];
}

function isByBinding(root: HostRoot): boolean {
  const writers = WriterIndex.ifAny(root)?.all() ?? [];
  return writers.some((writer) => writer.isDelivering);
}

const recorder: Recorder = {
  watches: (root) => listenersOf(root).length > 0,
  beforeSetter(root: HostRoot, write: PendingWrite) {
    const interested = listenersOf(root);
    if (interested.length === 0 || isByBinding(root)) return undefined;
    const endings = interested.map((listener) => listener.beforeSetter(root, write));
    return () => endings.forEach((end) => end?.());
  },
};

export function startRecording({ owner }: Scope, listener: Listener): void {
  // What was written earlier in this batch is not part of the history.
  deliverWaiting(owner.host);
  setRecorder(recorder);
  getOrCreate(listeners, owner, () => new Set()).add(listener);
}

export function stopRecording({ owner }: Scope, listener: Listener): void {
  listeners.get(owner)!.delete(listener);
}
