import type { ChainRoot } from "./chain-root.js";
import type { ReferenceObject } from "./reference-object.js";

/** Runs `operation` on what was read from the host last. The getter is called only if something is known to have changed. */
export const pinned = <R>(root: ChainRoot, operation: () => R): R => {
  root.pins++;
  try {
    return operation();
  } finally {
    root.pins--;
  }
};

/** Runs a read-only operation, with all its callbacks, on one read of the host. */
export const onOneRead = <R>(node: ReferenceObject, operation: () => R): R => {
  node.current();
  return pinned(node.root, operation);
};
