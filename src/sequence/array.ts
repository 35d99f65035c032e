import type { Kind } from "../reference/kind.js";
import { track } from "../reference/observation.js";
import { look, present } from "../reference/proxy.js";
import { type Method, methodTable } from "../valuetype/method.js";
import { type List, listType, replaced } from "./elements.js";
import { requireIndex, toIndex } from "./indices.js";
import { deleteElement, mutators, setElement, setLength } from "./mutators.js";
import { nativeReader, readers } from "./readers.js";

const method = /* @__PURE__ */ methodTable<unknown[]>(
  (name) => mutators[name as string] ?? readers[name as string] ?? nativeReader,
);

function member(list: List, name: string | symbol): unknown {
  if (name === "toJSON") return look;
  const found: unknown = name === "__proto__" ? undefined : Reflect.get(list.value, name);
  if (typeof found !== "function" || name in Object.prototype) return present(list, name, found);
  return method(found.name, found as Method);
}

/** Arrays. The key of an element is its index, as a number. */
export const arrayKind: Kind<unknown[]> = {
  family: "list",
  recognise: Array.isArray,
  copy: (value) => value.slice(),
  mapParts(copy, map) {
    copy.forEach((element, index) => (copy[index] = map(element, index)));
  },
  equals(a, b, comparison, type) {
    if (a.length !== b.length) return false;
    const element = type?.part?.(0);
    for (let index = 0; index < a.length; index++) {
      if (!comparison.same(a[index], b[index], element)) return false;
      if (a[index] === undefined && comparison.exact && index in a !== index in b) return false;
    }
    return true;
  },
  keys: (value) => Object.keys(value).map((name) => toIndex(name) ?? name),
  has: (value, key) => (key as number) in value,
  read: (value, key) => value[key as number],
  write(copy, key, part) {
    copy[key as number] = part;
    return true;
  },
  keyOf: toIndex,
  get(list, name) {
    const key = name === "length" ? name : toIndex(name);
    if (key === undefined) return member(list, name);
    const elements = list.current();
    const part = typeof key === "number" ? elements[key] : elements.length;
    track(list, "part", key);
    return present(list, key, part);
  },
  set(list, name, source) {
    if (name === "length") setLength(list, source);
    else setElement(list, requireIndex(list, name), source);
  },
  delete: (list, name) => deleteElement(list, requireIndex(list, name)),
  realign: (list) => listType(list).realign?.(list),
  replaced,
};
