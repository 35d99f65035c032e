import { touch } from "../reference/chain-root.js";
import { admit } from "../reference/assignment.js";
import { unchanged } from "../reference/compare.js";
import { deepCopy, GIVE } from "../reference/copy.js";
import { isPrimitive, type Type } from "../reference/kind.js";
import { ReferenceObject, STALE } from "../reference/reference-object.js";
import { type List, type ListType, ownElement, reseat, type Seats, twins } from "./elements.js";

export const elementType = (list: List): Type | undefined => (list.type as ListType | undefined)?.element;

/**
 * Copies and converts what is to go into `list` at `index`, before the list is read for the write.
 * The list's own elements stay references, because they may be moving rather than being copied.
 */
export const admitAll = (list: List, sources: readonly unknown[], index: number): unknown[] =>
  sources.map(
    (source, offset) =>
      ownElement(list, source) ??
      admit(list.root, source, elementType(list), list.level, () => list.place(index + offset)),
  );

/** The one edit of a list: replaces `count` elements of the prepared `list`, from `start`, with admitted `items`. */
export const replaceRange = (list: List, start: number, count: number, items: unknown[]): void => {
  const { root, value: old } = list;
  const { length } = old;
  const end = start + count;
  const shift = items.length - count;
  const arriving: Seats = new Map();
  const used = new Set<unknown>();
  const values = items.map((item, offset) => {
    if (isPrimitive(item)) return item;
    const node = item instanceof ReferenceObject ? item : undefined;
    const value = node?.synced() ?? item;
    const from = node?.key as number;
    // An element moves if it has been removed, or loses its index in this edit. Any other use of it is a copy.
    const free =
      !node ||
      (!(node.state & STALE) &&
        (!node.parent ||
          (from >= start && from < end && (from === start + offset || shift || items[from - start] !== item))));
    if (!free || used.has(item)) return deepCopy(value, GIVE, elementType(list), undefined, root, list.level);
    if (node) arriving.set(node, start + offset);
    used.add(item);
    return value;
  });

  let changes = !!shift;
  touch(root, list, "length");
  for (let offset = 0; !shift && offset < count; offset++) {
    const index = start + offset;
    const differs = offset in values !== index in old || !unchanged(old[index], values[offset], elementType(list));
    changes ||= differs;
    // Elements that only move have not been written to, so their bindings stay.
    if (count < 2 || (differs && !arriving.has(items[offset] as ReferenceObject))) touch(root, list, index);
  }

  reseat(list, start, count, items.length, length, arriving);
  if (changes) {
    const draft = list.draft();
    const moved = shift ? values.concat(draft.splice(start).slice(count)) : values;
    if (!shift) for (let offset = 0; offset < count; offset++) if (!(offset in values)) delete draft[start + offset];
    moved.forEach((value, offset) => (draft[start + offset] = value));
    draft.length = length + shift;
  }
  items.forEach((item, offset) => {
    if (item instanceof ReferenceObject && item.parent === list && item.key !== start + offset) {
      twins.set(item, list.child(start + offset, list.value[start + offset]));
    }
  });
  if (changes) list.writeBack();
  else root.keep();
};
