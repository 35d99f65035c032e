import { failUnknown } from "../../reference/diagnostics/errors.js";
import type { Kind } from "../../reference/kind.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { isFunction, type Name } from "../../reference/support/guards.js";
import { getProperty } from "../reflection.js";
import { copyProperties } from "./descriptors.js";
import { getMember } from "./method.js";

function refuseProperty(node: ReferenceObject, name: Name): never {
  failUnknown(node.place(name), `a property of a ${node.kind.family}. Use its methods`);
}

/** What a kind with methods does unless it says otherwise: its parts are its properties, and cannot be assigned. */
export const objectTraps: Pick<Kind, "keyedBy" | "keys" | "has" | "getPart" | "setPart" | "get" | "set" | "delete"> = {
  keyedBy: "key",
  keys: (value) => Object.keys(value),
  has: (value, key) => Reflect.has(value, key as PropertyKey),
  getPart: getProperty,
  setPart: (copy, key, part) => Reflect.set(copy, key as PropertyKey, part),
  get: getMember,
  set: refuseProperty,
  delete: refuseProperty,
};

/** Copies a Date, a Map or a Set. A copy for a chain to edit keeps any fields that it has been given. */
export function copyBuiltIn<T extends object>(value: T, owner?: ChainRoot): T {
  // The constructor is that of the value's own realm.
  const copy = new (value.constructor as new (source: T) => T)(value);
  if (owner === undefined) return copy;
  // A library that freezes a collection does so by giving it methods that throw.
  const fields = Reflect.ownKeys(value).filter((key) => !isFunction(getProperty(value, key)));
  return copyProperties(copy, value, fields);
}
