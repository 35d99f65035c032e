import { observer } from "../../reference/observer.js";
import type { Rules, Source } from "../../reference/root/chain-root.js";
import type { Name } from "../../reference/support/guards.js";
import { watchCall } from "../../valuetype/classes/visible-state.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { receiveNatives } from "../../valuetype/native/ledger.js";
import { suspectHolders } from "./field-holders.js";
import { type Anchored, hasOwnWrappers } from "./instance-wrapper.js";
import { claimScratchObjects } from "./scratch/claims.js";
import { givesHiddenState } from "./survey.js";
import { treatmentOf } from "./treatment.js";

// All that is guessed about instances of undeclared classes is in this folder, and this file is the only way in.

export type { Anchor } from "./anchor.js";
export { wrapperForInstance, type WrapperMaker } from "./instance-wrapper.js";
export { assignProperty, plainArgument } from "./scratch/arguments.js";

/** What chains ask about the instances in their values. */
export const instanceRules: Pick<Rules, "received" | "isFresh" | "hasHiddenState"> = {
  received(root, value) {
    claimScratchObjects(root, value);
    receiveNatives(root, value);
  },
  isFresh: (instance, holder, key) => treatmentOf(instance, undefined, holder, key) === "fresh",
  hasHiddenState: givesHiddenState,
};

/** Runs a setter of a wrapped host. If that is a shared instance, the setter above it follows. */
export function editBySetter({ anchor }: Anchored, setter: () => unknown): unknown {
  if (anchor === undefined) return setter();
  let result: unknown;
  anchor.edit(() => {
    result = setter();
    return true;
  });
  return result;
}

/** Runs the method `name` of a wrapped host. If that changes a shared instance, the setter above it follows. */
export function editByMethod({ anchor, host }: Anchored, name: Name, method: () => unknown): unknown {
  if (anchor === undefined) return method();
  let result: unknown;
  anchor.edit(() => {
    const hasChanged = watchCall(kindOf, host, name);
    result = method();
    return hasChanged(result);
  });
  return result;
}

/** `written` has been set on `host`, or else a method of it has run. Has what may depend on that compared again. */
export function hostCodeRan(host: object, written: Source | undefined): void {
  // Another wrapper of the instance has a root of its own for this very field.
  observer?.hostCodeRan(host, hasOwnWrappers(host) ? undefined : written);
  suspectHolders(host);
}
