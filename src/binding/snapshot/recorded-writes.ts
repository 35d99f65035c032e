import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { type Recorder, setRecorder } from "../../reference/write/recorder.js";

// Who hears of which writes, with the record of their edits. The owner of a write is its root, or that root's wrapper.

export type WriteListener = Pick<Recorder, "beforeSetter">;

const listeners = /* @__PURE__ */ new WeakMap<object, Set<WriteListener>>();

function listenersOf(owner: object | undefined): Set<WriteListener> | undefined {
  return owner === undefined ? undefined : listeners.get(owner);
}

const recorder: Recorder = {
  watches: (root: HostRoot) => Boolean(listenersOf(root)?.size || listenersOf(root.source.owner)?.size),
  beforeSetter(root, write) {
    if (!this.watches(root)) return undefined;
    const interested = [...(listenersOf(root) ?? []), ...(listenersOf(root.source.owner) ?? [])];
    const endings = interested.map((listener) => listener.beforeSetter(root, write));
    return () => endings.forEach((end) => end?.());
  },
};

/** Returns the way to stop. */
export function listenToWrites(owner: object, listener: WriteListener): () => void {
  setRecorder(recorder);
  const ofOwner = getOrCreate(listeners, owner, () => new Set());
  ofOwner.add(listener);
  return () => void ofOwner.delete(listener);
}
