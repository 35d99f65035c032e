import type { AssignmentPlan } from "../reference/kind.js";
import { keyOfElements, matchAfterSetter, matchElements, type Matches } from "../reference/matching/match.js";
import { reverseOf } from "../reference/matching/order.js";
import type { Provenance } from "../reference/matching/record.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { RemovedRoot } from "../reference/root/removed-root.js";
import { unchanged } from "../reference/values/compare.js";
import { isHugeAndSparse } from "../reference/values/sparse.js";
import type { PendingWrite } from "../reference/write/pending-write.js";
import { addFollowersByKey } from "./keyed.js";
import { elementTypeOf, indexOf, type List, ownElement } from "./list.js";
import { recordAssignment } from "./recording.js";

// How held elements keep up with their list. Nothing here changes data: it moves references.

/** References, each with the index that it is to have. */
export type Seats = Map<ReferenceObject, number>;

/** An edit that puts `inserted` elements in place of `removed` ones, from `start`, in a list that has `length`. */
export interface Range {
  readonly start: number;
  readonly removed: number;
  readonly inserted: number;
  readonly length: number;
}

/**
 * For an element that was assigned to a second index of its own list: the reference for that copy.
 * If the element then loses its first index, as in a swap, it takes the copy's.
 */
const twins = /* @__PURE__ */ new WeakMap<ReferenceObject, ReferenceObject>();

/** Notes that `index` of the edited `list` now holds a copy of the element `original`. */
export function noteTwin(list: List, original: ReferenceObject, index: number): void {
  const twin = list.child(index, list.value[index] as object);
  if (twin !== undefined) twins.set(original, twin);
}

/** The index of the copy that `element` may move to. A copy that the user has seen is an element in its own right. */
function indexOfTwin(list: List, element: ReferenceObject): number | undefined {
  const twin = twins.get(element);
  if (twin === undefined || twin.proxy !== undefined || list.children!.get(twin.key) !== twin) return undefined;
  const isEqual = unchanged(list.root.kindOf, element.value, twin.synced());
  // The write that made the copy may have been refused.
  return isEqual && !twin.isStale ? indexOf(twin) : undefined;
}

/** The references of the elements from `start` to `end`. */
function heldBetween({ children }: List, start: number, end: number): ReferenceObject[] {
  if (children === undefined) return [];
  if (end - start > children.size) {
    return children.all().filter((node) => indexOf(node) >= start && indexOf(node) < end);
  }
  const held: ReferenceObject[] = [];
  for (let index = start; index < end; index++) {
    const node = children.get(index);
    if (node !== undefined) held.push(node);
  }
  return held;
}

function shiftsElements({ start, removed, inserted, length }: Range): boolean {
  return inserted !== removed && start + removed < length;
}

/** Whether it is less work to shift every held element at once, and then put back those in front of the range. */
function shiftsAll(range: Range): boolean {
  return shiftsElements(range) && range.start < range.length - range.start - range.removed;
}

/** The references that an edit moves one by one. Stale ones past the end count, or they would pass for new ones. */
function heldIn(list: List, range: Range): ReferenceObject[] {
  const { start, removed, inserted } = range;
  if (shiftsAll(range)) return heldBetween(list, 0, start + removed);
  return heldBetween(list, start, shiftsElements(range) ? Infinity : start + Math.max(removed, inserted));
}

/**
 * Moves the references of `list` to suit an edit that is about to be made, and tells the write how to undo that.
 * Those in `arriving` get their seats, those behind the range shift, and the others in it detach, unless they have
 * a twin. Returns those that took the seats of their twins.
 */
export function moveForEdit(list: List, range: Range, arriving: Seats): ReferenceObject[] {
  const { root } = list;
  const { start, removed, inserted, length } = range;
  const held = heldIn(list, range);
  // In a batch, references to the shifted elements may yet be taken before the host has had its say.
  const mayMoveLater = shiftsElements(range) && root.isDeferring();
  const heldInFront = held.filter((node) => indexOf(node) < start).length;
  const movesHeld = (shiftsAll(range) ? (list.children?.size ?? 0) : held.length) > heldInFront;
  if (!movesHeld && arriving.size === 0 && !mayMoveLater) return [];
  for (const node of held) node.synced();
  const leaving = reseat(list, range, held, arriving, inserted === removed);
  const reverse = { start, removed: inserted, inserted: removed, length: length + inserted - removed };
  root.write!.onRefused(() => reseat(list, reverse, heldIn(list, reverse), leaving, false));
  const isOutsideRange = (index: number): boolean => index < start || index >= start + removed;
  const isSwapped = (node: ReferenceObject): boolean => arriving.has(node) && isOutsideRange(arriving.get(node)!);
  return inserted === removed ? [...leaving.keys()].filter(isSwapped) : [];
}

/** Returns the seats that were given up. */
function reseat(list: List, range: Range, held: ReferenceObject[], arriving: Seats, useTwins: boolean): Seats {
  const leaving: Seats = new Map();
  for (const node of held) {
    const index = indexOf(node);
    const isBehindRange = index >= range.start + range.removed && index < range.length;
    if (index < range.start) arriving.set(node, index);
    else if (isBehindRange) arriving.set(node, index + range.inserted - range.removed);
    else leaving.set(node, index);
    node.leave();
  }
  if (shiftsAll(range)) list.children?.shiftAll(range.inserted - range.removed);
  for (const node of leaving.keys()) {
    if (arriving.has(node)) continue;
    const twinIndex = useTwins && !node.isStale ? indexOfTwin(list, node) : undefined;
    if (twinIndex !== undefined) arriving.set(node, twinIndex);
    else takeOut(node);
  }
  seatAll(list, arriving);
  return leaving;
}

function takeOut(element: ReferenceObject): void {
  if (element.isStale) element.drop();
  else RemovedRoot.cutLoose(element);
}

function seatAll(list: List, seats: Seats): void {
  for (const node of seats.keys()) node.leave();
  for (const [node, index] of seats) {
    // Its watchers were listening to the chain that it is leaving.
    if (node.parent !== list) node.root.flag.announce("in place");
    node.move(list.root, list, index);
    // Undoing a write also undoes the dropping that it caused.
    node.isDropped = false;
    list.addChild(node);
  }
}

/** Gives each held element the index that `matches` has for its present one. Any other goes stale for good. */
export function renumber(list: List, matches: Matches, write: PendingWrite | undefined): void {
  const dropped = renumberHeld(list, matches);
  write?.onRefused(() => {
    renumberHeld(list, reverseOf(matches));
    seatAll(list, dropped);
  });
}

/** Returns the seats of the elements that it dropped. */
function renumberHeld(list: List, matches: Matches): Seats {
  const seats: Seats = new Map();
  const dropped: Seats = new Map();
  for (const node of list.children?.all() ?? []) {
    const index = matches[indexOf(node)];
    if (index === undefined) dropped.set(node, indexOf(node));
    else seats.set(node, index);
  }
  for (const node of dropped.keys()) node.drop();
  seatAll(list, seats);
  return dropped;
}

/**
 * The synced `list` has been made out of `before`, by a merge if its `moves` are given, and otherwise by the host's own
 * code. Held elements go to their new indices.
 */
export function followElementsOf(
  list: List,
  before: unknown[],
  write: PendingWrite | undefined,
  moves?: Provenance,
): void {
  // The elements of a list with a key have been found by that already.
  if (keyOfElements(list.type) !== undefined) return;
  if (isHugeAndSparse(before) || isHugeAndSparse(list.value)) return;
  const { kindOf } = list.root;
  const after = list.value;
  const options = { kindOf, type: elementTypeOf(list), identify: undefined, byPosition: true, edits: moves };
  const match = moves === undefined ? matchAfterSetter : matchElements;
  const matches = match(before, after, options);
  const allStayed = before.length === after.length && matches.every((to, from) => to === from);
  if (!allStayed) renumber(list, matches, write);
}

/** Plans the assignment of a whole list: held elements that are in `source` follow, and the others detach. */
export function planListAssignment(list: List, source: unknown, plan: AssignmentPlan): void {
  // The assignment is about to refuse a huge sparse list, so its holes need no visit.
  const items: unknown[] = Array.isArray(source) && !isHugeAndSparse(source) ? source : [];
  const followers: Seats = new Map();
  Array.prototype.forEach.call(items, (item, index) => {
    const node = ownElement(list, item);
    if (node === undefined || followers.has(node)) return;
    followers.set(node, index);
    plan.keep(node);
  });
  plan.beforeStore(() => {
    list.synced();
    const admitted = plan.newValueOf(list);
    if (Array.isArray(admitted)) {
      addFollowersByKey(list, admitted, followers);
      recordAssignment(list, admitted);
    }
    keepOnly(list, followers);
  });
}

function keepOnly(list: List, followers: Seats): void {
  const held = list.children?.all() ?? [];
  if (held.length === 0 && followers.size === 0) return;
  for (const node of held) node.synced();
  const earlierSeats = replaceSeats(list, followers);
  list.root.write!.onRefused(() => replaceSeats(list, earlierSeats));
}

/** Detaches every held element that `seats` does not have. Returns the seats as they were. */
function replaceSeats(list: List, seats: Seats): Seats {
  const earlierSeats: Seats = new Map(list.children?.all().map((node) => [node, indexOf(node)]));
  for (const node of earlierSeats.keys()) {
    node.leave();
    if (!seats.has(node)) takeOut(node);
  }
  seatAll(list, seats);
  return earlierSeats;
}
