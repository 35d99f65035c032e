import { assignPart } from "../reference/assignment.js";
import type { ChainRoot } from "../reference/chain-root.js";
import { Comparison } from "../reference/compare.js";
import { Copier } from "../reference/copy.js";
import { fail, suggest } from "../reference/errors.js";
import { isObject, type Kind, type KindOf } from "../reference/kind.js";
import { track } from "../reference/observation.js";
import { look, present } from "../reference/proxy.js";
import { callOnCopy, type Method, methodTable } from "./method.js";
import { descriptorOf, lineage, propertyNames } from "./reflection.js";

// What declared and undeclared classes have in common when their instances are values.

/** A kind of class instance. */
export interface InstanceKind extends Kind {
  /** The user's own comparison, which sees state that reflection cannot. */
  readonly compare?: ((a: object, b: object) => boolean) | undefined;
}

/** Whether an instance may have state outside its own data properties. */
export function mayHideState(instance: object): boolean {
  const own = Object.values(Object.getOwnPropertyDescriptors(instance));
  if (own.length === 0 || own.some(({ value, get }) => get || typeof value === "function")) return true;
  return [...lineage(instance)].slice(1).some((prototype) => {
    const members = Object.getOwnPropertyDescriptors(prototype);
    return (
      "free" in members ||
      Object.values(members).some(({ get }) => get) ||
      /#\w|\[native code]/.test(String(prototype.constructor))
    );
  });
}

/** Whether `instance` is a wasm-bindgen or embind handle whose memory has been freed. */
export function isFreed(instance: object): boolean {
  const handle = instance as { __wbg_ptr?: number; ptr?: number; free?: unknown; $$?: { ptr?: number } };
  return handle.$$ ? !handle.$$.ptr : typeof handle.free === "function" && (handle["__wbg_ptr"] ?? handle.ptr) === 0;
}

/** A copy of all that can be seen of an instance from outside. It is empty if nothing can. */
function visibleState(instance: object, kindOf: KindOf, ancestors: object[] = []): unknown[] {
  const state: unknown[] = [];
  const inside = [...ancestors, instance];
  const describe = (part: unknown): unknown => {
    const kind = isObject(part) ? kindOf(part) : undefined;
    if (kind === undefined) return part;
    // Accessors such as `inverse` may make new instances without end.
    if (inside.includes(part as object)) return undefined;
    if (kind.family === "fields" && !kind.mapParts) {
      return inside.filter((outer) => outer.constructor === part!.constructor).length > 1 || inside.length > 8
        ? undefined
        : visibleState(part as object, kindOf, inside);
    }
    if (!kind.mapParts) return new Copier(kindOf, "look").copy(part);
    inside.push(part as object);
    const parts = kind
      .keys(part as object)
      .map((key) => [isObject(key) || key, describe(kind.read(part as object, key))]);
    inside.pop();
    return parts;
  };
  for (const name of propertyNames(instance)) {
    // The address of a wasm-bindgen handle is no part of its value.
    if (name === "__wbg_ptr") continue;
    try {
      const again = (): unknown => Reflect.get(instance, name);
      const part = again();
      state.push(name, describe(part));
      if (isObject(part)) kindOf(part)?.adopt?.(part, again, undefined);
    } catch {
      // An accessor that throws in this state shows nothing.
    }
  }
  for (const name of ["toJSON", "valueOf", "toString"]) {
    const show: unknown = descriptorOf(instance, name)?.value;
    if (state.length === 0 && typeof show === "function") state.push(describe(show.call(instance)));
  }
  return state.some((part) => part !== undefined) ? state : [];
}

/** Compares two instances by what can be seen of them. */
export function lookAlike(a: object, b: object, comparison: Comparison): boolean {
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || (comparison.exact && mayHideState(a))) return false;
  const state = visibleState(a, comparison.kindOf);
  return state.length > 0 && comparison.same(state, visibleState(b, comparison.kindOf));
}

const method = /* @__PURE__ */ methodTable((name) =>
  callOnCopy((node, copy) => {
    const { compare } = node.kind as InstanceKind;
    const { kindOf } = node.root.rules;
    const before = compare ? [] : visibleState(copy, kindOf);
    return (result) => {
      if (isFreed(copy)) fail("READ_ONLY", node.place(name), "frees its object. Call it on a detach() copy.");
      if (compare) return !compare(node.value, copy);
      if (!new Comparison(kindOf, true).same(before, visibleState(copy, kindOf))) return true;
      // A change that cannot be seen must not be lost. A method that answers with nothing, or with its own object, was
      // called for its effect; and of an instance that shows nothing, only the name of the method tells anything.
      if (result === undefined || result === copy) return mayHideState(copy);
      return (
        before.length === 0 && !/^(?:(?:get|is|has|to|as)(?![a-z])|valueOf$|equals$|clone$|Symbol\()/.test(String(name))
      );
    };
  }),
);

function read(instance: object, key: unknown, owner?: ChainRoot): unknown {
  if (key === "__proto__") return undefined;
  const again = (): unknown => Reflect.get(instance, key as PropertyKey);
  const part = again();
  if (owner !== undefined && isObject(part)) owner.rules.kindOf(part)?.adopt?.(part, again, owner);
  return part;
}

export const instanceTraps: Omit<Kind, "recognise" | "copy" | "equals"> = {
  family: "fields",
  keys: Object.keys,
  has: (instance, key) => (key as PropertyKey) in instance,
  read,
  // A part with no setter, such as the `searchParams` of a URL, may have been edited where it is.
  write: (copy, key, part) =>
    Reflect.set(copy, key as PropertyKey, part) || (isObject(part) && read(copy, key) === part),
  get(node, key) {
    const member: unknown = descriptorOf(node.value, key)?.value;
    if (typeof member === "function") {
      // A function kept in a field is bound to the instance that it was made for, so the copy's own is the one to call.
      if (!Object.hasOwn(node.value, key)) return method(key, member as Method);
      return method(key, function (this: Record<PropertyKey, Method>, ...args) {
        return this[key]!(...args);
      }).bind(node.proxy);
    }
    if (key === "toJSON" && !(key in node.value)) return look;
    const part = read(node.current(), key, node.root);
    track(node, "part", key);
    return present(node, key, part);
  },
  set(node, key, source) {
    if (key === "__proto__" || key === "constructor" || descriptorOf(node.value, key) === undefined) {
      const hint = suggest(key, propertyNames(node.value));
      fail("UNKNOWN_PROPERTY", node.place(key), `is not a field of ${node.value.constructor.name}.${hint}`);
    }
    assignPart(node, key, source);
  },
  delete(node, key) {
    fail("READ_ONLY", node.place(key), "cannot be deleted from an instance of a class. Assign it instead.");
  },
};
