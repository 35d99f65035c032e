import type { Assignment } from "../reference/assignment.js";
import { unchanged } from "../reference/compare.js";
import type { Type } from "../reference/kind.js";
import { cutLoose, LocalRoot } from "../reference/local-root.js";
import { DROPPED, type ReferenceObject, STALE } from "../reference/reference-object.js";
import { nodeOf } from "../reference/state.js";

// How held elements keep up with their list. Nothing here changes data: it moves references.

export type List = ReferenceObject<unknown[]>;

export interface ListType<T = unknown, Input = unknown> extends Type<T, Input> {
  readonly element: Type;
  /** Tells the elements apart, if the list has a key. */
  readonly identify: ((element: never) => unknown) | undefined;
  /** Finds held elements again after the host has changed the list. Without it they keep their positions. */
  readonly realign: ((list: List) => void) | undefined;
}

export function listType(list: List): Partial<ListType> {
  return list.type ?? {};
}

/**
 * For an element that was assigned to a second index of its own list: the reference for that copy.
 * If the element then loses its first index, as in a swap, it takes the copy's.
 */
const twins = /* @__PURE__ */ new WeakMap<ReferenceObject, ReferenceObject>();

/** The reference behind `source`, if that is an element of `list`, or was one and has been removed. */
export function ownElement(list: List, source: unknown): ReferenceObject | undefined {
  const node = nodeOf(source);
  if (node === undefined || node.isDropped()) return undefined;
  const { root, parent } = node;
  const removed = parent === undefined && root.constructor === LocalRoot && (root as LocalRoot).origin === list;
  return parent === list || removed ? node : undefined;
}

/** Call before elements change their indices, so that they can be put back if the host refuses the write. */
export function rememberPositions(list: List): void {
  const undo = (list.root.undo ??= new Map());
  if (undo.has(list)) return;
  const { value } = list;
  const before = new Map(list.children);
  // The value must stay as it is now.
  list.epoch = 0;
  undo.set(list, () => {
    const known = new Set(before.values());
    const newcomers = [...(list.children?.values() ?? [])].filter((node) => !known.has(node));
    const indices = new Map(
      newcomers.length > 0 ? value.map((element, index) => [element, index] as const).filter(Boolean) : [],
    );
    list.children = new Map();
    list.forgetShortcuts();
    before.forEach((node, index) => seat(list, node, index as number));
    for (const node of newcomers) {
      const index = indices.get(node.value);
      if (returned.has(node)) cutLoose(node);
      else if (index === undefined || list.children.has(index)) node.drop();
      else seat(list, node, index);
    }
  });
}

/** Elements that were put back into their list after being removed. */
const returned = /* @__PURE__ */ new WeakSet<ReferenceObject>();

/** Makes `node` the reference for `index`. */
export function seat(list: List, node: ReferenceObject, index: number): void {
  if (node.parent !== list) {
    returned.add(node);
    // Its watchers were listening to the chain that it is leaving.
    node.root.flag.announce(true);
  }
  node.move(list.root, list, index);
  node.version = -1;
  // Undoing a write also undoes the dropping that it caused.
  node.flags &= ~DROPPED;
  list.addChild(node);
}

/** Notes that `index` now holds a copy of the element `original`. */
export function seatTwin(list: List, original: ReferenceObject, index: number, copy: object): void {
  const twin = list.child(index, copy);
  if (twin !== undefined) twins.set(original, twin);
}

/** Settles an element that has lost its index, and is no longer among the children of the synced `list`. */
export function unseat(list: List, node: ReferenceObject, moved: boolean): void {
  const twin = moved ? twins.get(node) : undefined;
  twins.delete(node);
  if (node.flags & STALE) return node.drop();
  // A twin that the user has seen is an element in its own right.
  if (twin?.proxy === undefined && twin?.parent === list && list.children!.get(twin.key) === twin) {
    if (unchanged(node.value, list.value[twin.key as number], list.root.rules.kindOf)) {
      return seat(list, node, twin.key as number);
    }
  }
  cutLoose(node);
}

/** Gives each element the index that `indexOf` finds for it. Those for which it finds none are stale. */
export function renumber(list: List, indexOf: (node: ReferenceObject) => number | undefined): void {
  const old = list.children;
  if (old === undefined) return;
  const children = (list.children = new Map<unknown, ReferenceObject>());
  list.forgetShortcuts();
  for (const node of old.values()) {
    const index = indexOf(node);
    if (index === undefined || children.has(index)) node.drop();
    else children.set((node.key = index), node);
  }
}

/** Plans the assignment of a whole list: held elements that are in `source` follow, and the others detach. */
export function replaced(list: List, source: unknown, assignment: Assignment): void {
  const followers = new Map<ReferenceObject, number>();
  if (Array.isArray(source)) {
    source.forEach((item, index) => {
      const node = ownElement(list, item);
      if (node === undefined || followers.has(node)) return;
      followers.set(node, index);
      assignment.kept.add(node);
    });
  }
  if (followers.size === 0 && !list.children?.size) return;
  assignment.moves.push(() => {
    list.synced();
    const old = [...(list.children?.values() ?? [])];
    for (const node of old) node.synced();
    rememberPositions(list);
    list.children = new Map();
    list.forgetShortcuts();
    for (const node of old) if (!followers.has(node)) unseat(list, node, false);
    followers.forEach((index, node) => node.isDropped() || seat(list, node, index));
    // The new indices mean nothing in the old value, which the list would keep if it went stale before its next use.
    (list.root.followUps ??= []).push(() => list.synced());
  });
}
