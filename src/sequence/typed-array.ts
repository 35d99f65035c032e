import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { readWhole, track } from "../reference/observer.js";
import { proxyOf } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { type Anything, isFunction, isObject, type Method, type Name } from "../reference/support/guards.js";
import { mutate } from "../reference/write/mutate.js";
import { callOnCopy, callReader, getMember, type KindWithMethods } from "../valuetype/kinds/method.js";
import { objectTraps } from "../valuetype/kinds/object.js";
import { tagOf } from "../valuetype/reflection.js";
import { compareElements } from "./array.js";
import { keyOf, requireIndex } from "./indices.js";
import { iterators } from "./readers.js";

/** Stands for every typed array: they differ only in what an element is. */
type Numbers = Float64Array;

/** The methods that change nothing, call nothing back, and give away no part of the memory. */
const READERS = /^(at|includes|indexOf|lastIndexOf|join|read.*|to[A-Z].*)$/;

/** The methods that call back with each element, its index and the array. */
const VISITORS = /^(forEach|map|filter|some|every|find(Last)?(Index)?|reduce(Right)?)$/;

/** The `slice` of all typed arrays. A Node Buffer has one of its own, which shares memory. */
function slice(value: Numbers, end?: number): Numbers {
  return Uint8Array.prototype.slice.call(value, 0, end) as unknown as Numbers;
}

function setNumber(node: ReferenceObject<Numbers>, name: Name, given: unknown): void {
  const index = requireIndex(node, name);
  // Converting an object runs its code, which may write, so that comes before the write begins.
  const source = isObject(given) && typeof node.value[0] === "number" ? Number(given) : given;
  const value = node.beginWrite(index);
  if (index >= value.length) fail("LIMIT", node.place(index), "is past the end. Assign a longer array.");
  const wanted = typeof value[0];
  const isConvertible = wanted === "number" && typeof source !== "bigint" && !Number.isNaN(Number(source));
  if (typeof given !== wanted && !isConvertible) failTakes(node.place(index), `a ${wanted}`, given);
  // One element is enough to see what the array makes of the source.
  const cell = slice(value, 1);
  cell[0] = source as number;
  node.root.recordWrite(node, index);
  if (!Object.is(cell[0], value[index])) node.storePart(index, cell[0]);
}

/** Whether the memory of `value` has been transferred, or has grown as that of WebAssembly does. */
function isDetached(value: Numbers): boolean {
  if (value.length > 0) return false;
  try {
    value.at(0);
    return false;
  } catch {
    return true;
  }
}

/** Runs a method that calls back with each element. Whatever the callbacks write to the array is one write. */
function visit(node: ReferenceObject<Numbers>, [callback, ...others]: Anything[], native: Method): unknown {
  const { root } = node;
  const write = root.beginWrite();
  // The native method needs a real array. The elements that it may come to next are kept up to date.
  const visited = slice(node.synced());
  function callWithReference(this: unknown, ...args: unknown[]): unknown {
    const index = args.at(-2) as number;
    const result: unknown = callback.call(this, ...args.slice(0, -1), proxyOf(node));
    const latest = node.synced();
    if (index + 1 < latest.length) visited[index + 1] = latest[index + 1]!;
    if (index > 0 && index <= latest.length) visited[index - 1] = latest[index - 1]!;
    return result;
  }
  const { version } = root;
  root.takeSavepoint();
  try {
    const result: unknown = native.call(visited, callWithReference, ...others);
    if (root.version === version || !root.isEdited()) track(node, "deep");
    return result;
  } finally {
    write.releaseSavepoint();
  }
}

export const typedArrayKind: KindWithMethods<Numbers> = {
  ...objectTraps,
  family: "typed array",
  copy: (value) => slice(value),
  compare: (a, b, comparer) => tagOf(a) === tagOf(b) && compareElements(a, b, comparer),
  keys: (value) => [...value.keys()],
  leaf: {
    mergeableKeys(base, ours, theirs) {
      const isSameShape = (other: Numbers): boolean => other.length === base.length && tagOf(other) === tagOf(base);
      return isSameShape(ours) && isSameShape(theirs) ? [...base.keys()] : [];
    },
    hasExpired: isDetached,
  },
  view: { keyOf },
  get(node, name) {
    node.discardIfExpired();
    // The host's memory is never handed out. These describe a copy.
    if (name === "buffer" || name === "parent") return slice(readWhole(node)).buffer;
    if (name === "byteOffset") return 0;
    return getMember(node, name);
  },
  set: setNumber,
  delete: (node, name) => setNumber(node, name, typeof node.value[0] === "bigint" ? 0n : 0),
  implementations: iterators,
  invoke(node, args, name, native) {
    if (READERS.test(native.name)) return callReader(node, args, name);
    const isVisit = VISITORS.test(native.name) && isFunction(args[0]);
    return isVisit ? mutate(node, (target) => visit(target, args, native)) : callOnCopy(node, args, name);
  },
};
