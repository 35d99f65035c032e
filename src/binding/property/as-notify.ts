import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { type Disposer, disposer } from "../disposer.js";
import { Effect } from "../graph/effect.js";
import { writers } from "../graph/scheduler.js";

// A `Property` as the NOTIFY of a host. Its listeners would be too late for that: they run after a batch, and last.

const writeListeners = new WeakMap<HostRoot, Set<() => void>>();

/** These listeners hear of each write to `root` as it is made, so that the writer reads the new value from the host. */
function listenToWrites(root: HostRoot): Set<() => void> {
  const listeners = new Set<() => void>();
  root.addWriteListener(() => {
    for (const changed of listeners) changed();
    return () => {};
  });
  return listeners;
}

/** Calls `changed` for each write to `root`, and whenever what `watch` reads has changed in another way. */
export function connectAsNotify(root: HostRoot, watch: () => unknown, changed: () => void): Disposer {
  const listeners = getOrCreate(writeListeners, root, listenToWrites);
  const effect = new Effect({ queue: writers, read: watch, act: changed, onError: changed });
  try {
    effect.evaluate();
  } catch {
    // The binding has failed. The host's getter meets that error, and the effect hears when it is mended.
  }
  listeners.add(changed);
  return disposer(() => {
    listeners.delete(changed);
    effect.stop();
  });
}
