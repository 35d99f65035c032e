import type { ReferenceObject } from "../reference/reference-object.js";
import type { List } from "./elements.js";

/** How many values the root had loaded when each list was last realigned. */
const alignedAt = new WeakMap<List, number>();

/** After the host has changed a keyed list, finds each held element by its key. */
export function followKeys(list: List, identify: (element: unknown) => unknown): void {
  if (alignedAt.get(list) === list.root.loads) return;
  alignedAt.set(list, list.root.loads);
  const elements = list.value;
  const idAt = (index: number): unknown =>
    Object(elements[index]) === elements[index] ? identify(elements[index]) : list;
  const inPlace = (node: ReferenceObject): boolean => Object.is(idAt(node.key as number), identify(node.value));
  if ([...list.children!.values()].every(inPlace)) return;
  const indices = new Map<unknown, number>();
  for (let index = elements.length - 1; index >= 0; index--) indices.set(idAt(index), index);
  const held = [...list.children!.values()];
  for (const node of held) node.leave();
  for (const node of held) {
    const index = inPlace(node) ? node.key : indices.get(identify(node.value));
    if (index === undefined || list.children!.has(index)) node.drop();
    else list.children!.set((node.key = index), node);
  }
}
