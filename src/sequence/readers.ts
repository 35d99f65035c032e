import { track } from "../reference/observer.js";
import { present, proxyOf } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { TakenRoot } from "../reference/root/taken-root.js";
import { identityOf, nodeOf } from "../reference/state.js";
import { isFunction, isObject, type Method } from "../reference/support/guards.js";
import { admittedCopyOf } from "../reference/values/admitted.js";
import { looselyEqual } from "../reference/values/compare.js";
import { END, Loop } from "../valuetype/kinds/loop.js";
import type { Implementation } from "../valuetype/kinds/method.js";
import { indexOf, type List } from "./list.js";
import { isSubclassedList, sliceOf } from "./raw.js";

// The methods that only read a list. The busiest walk the raw data instead of going through the Proxy for each index,
// for the benchmark's `forEach` over 1,000 rows.

/** Any other method is the native one, run on the Proxy. */
export const nativeReader: Implementation<unknown[]> = (list, args, _name, native) => {
  list.current();
  return list.root.onLastRead(() => native.apply(proxyOf(list), args));
};

interface Walk {
  /** Whether holes are visited too. */
  readonly holes: boolean;
  /** Is given the length before the first visit. */
  readonly begin?: (length: number) => void;
}

/** Calls `visit` for each element until it returns true, and gives the index at which it did, or -1. */
function walk(list: List, { holes, begin }: Walk, visit: (element: unknown, index: number) => boolean): number {
  const { root } = list;
  const { length } = list.current();
  track(list, "part", "length");
  begin?.(length);
  root.pin();
  try {
    for (let index = 0; index < length; index++) {
      // A callback may have changed the list.
      const elements = list.current();
      const element = elements[index];
      track(list, "part", index);
      const isHole = element === undefined && !(index in elements);
      if (isHole && !holes) continue;
      if (visit(present(list, index, element), index)) return index;
    }
    return -1;
  } finally {
    root.unpin();
  }
}

const ELEMENTS: Walk = { holes: false };
const SLOTS: Walk = { holes: true };

type Callback = (element: unknown, index: number, list: object) => unknown;

function withCallback(run: (list: List, callback: Callback, proxy: object) => unknown): Implementation<unknown[]> {
  return (list, args, name, native) => {
    const [callback, self] = args;
    // The native method throws the engine's own error.
    if (!isFunction(callback)) return nativeReader(list, args, name, native);
    return run(list, self === undefined ? callback : callback.bind(self), proxyOf(list));
  };
}

/** On a subclass, the native method makes a list of that class. */
function makingList(run: (list: List, callback: Callback, proxy: object) => unknown): Implementation<unknown[]> {
  const plain = withCallback(run);
  return (list, ...call) => (isSubclassedList(list.value) ? nativeReader : plain)(list, ...call);
}

function forEach(list: List, callback: Callback, proxy: object): void {
  walk(list, ELEMENTS, (element, index) => {
    callback(element, index, proxy);
    return false;
  });
}

function map(list: List, callback: Callback, proxy: object): unknown[] {
  let results: unknown[] = [];
  const begin = (length: number): void => {
    results = Array<unknown>(length);
  };
  walk(list, { holes: false, begin }, (element, index) => {
    results[index] = callback(element, index, proxy);
    return false;
  });
  return results;
}

function filter(list: List, callback: Callback, proxy: object): unknown[] {
  const results: unknown[] = [];
  walk(list, ELEMENTS, (element, index) => {
    if (callback(element, index, proxy)) results.push(element);
    return false;
  });
  return results;
}

function find(list: List, callback: Callback, proxy: object): unknown {
  let last: unknown;
  const found = walk(list, SLOTS, (element, index) => {
    last = element;
    return Boolean(callback(element, index, proxy));
  });
  return found < 0 ? undefined : last;
}

function findIndex(list: List, callback: Callback, proxy: object): number {
  return walk(list, SLOTS, (element, index) => Boolean(callback(element, index, proxy)));
}

function some(list: List, callback: Callback, proxy: object): boolean {
  return walk(list, ELEMENTS, (element, index) => Boolean(callback(element, index, proxy))) >= 0;
}

function every(list: List, callback: Callback, proxy: object): boolean {
  return walk(list, ELEMENTS, (element, index) => !callback(element, index, proxy)) < 0;
}

const reduce: Implementation<unknown[]> = (list, args, name, native) => {
  const [callback] = args;
  if (!isFunction(callback) || args.length < 2) return nativeReader(list, args, name, native);
  const proxy = proxyOf(list);
  let result: unknown = args[1];
  walk(list, ELEMENTS, (element, index) => {
    result = callback(result, element, index, proxy);
    return false;
  });
  return result;
};

/** Searches for a primitive, a host, the reference of an element, or an object that an element was made from. */
const search: Implementation<unknown[]> = (list, [wanted, ...from], _name, native) => {
  const { kindOf, source } = list.root;
  const node = nodeOf(wanted);
  const elements = list.current();
  const searchBy = (isWanted: (element: unknown, index: number) => boolean): unknown =>
    native.call(sliceOf(elements).map(isWanted), true, ...from);
  const searchByContent = (content: unknown): unknown => {
    track(list, "deep");
    return searchBy((element) => looselyEqual(kindOf, element, content));
  };

  // A copy has no identity to go by.
  if (node?.root instanceof TakenRoot) return searchByContent(node.value);
  track(list, "parts");
  if (node !== undefined) {
    const isHeld = list.children?.get(node.key) === node && isObject(elements[indexOf(node)]);
    return searchAt(elements.length, isHeld ? indexOf(node) : undefined, native, from);
  }
  const found = native.call(elements, identityOf(wanted), ...from);
  const copy = isObject(wanted) && isMiss(found) ? admittedCopyOf(source, wanted) : undefined;
  if (copy === undefined) return found;
  const foundCopy = native.call(elements, copy, ...from);
  return isMiss(foundCopy) ? searchByContent(copy) : foundCopy;
};

function isMiss(result: unknown): boolean {
  return result === false || result === -1;
}

/** What the search method `native` gives for the element at `index`, if any, without a look at the others. */
function searchAt(length: number, index: number | undefined, native: Method, from: unknown[]): unknown {
  if (index === undefined) return native.call([], true);
  if (from.length === 0) return native.name === "includes" ? true : index;
  return native.call({ length, [index]: true }, true, ...from);
}

type Indexed = ReferenceObject<ArrayLike<unknown> & object>;

function iterate(list: Indexed, give: (index: number, elements: ArrayLike<unknown>) => unknown): Loop {
  let index = 0;
  return new Loop(list, "Array Iterator", () => {
    const elements = list.current();
    track(list, "part", "length");
    if (index >= elements.length) return END;
    const result = give(index, elements);
    index++;
    return result;
  });
}

function readElement(list: Indexed, index: number, elements: ArrayLike<unknown>): unknown {
  track(list, "part", index);
  return present(list, index, elements[index]);
}

/** The iterators of arrays and typed arrays. */
export const iterators: Record<string, (list: Indexed) => Loop> = {
  keys: (list) => iterate(list, (index) => index),
  values: (list) => iterate(list, (index, elements) => readElement(list, index, elements)),
  entries: (list) => iterate(list, (index, elements) => [index, readElement(list, index, elements)]),
};

export const readers: Record<string, Implementation<unknown[]>> = {
  forEach: /* @__PURE__ */ withCallback(forEach),
  map: /* @__PURE__ */ makingList(map),
  filter: /* @__PURE__ */ makingList(filter),
  find: /* @__PURE__ */ withCallback(find),
  findIndex: /* @__PURE__ */ withCallback(findIndex),
  some: /* @__PURE__ */ withCallback(some),
  every: /* @__PURE__ */ withCallback(every),
  reduce,
  includes: search,
  indexOf: search,
  lastIndexOf: search,
  ...iterators,
};
