import { fail, failUnknown } from "../../reference/diagnostics/errors.js";
import type { KindOf } from "../../reference/kind.js";
import { readPart, readProperty } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { isFunction, isObject, type Method, type Name } from "../../reference/support/guards.js";
import { assignPart } from "../../reference/values/assignment.js";
import { unchanged } from "../../reference/values/compare.js";
import { Copier } from "../../reference/values/copy.js";
import { CallWatch } from "../appearance/call-watch.js";
import { isAddressField } from "../appearance/plainness.js";
import { writableNames } from "../appearance/visible-state.js";
import { defineField } from "../kinds/descriptors.js";
import { callOnCopy, type ChangeDetector, createMethod, type KindWithMethods, methodOf } from "../kinds/method.js";
import { objectTraps } from "../kinds/object.js";
import { isFreed } from "../native/handles.js";
import { nativeMemory } from "../native/native-memory.js";
import { className, descriptorOf, getProperty, propertyNames } from "../reflection.js";

/** Calls a method of an instance that is a value. Without `detect`, the kind's own comparison says if it changed. */
export function callOnInstance(node: ReferenceObject, args: unknown[], name: Name, detect?: ChangeDetector): unknown {
  const place = node.root.source.rules.pairedPlace(node, name, args);
  if (place !== undefined) return readProperty(place);
  return callOnCopy(node, args, name, (copy) => {
    const original = node.root.targetOf(node).value;
    const hasChanged = detect?.(copy) ?? (() => !unchanged(node.root.kindOf, original, copy, node.type));
    return (result) => {
      if (isFreed(copy)) fail("READ_ONLY", node.place(name), "frees its object. Call it on a copy from detach().");
      return hasChanged(result);
    };
  });
}

/** Whether `member`, just read as `name`, is a method that an accessor or a Proxy binds to `instance` when it is read. */
export function isBoundWhenRead(instance: object, name: Name, member: unknown): member is Method {
  if (!isFunction(member) || name in Object.prototype) return false;
  // An accessor may bind once, and put the result in its own place.
  return descriptorOf(instance, name)?.value === member || getProperty(instance, name) !== member;
}

/** An instance that is a Proxy itself may have properties that no descriptor shows. */
function hasProperty(instance: object, name: Name): boolean {
  if (name === "constructor") return false;
  if (descriptorOf(instance, name) !== undefined) return true;
  return !(name in Object.prototype) && (name in instance || getProperty(instance, name) !== undefined);
}

/** What declared and undeclared classes have in common when their instances are values. */
export const instanceTraps: Omit<KindWithMethods, "copy" | "compare"> = {
  ...objectTraps,
  family: "fields",
  keys: (instance) => Object.keys(instance).filter((name) => !isAddressField(instance, name)),
  getPart(instance, key, owner) {
    const part = getProperty(instance, key);
    if (owner !== undefined) nativeMemory?.adoptIfFresh(owner, part, instance, key);
    return part;
  },
  setPart(copy, key, part) {
    if (Reflect.set(copy, key as PropertyKey, part)) return true;
    // A part with no setter, such as the `searchParams` of a URL, may have been edited where it is.
    return isObject(part) && getProperty(copy, key) === part;
  },
  leaf: {
    mergeableKeys(base, ours, theirs) {
      const prototype = Object.getPrototypeOf(ours);
      const isOneClass = Object.getPrototypeOf(base) === prototype && Object.getPrototypeOf(theirs) === prototype;
      // An optional field may be on one side only.
      return isOneClass ? [...new Set([...writableNames(ours), ...writableNames(theirs)])] : [];
    },
  },
  get(node, name) {
    const method = methodOf(node, name);
    if (method !== undefined) return method;
    const part = readPart(node, name);
    return isBoundWhenRead(node.value, name, part) ? createMethod(node, name, part) : part;
  },
  set(node, name, source) {
    if (!hasProperty(node.value, name)) {
      failUnknown(node.place(name), `a field of ${className(node.value)}`, propertyNames(node.value));
    }
    assignPart(node, name, source);
  },
  delete: (node, name) =>
    fail("READ_ONLY", node.place(name), "is a field of a class, and cannot be deleted. Assign it."),
  invoke(node, args, name) {
    const { kindOf, source } = node.root;
    return callOnInstance(node, args, name, (copy) => {
      const watch = new CallWatch(kindOf, copy);
      return (result) => watch.hasWritten(name, result, source.set !== undefined);
    });
  },
};

/** A copy of an instance whose state is all in its own fields. */
export function copyFields<T extends object>(kindOf: KindOf, instance: T): T {
  const copier = new Copier(kindOf, "look");
  const copy = Object.create(Object.getPrototypeOf(instance));
  for (const key of Reflect.ownKeys(instance)) {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(instance, key)!;
    defineField(copy, key, copier.copy(value), enumerable);
  }
  return copy;
}
