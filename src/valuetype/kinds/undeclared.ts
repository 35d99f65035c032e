import { fail } from "../../reference/diagnostics/errors.js";
import type { DeepCopy } from "../../reference/kind.js";
import type { ChainRoot, Holder } from "../../reference/root/chain-root.js";
import { unchanged } from "../../reference/values/compare.js";
import { Copier } from "../../reference/values/copy.js";
import { everCopied } from "../appearance/copied-classes.js";
import { mayHideState } from "../appearance/plainness.js";
import { showSameState, writableNames } from "../appearance/visible-state.js";
import { copyFields, instanceTraps } from "../classes/instance.js";
import { isSameInstance } from "../native/handles.js";
import { className, getProperty, propertyNames } from "../reflection.js";
import type { KindWithMethods } from "./method.js";

/**
 * Who may edit an instance in place. One that is not listed belongs to the chain whose getter made it.
 * `null` says that no chain may, because the user or several chains hold it.
 */
const owners = /* @__PURE__ */ new WeakMap<object, ChainRoot | null>();

function isOwnedBy(instance: object, root: ChainRoot): boolean {
  return !owners.has(instance) || owners.get(instance) === root;
}

/** Copies an instance without the help of a getter, which is safe only if all its state is in plain sight. */
function imitate(instance: object, root: ChainRoot): object {
  if (!mayHideState(instance)) return copyFields(root.kindOf, instance);
  fail(
    "TYPE_MISMATCH",
    root.place(),
    `has a ${className(instance)} that cannot be copied here, because it may hide state. Declare its class with defineValueType().`,
  );
}

/** An object of the class of `instance` that has, as plain fields, what its properties show now. */
function picture(instance: object, root: ChainRoot): object {
  const copier = new Copier(root.kindOf, "look");
  const result = Object.create(Object.getPrototypeOf(instance));
  for (const name of propertyNames(instance)) {
    try {
      const value = copier.copy(instanceTraps.getPart(instance, name, root));
      Object.defineProperty(result, name, { value, enumerable: true });
    } catch {
      // An accessor that throws in this state shows nothing.
    }
  }
  return result;
}

/** Lets a failed `update` take back what it does to `instance`. */
function restoreFieldsIfRefused(instance: object, root: ChainRoot): void {
  const before = picture(instance, root);
  root.write!.onRefused(() => {
    for (const name of writableNames(instance).filter((key) => Object.hasOwn(before, key))) {
      const part = getProperty(before, name);
      if (!unchanged(root.kindOf, getProperty(instance, name), part)) Reflect.set(instance, name, part);
    }
  });
}

function copyInstance(instance: object, owner?: ChainRoot): object {
  if (owner === undefined) return instance;
  if (!isOwnedBy(instance, owner)) return imitate(instance, owner);
  if (owner.isInUpdate()) restoreFieldsIfRefused(instance, owner);
  return instance;
}

/** How the error for a write to a field of the frozen `instance` ends. */
export function whyFrozen(instance: object): string {
  return `belongs to a frozen ${className(instance)}. To have a copy edited, declare its class with defineValueType().`;
}

function isFresh(instance: object, holder: Holder, key?: unknown): boolean {
  return holder.root.source.rules.isFresh(instance, holder, key);
}

function handOver(instance: object, from: ChainRoot | undefined, { purpose, owner }: DeepCopy): object {
  if (purpose === "look") return instance;
  if (from === undefined || !isFresh(instance, from)) {
    owners.set(instance, null);
    return instance;
  }
  // The chain gives its own instance away, and will ask the getter for another.
  const canGiveAway = isOwnedBy(instance, from) && !from.isSoleCopy();
  if (canGiveAway) from.discardValue();
  else if (purpose === "detach" || !mayHideState(instance)) return imitate(instance, from);
  const hasOneHolder = canGiveAway && from === from.hostRoot();
  owners.set(instance, hasOneHolder ? (owner ?? null) : null);
  return instance;
}

/**
 * Instances of classes that nobody declared. One is a value only if its getter gives a different one at each read.
 * Then it is a private copy already, and can be edited as it is.
 */
export const undeclaredKind: KindWithMethods = {
  ...instanceTraps,
  mayBeHost: { isValue: (instance, root, parent, key) => isFresh(instance, parent ?? root, key) },
  copy: copyInstance,
  setPart(instance, key, part, node) {
    const wasSet = instanceTraps.setPart(instance, key, part);
    if (!wasSet && node !== undefined && Object.isFrozen(instance))
      fail("READ_ONLY", node.place(key), whyFrozen(instance));
    return wasSet;
  },
  inPlace: { snapshot: picture, handOver },
  compare(a, b, comparer) {
    if (isSameInstance(a, b)) return true;
    return comparer.strictness !== "exact" && everCopied.has(Object.getPrototypeOf(a)) && showSameState(a, b, comparer);
  },
};
