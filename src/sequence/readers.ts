import { Comparison } from "../reference/compare.js";
import { isObject } from "../reference/kind.js";
import { observer, track } from "../reference/observation.js";
import { present, proxyOf } from "../reference/proxy.js";
import { identityOf, nodeOf } from "../reference/state.js";
import { TakenRoot } from "../reference/taken-root.js";
import { type Implementation, type Method, onOneRead, resumed } from "../valuetype/method.js";
import type { List } from "./elements.js";
import { toPosition } from "./indices.js";

// The methods that only read a list. The busiest walk the raw data instead of going through the Proxy for each index.

/** Any other method is the native one, run on the Proxy. */
export const nativeReader: Implementation<unknown[]> = (list, args, native) =>
  onOneRead(list, () => native.apply(proxyOf(list), args));

/** Calls `visit` for each element until it returns true, and gives the index at which it did. */
function walk(list: List, holesToo: boolean, visit: (element: unknown, index: number) => unknown): number {
  return onOneRead(list, () => {
    const { length } = list.value;
    track(list, "part", "length");
    for (let index = 0; index < length; index++) {
      // A callback may have changed the list.
      const elements = list.current();
      const element = elements[index];
      track(list, "part", index);
      if (element === undefined && !holesToo && !(index in elements)) continue;
      if (visit(present(list, index, element), index)) return index;
    }
    return -1;
  });
}

type Callback = (element: unknown, index: number, list: object) => unknown;

function withCallback(run: (list: List, callback: Callback, proxy: object) => unknown): Implementation<unknown[]> {
  return (list, args, native) => {
    const [callback, self] = args as [Method, unknown];
    if (typeof callback !== "function") return nativeReader(list, args, native);
    return run(list, self === undefined ? callback : callback.bind(self), proxyOf(list));
  };
}

/** Searches for a primitive, a host, or the reference of an element. */
const search: Implementation<unknown[]> = (list, [wanted, ...from], native) => {
  const node = nodeOf(wanted);
  const target = node === undefined ? identityOf(wanted) : node;
  const copy = node?.root instanceof TakenRoot ? node.value : undefined;
  let elements = list.current();
  if (observer?.isTracking()) {
    track(list, "part", "length");
    elements.forEach((_, index) => track(list, copy ? "deep" : "part", index));
  }
  if (copy !== undefined) {
    // A copy has no identity to go by.
    const comparison = new Comparison(list.root.rules.kindOf, false);
    elements = elements.map((element) => (isObject(element) && comparison.same(element, copy) ? node : element));
  } else if (node !== undefined) {
    const index = list.children?.get(node.key) === node ? (node.key as number) : Infinity;
    const start = from.length === 0 ? undefined : from[0];
    const backwards = native.name === "lastIndexOf";
    const inRange = backwards
      ? start === undefined || index <= (start < 0 ? elements.length + Math.trunc(start) : start)
      : index >= toPosition(start, elements.length, 0);
    const found = inRange && isObject(elements[index]);
    return native.name === "includes" ? found : found ? index : -1;
  }
  return native.call(elements, target, ...from);
};

function* iterate(list: List, withIndex: boolean): Generator<unknown> {
  for (let index = 0; ; index++) {
    const elements = index === 0 ? list.current() : resumed(list);
    track(list, "part", "length");
    if (index >= elements.length) return;
    track(list, "part", index);
    const element = present(list, index, elements[index]);
    yield withIndex ? [index, element] : element;
  }
}

export const readers: Record<string, Implementation<unknown[]>> = {
  forEach: /* @__PURE__ */ withCallback((list, callback, proxy) => {
    walk(list, false, (element, index) => void callback(element, index, proxy));
  }),
  map: /* @__PURE__ */ withCallback((list, callback, proxy) =>
    onOneRead(list, () => {
      const results: unknown[] = [];
      const { length } = list.value;
      walk(list, false, (element, index) => void (results[index] = callback(element, index, proxy)));
      results.length = length;
      return results;
    }),
  ),
  filter: /* @__PURE__ */ withCallback((list, callback, proxy) => {
    const results: unknown[] = [];
    walk(list, false, (element, index) => void (callback(element, index, proxy) && results.push(element)));
    return results;
  }),
  find: /* @__PURE__ */ withCallback((list, callback, proxy) => {
    let last: unknown;
    return walk(list, true, (element, index) => callback((last = element), index, proxy)) < 0 ? undefined : last;
  }),
  findIndex: /* @__PURE__ */ withCallback((list, callback, proxy) =>
    walk(list, true, (element, index) => callback(element, index, proxy)),
  ),
  some: /* @__PURE__ */ withCallback(
    (list, callback, proxy) => walk(list, false, (element, index) => callback(element, index, proxy)) >= 0,
  ),
  every: /* @__PURE__ */ withCallback(
    (list, callback, proxy) => walk(list, false, (element, index) => !callback(element, index, proxy)) < 0,
  ),
  includes: search,
  indexOf: search,
  lastIndexOf: search,
  values: (list) => iterate(list, false),
  entries: (list) => iterate(list, true),
};
