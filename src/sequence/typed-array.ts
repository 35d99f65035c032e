import { fail, formatValue } from "../reference/errors.js";
import type { Kind } from "../reference/kind.js";
import { track } from "../reference/observation.js";
import { look } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { callOnCopy, callReader, type Method, methodTable } from "../valuetype/method.js";
import { requireIndex, toIndex } from "./indices.js";

/** Stands for every typed array: they differ only in what an element is. */
type Numbers = Float64Array;

/** The `slice` of all typed arrays. A Node Buffer has one of its own, which shares memory. */
function slice(value: Numbers, start?: number, end?: number): Numbers {
  return Uint8Array.prototype.slice.call(value, start, end) as unknown as Numbers;
}

function equals(a: Numbers, b: Numbers): boolean {
  return (
    a[Symbol.toStringTag] === b[Symbol.toStringTag] &&
    a.length === b.length &&
    a.every((element, index) => Object.is(element, b[index]))
  );
}

const method = /* @__PURE__ */ methodTable<Numbers>((name) => {
  if (/^(?:at|includes|(?:lastI|i)ndexOf|join|keys|values|entries|read.*|to[A-Z].*)$/.test(String(name)))
    return callReader;
  return callOnCopy<Numbers>((node, copy) => () => !equals(node.value, copy));
});

function setElement(node: ReferenceObject<Numbers>, name: string | symbol, source: unknown): void {
  const index = requireIndex(node, name);
  const value = node.prepare(index);
  if (index >= value.length) {
    fail(
      "LIMIT",
      node.place(index),
      `is past the end of a typed array of length ${value.length}. Assign a longer one.`,
    );
  }
  // One element is enough to see what the array makes of the source.
  const cell = slice(value, index, index + 1);
  const big = typeof cell[0] === "bigint";
  if (big !== (typeof source === "bigint") || (typeof source !== "number" && Number.isNaN(Number(source)))) {
    fail("TYPE_MISMATCH", node.place(index), `takes a ${big ? "bigint" : "number"}, not ${formatValue(source)}.`);
  }
  cell[0] = source as number;
  node.touch(index);
  if (Object.is(cell[0], value[index])) return;
  node.put(index, cell[0]);
  node.writeBack();
}

export const typedArrayKind: Kind<Numbers> = {
  family: "typed array",
  recognise: (value) => ArrayBuffer.isView(value) && "length" in value,
  copy: (value) => slice(value),
  equals,
  keys: (value) => [...value.keys()],
  has: (value, key) => (key as number) in value,
  read: (value, key) => value[key as number],
  write: (copy, key, part) => Reflect.set(copy, key as number, part),
  keyOf: toIndex,
  get(node, name) {
    const key = name === "length" || name === "byteLength" ? name : toIndex(name);
    if (key !== undefined) {
      const part = node.current()[key];
      track(node, "part", key);
      return part;
    }
    // The host's memory is never handed out. These describe a copy.
    if (name === "buffer" || name === "parent") return (look.call(node.proxy) as Numbers).buffer;
    if (name === "byteOffset") return 0;
    const member: unknown = name === "__proto__" ? undefined : Reflect.get(node.value, name);
    if (typeof member !== "function") return member ?? (name === "toJSON" ? look : undefined);
    return name !== "toString" && name in Object.prototype ? member : method(member.name || name, member as Method);
  },
  set: setElement,
  delete: (node, name) => setElement(node, name, typeof node.value[0] === "bigint" ? 0n : 0),
};
