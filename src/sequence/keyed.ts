import { type Identify, keyOfElements } from "../reference/matching/match.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { isObject } from "../reference/support/guards.js";
import { indexOf, type List } from "./list.js";

// In a list with a `key`, a held element is found again by that key.

/** How many values the root had loaded when each list was last realigned. */
const alignedAt = /* @__PURE__ */ new WeakMap<List, number>();

/** The first index of each key. */
function indicesByKey(elements: readonly unknown[], identify: Identify): Map<unknown, number> {
  const indices = new Map<unknown, number>();
  for (let index = elements.length - 1; index >= 0; index--) {
    if (isObject(elements[index])) indices.set(identify(elements[index]), index);
  }
  return indices;
}

/** After the host has changed a list, finds each held element by its key. */
export function followKeys(list: List): void {
  const identify = keyOfElements(list.type);
  if (identify === undefined || alignedAt.get(list) === list.root.loads) return;
  alignedAt.set(list, list.root.loads);
  const children = list.children!;
  const isInPlace = (node: ReferenceObject): boolean => {
    const element = list.value[indexOf(node)];
    return isObject(element) && Object.is(identify(element), identify(node.value));
  };
  const moved = children.all().filter((node) => !isInPlace(node));
  if (moved.length === 0) return;
  const indices = indicesByKey(list.value, identify);
  for (const node of moved) node.leave();
  for (const node of moved) {
    const index = indices.get(identify(node.value));
    if (index === undefined || children.get(index) !== undefined) {
      node.drop();
      continue;
    }
    node.move(list.root, list, index);
    children.add(node);
  }
}

/** The admitted `items` are being assigned over `list`. Adds to `followers` each held element whose key it has. */
export function addFollowersByKey(
  list: List,
  items: readonly unknown[],
  followers: Map<ReferenceObject, number>,
): void {
  const identify = keyOfElements(list.type);
  if (identify === undefined || list.children === undefined) return;
  const indices = indicesByKey(items, identify);
  const taken = new Set(followers.values());
  for (const node of list.children.all()) {
    const index = indices.get(identify(node.synced()));
    if (index === undefined || taken.has(index) || followers.has(node) || node.isStale) continue;
    followers.set(node, index);
    taken.add(index);
  }
}
