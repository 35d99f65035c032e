import { observer } from "../../reference/observer.js";
import type { Source } from "../../reference/root/chain-root.js";
import { weakly } from "../../reference/support/weak.js";
import { knownOf, recordOf } from "./records.js";

// An edit to an instance in a data property runs no code of the holder, whose getters may still compute from it.

export function noteHolder(instance: object, source: Source): void {
  const record = recordOf(instance);
  if (record.holder?.deref() !== source) record.holder = weakly(source);
}

/** `instance` may have changed. Has the observed getters of whatever holds it compared again. */
export function suspectHolders(instance: object): void {
  if (observer === undefined || knownOf(instance) === undefined) return;
  // A set, because instances may hold one another.
  const held = new Set([instance]);
  for (const object of held) {
    const source = knownOf(object)?.holder?.deref();
    if (source === undefined) return;
    observer.hostCodeRan(source.host, source);
    held.add(source.host);
  }
}
