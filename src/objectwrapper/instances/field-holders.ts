import { observer } from "../../reference/observer.js";
import type { Source } from "../../reference/root/chain-root.js";
import { type Weak, weakly } from "../../reference/support/weak.js";

// An edit to an instance in a data property runs no code of the holder, whose getters may still compute from it.

/** Instances may hold one another, and an edit to a linked list must not cost its length. */
const MAX_DEPTH = 8;

/** For each instance, the data property that it was last read from. */
const holders = /* @__PURE__ */ new WeakMap<object, Weak<Source>>();

export function noteHolder(instance: object, source: Source): void {
  if (holders.get(instance)?.deref() !== source) holders.set(instance, weakly(source));
}

/** `instance` may have changed. Has the observed getters of whatever holds it compared again. */
export function suspectHolders(instance: object): void {
  if (observer === undefined) return;
  let source = holders.get(instance)?.deref();
  for (let depth = 0; source !== undefined && depth < MAX_DEPTH; depth++) {
    observer.hostCodeRan(source.host, source);
    source = holders.get(source.host)?.deref();
  }
}
