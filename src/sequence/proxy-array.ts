import { fail } from "../reference/diagnostics/errors.js";
import type { ChainRoot } from "../reference/root/chain-root.js";
import { isFunction, type Name } from "../reference/support/guards.js";
import { deliverWaiting } from "../reference/write/batch.js";
import { callBuiltIn, type OwnMethods } from "../valuetype/kinds/method.js";
import { descriptorOf, getProperty, isObserved } from "../valuetype/reflection.js";
import { callInPlace } from "../valuetype/subclasses/own-methods.js";

// An array that is itself a Proxy, as those of mongoose are. It cannot be copied, so its own methods run on the host's
// object. Any other edit is made to a plain copy, which the setter is sure to notice.

/** The methods that such an array is most likely to override. There is no other way to tell that it is a Proxy. */
const TELLTALES = ["push", "splice", "includes", "indexOf"];

/** For each plain copy that is being edited: the Proxy that it was made from, and for which write. */
const origins = /* @__PURE__ */ new WeakMap<unknown[], { readonly proxy: unknown[]; readonly write: unknown }>();

function hasOwnMethod(list: unknown[], name: Name): boolean {
  const method = getProperty(list, name);
  if (!isFunction(method) || method === getProperty(Array.prototype, name)) return false;
  const described = descriptorOf(list, name);
  if (described === undefined) return !(name in Object.prototype);
  return method !== described.value && !isObserved(list);
}

export function overridesMethods(list: unknown[]): boolean {
  return TELLTALES.some((name) => hasOwnMethod(list, name));
}

/** `copy` stands in for `list` until the write of `owner` has been delivered. */
export function noteCopyOfProxy(copy: unknown[], list: unknown[], owner: ChainRoot): void {
  const proxy = overridesMethods(list) ? list : proxyBehind(list, owner);
  if (proxy !== undefined) origins.set(copy, { proxy, write: owner.write });
}

function proxyBehind(list: unknown[], root: ChainRoot): unknown[] | undefined {
  const origin = origins.get(list);
  return origin?.write === root.write ? origin?.proxy : undefined;
}

export const proxyMethods: OwnMethods<unknown[]> = {
  has: (list, name) => hasOwnMethod(proxyBehind(list.value, list.root) ?? list.value, name),
  call(list, args, name) {
    const { root } = list;
    // The host makes its own array again out of an edited copy, so the copy has to reach it first.
    if (!root.isInUpdate()) deliverWaiting(root.source.host);
    const value = list.current();
    // Given its own array back, mongoose would save all of it, and not the one operation.
    const tellsItsOwner = true;
    if (hasOwnMethod(value, name)) return callInPlace(list, args, name, tellsItsOwner);
    const native = getProperty(value, name);
    if (isFunction(native)) return callBuiltIn(list, args, name, native);
    fail(
      "READ_ONLY",
      list.place(name),
      "is a method of the host's own list, which an edit has replaced with a plain copy. Call it before other edits.",
    );
  },
};
