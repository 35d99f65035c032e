import { assignPart, removeParts } from "../reference/assignment.js";
import type { Comparison } from "../reference/compare.js";
import { fail, suggest } from "../reference/errors.js";
import type { Kind, Type } from "../reference/kind.js";
import { track } from "../reference/observation.js";
import { canReuse, handOut, look, present } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";

export type Fields = Record<PropertyKey, unknown>;

/** A struct: a type whose fields are fixed. */
export interface StructType<T = unknown, Input = unknown> extends Type<T, Input> {
  readonly fields: ReadonlyMap<string, Type>;
}

export function fieldsOf(type: Type | undefined): StructType["fields"] | undefined {
  return (type as StructType | undefined)?.fields;
}

export function failUnknownField(place: ReturnType<ReferenceObject["place"]>, type: Type): never {
  fail("UNKNOWN_PROPERTY", place, `is not a field of ${type.name}.${suggest(place.at(-1), fieldsOf(type)!.keys())}`);
}

/** Own enumerable keys, symbols included: what a spread copies. */
function keys(value: Fields): PropertyKey[] {
  const names: PropertyKey[] = Object.keys(value);
  for (const symbol of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, symbol)) names.push(symbol);
  }
  return names;
}

function read(value: Fields, key: unknown): unknown {
  // The inherited accessor would hand out a prototype. An own key of that name is plain data.
  return key === "__proto__" && !Object.hasOwn(value, key) ? undefined : value[key as PropertyKey];
}

function write(copy: Fields, key: unknown, part: unknown): boolean {
  if (key !== "__proto__") copy[key as PropertyKey] = part;
  else Object.defineProperty(copy, key, { value: part, writable: true, enumerable: true, configurable: true });
  return true;
}

function equals(a: Fields, b: Fields, comparison: Comparison, type: Type | undefined): boolean {
  const [ours, theirs] = [keys(a), keys(b)];
  // The order of a plain object's keys can be seen, so changing it is a write. A struct's fields have no order.
  const ordered = comparison.ordered && fieldsOf(type) === undefined;
  return (
    ours.length === theirs.length &&
    ours.every((key, index) => {
      if (ordered ? key !== theirs[index] : !Object.hasOwn(b, key)) return false;
      return comparison.same(a[key], b[key], type?.part?.(key));
    })
  );
}

/** The declared type of the field `key`. Throws if a struct has no such field. */
function fieldType(node: ReferenceObject, key: string | symbol): Type | undefined {
  const fields = fieldsOf(node.type);
  return fields && (fields.get(key as string) ?? failUnknownField(node.place(key), node.type!));
}

/** Plain objects, with or without a struct type. */
export const recordKind: Kind<Fields> = {
  family: "fields",
  recognise(value) {
    const prototype = Object.getPrototypeOf(value);
    // The second test admits plain objects from another realm, such as a frame or a `vm` context.
    if (prototype === Object.prototype) return true;
    return prototype !== null && Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf");
  },
  copy: (value) => ({ ...value }),
  mapParts(copy, map) {
    for (const key of keys(copy)) copy[key] = map(copy[key], key);
  },
  equals,
  keys,
  has: (value, key) => Object.hasOwn(value, key as PropertyKey),
  read,
  write,
  remove: (copy, key) => delete copy[key as PropertyKey],
  get(node, key) {
    const { recent } = node;
    if (recent !== undefined && recent.key === key && canReuse(recent)) return handOut(recent);
    if (key === "toJSON" && !(key in node.value)) return look;
    const part = read(node.current(), key);
    track(node, "part", key);
    return present(node, key, part);
  },
  set(node, key, source) {
    fieldType(node, key);
    assignPart(node, key, source);
  },
  delete(node, key) {
    const type = fieldType(node, key);
    if (type === undefined) removeParts(node, () => [key]);
    else assignPart(node, key, type.create());
  },
};

/** Objects with no prototype. They are a kind of their own so that copying the usual ones need not ask. */
export const dictionaryKind: Kind<Fields> = /* @__PURE__ */ Object.assign({}, recordKind, {
  recognise: (value: object) => Object.getPrototypeOf(value) === null,
  copy: (value: Fields): Fields => Object.assign(Object.create(null), value),
});
