import { observer } from "../../reference/observer.js";
import type { Rules, Source } from "../../reference/root/chain-root.js";
import type { Name } from "../../reference/support/guards.js";
import { CallWatch } from "../../valuetype/appearance/call-watch.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { nativeMemory } from "../../valuetype/native/native-memory.js";
import { suspectHolders } from "./field-holders.js";
import type { Anchored } from "./instance-wrapper.js";
import { knownOf } from "./records.js";
import { claimScratchObjects } from "./scratch/claims.js";
import { givesHiddenState } from "./survey.js";
import { treatmentOf } from "./treatment.js";

// All that is guessed about instances of undeclared classes is in this folder, and this file is the only way in.
// Declaring a class with `defineValueType` or `defineHost` ends the guessing, and its costs. The guesses, in order:
//
// 1. Does the getter make the instance anew, or share it? A second read tells, so a getter that copies is called twice
//    for each read, and once more for each new class (survey.ts). A fresh instance is a value, and needs nothing more.
// 2. Does a shared one act on its own changes? Its shape tells, at one look for each class and instance. If it does, it
//    is a host. If it has only plain fields, an edit sets each property that holds it (treatment.ts, places-anchor.ts).
// 3. Is it a scratch object, which a getter refills? What a declared `get` gives may be, unless it has been seen in a
//    list. Otherwise it shows when a getter changes it, which takes a copy of its fields, and up to two trial reads
//    when two getters give it. A scratch object costs a read before each use (scratch/).
// 4. Did a method change it? All that it shows is compared, which costs its size for each call, until a batch has
//    a write waiting anyway. Declared classes without `equals` share this, so it is in valuetype/appearance.
// 5. Did the setter keep a copy in its place? A read after each write tells (sighting.ts, kept-copies.ts).
//
// What has been found out is kept in records.ts.

export type { Anchor } from "./anchor.js";
export { noteAssigned, wrapperForInstance, type WrapperMaker } from "./instance-wrapper.js";
export { assignProperty, plainArgument } from "./scratch/arguments.js";

/** What chains ask about the instances in their values. */
export const instanceRules: Pick<Rules, "received" | "isFresh" | "hasHiddenState"> = {
  received(root, value) {
    claimScratchObjects(root, value);
    nativeMemory?.receive(root, value);
  },
  isFresh: (instance, holder, key) => treatmentOf(instance, undefined, holder, key) === "fresh",
  hasHiddenState: givesHiddenState,
};

/** Runs a setter of a wrapped host. If that is a shared instance, the setter above it follows. */
export function editBySetter({ anchor }: Anchored, source: Source, setter: () => unknown): unknown {
  if (anchor === undefined) return setter();
  let result: unknown;
  const change = (): boolean => {
    result = setter();
    return true;
  };
  anchor.edit(change, source.access === "field" ? (source.place[1] as Name) : undefined);
  return result;
}

/** Runs the method `name` of a wrapped host. If that changes a shared instance, the setter above it follows. */
export function editByMethod({ anchor, host }: Anchored, name: Name, method: () => unknown): unknown {
  if (anchor === undefined) return method();
  let result: unknown;
  anchor.edit((isDue) => {
    const watch = isDue ? undefined : new CallWatch(kindOf, host);
    result = method();
    return watch?.hasWritten(name, result) ?? true;
  });
  return result;
}

/** `written` has been set on `host`, or else a method of it has run. Has what may depend on that compared again. */
export function hostCodeRan(host: object, written: Source | undefined): void {
  // Another wrapper of the instance has a root of its own for this very field.
  observer?.hostCodeRan(host, knownOf(host)?.firstOwnWrapper === undefined ? written : undefined);
  suspectHolders(host);
}
