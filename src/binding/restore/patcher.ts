import { keyOfElements, matchElements, type Matches } from "../../reference/matching/match.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { Holder } from "../../reference/root/chain-root.js";
import { isObject, isPrimitive } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { Assignment, assignPart, removeParts } from "../../reference/values/assignment.js";
import { looksSame } from "../../reference/values/compare.js";
import { failTooLong, isHugeAndSparse } from "../../reference/values/sparse.js";
import { replaceRange } from "../../sequence/edits.js";
import { elementTypeOf, type List } from "../../sequence/list.js";
import { indicesOf, sliceOf } from "../../sequence/raw.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { prototypeChain } from "../../valuetype/reflection.js";
import type { BoundMembers } from "./bound-members.js";
import { recordPatch } from "./patched-rows.js";

/** How a wanted list was made, by insertions and removals, out of `original`. */
export interface ListHistory {
  readonly original: readonly unknown[];
  /** For each element of the wanted list: the index of the element of `original` that is to become it, if one is. */
  readonly sources: Matches;
  /** The sources were recorded, and hold even for a row whose key is to change. */
  readonly overrulesKey?: boolean;
}

/** What is known of the wanted values before they are written. */
export interface Plan {
  /** By the wanted list. */
  readonly histories?: ReadonlyMap<object, ListHistory>;
  /** The objects that more than one way leads to. */
  readonly shared: ReadonlySet<object>;
}

/** Whether `node` can go on standing for its place once that holds `wanted`. */
export function canBecome(node: ReferenceObject, wanted: unknown): wanted is object {
  return kindOf(wanted, node.type)?.family === node.kind.family;
}

/** Edits a value, part by part, until it is the wanted one. The references to its parts stay attached. */
export class Patcher {
  /** One for the whole patch, so that what the parts of a linked value have in common is copied once. */
  private readonly copies = new Map<object, object>();

  constructor(
    private readonly bound: BoundMembers,
    private readonly plan: Plan,
  ) {}

  /** `node` differs from `wanted`, and can become it. The write must have begun. */
  patch(node: ReferenceObject, wanted: object): void {
    node.synced();
    if (!this.hasSameSortOfParts(node, wanted)) return this.replaceWhole(node, wanted);
    if (node.kind.keyedBy === "key") this.patchEntries(node, wanted);
    else if (node.kind.keyedBy === "index") this.patchList(node as List, wanted as unknown[]);
    else this.patchSet(node, kindOf(wanted)!.keys(wanted));
    // A subclass of Array, Map or Set may have fields beside its content.
    const differsInFields = isOfSubclass(wanted) && !looksSame(kindOf, node.synced(), wanted, node.type);
    if (differsInFields) this.replaceWhole(node, wanted);
  }

  private hasSameSortOfParts(node: ReferenceObject, wanted: object): boolean {
    if (!canBecome(node, wanted)) return false;
    return node.kind.container !== undefined && kindOf(wanted, node.type)!.container !== undefined;
  }

  /** Makes the part at `key` equal to `wanted`. Returns false, having done nothing, if that takes an assignment. */
  private patchPart(node: ReferenceObject, key: unknown, wanted: unknown): boolean {
    const value = node.synced();
    if (!node.kind.has(value, key)) return false;
    if (this.bound.has(node, key)) return true;
    const part = node.kind.getPart(value, key, node.root);
    if (looksSame(kindOf, part, wanted, node.type?.part?.(key))) return true;
    // The ways through linked objects may be countless, so only those are followed on which a reference is held.
    const isLinked = this.plan.shared.has(wanted as object) && node.children?.get(key) === undefined;
    const child = isObject(part) && !isLinked ? node.child(key, part) : undefined;
    if (child === undefined || !canBecome(child, wanted)) return false;
    this.patch(child, wanted);
    return true;
  }

  private patchEntries(node: ReferenceObject, wanted: object): void {
    const wantedKind = kindOf(wanted, node.type)!;
    const keys = wantedKind.keys(wanted);
    for (const key of keys) {
      const part = wantedKind.getPart(wanted, key);
      if (!this.patchPart(node, key, part)) assignPart(node, key, part, this.copies);
    }
    const extras = node.kind
      .keys(node.synced())
      .filter((key) => !wantedKind.has(wanted, key) && !this.bound.has(node, key));
    if (node.type?.part === undefined) {
      removeParts(node, () => extras);
      orderKeys(node, keys);
    } else {
      // The fields of a struct have no order, and one that is deleted gets its default.
      for (const key of extras) node.kind.delete(node, key as string);
    }
  }

  private patchList(list: List, wanted: unknown[]): void {
    const before = list.value;
    const sources = this.knownSourcesOf(list, wanted);
    const kept = new Map<number, number>();
    // A loop takes less of the stack than a callback, and a value may be 1,000 levels deep.
    for (const to of indicesOf(wanted)) {
      const from = sources === undefined ? to : sources[to];
      if (from !== undefined && this.patchPart(list, from, wanted[to])) kept.set(to, from);
    }
    this.arrange(list, wanted, kept);
    recordPatch(list, before, sources, kept.keys());
  }

  /** Gives `list` the elements of `wanted`. `kept` says, by their wanted index, where it has some of them already. */
  private arrange(list: List, wanted: unknown[], kept: ReadonlyMap<number, number>): void {
    const elements = list.synced();
    const indices = indicesOf(wanted);
    const hasSameSlots = elements.length === wanted.length && indicesOf(elements).length === indices.length;
    if (hasSameSlots && indices.every((to) => kept.get(to) === to)) return;
    const heldOrPlain = (index: number): unknown => {
      const held = list.children?.get(index);
      return held !== undefined && held.synced() === elements[index] ? held : elements[index];
    };
    const items = sliceOf(wanted);
    for (const to of indices) {
      const from = kept.get(to);
      items[to] = from === undefined ? this.admit(list, to, wanted[to], elementTypeOf(list)) : heldOrPlain(from);
    }
    replaceRange(list, 0, elements.length, items);
  }

  /** For each wanted element, the one that is to become it. If that is not known, each is patched where it is. */
  private knownSourcesOf(list: List, wanted: unknown[]): Matches | undefined {
    const { type } = list;
    const elements = sliceOf(list.value);
    const identify = keyOfElements(type);
    const history = this.plan.histories?.get(wanted);
    const goesByHistory = history !== undefined && (identify === undefined || history.overrulesKey);
    // The setter of another property may have changed the list since.
    if (goesByHistory && looksSame(kindOf, elements, history.original, type)) return history.sources;
    if (identify === undefined) return undefined;
    if (isHugeAndSparse(elements)) failTooLong(list.place(), elements.length);
    return matchElements(sliceOf(wanted), elements, { kindOf, type: elementTypeOf(list), identify, byPosition: false });
  }

  private patchSet(node: ReferenceObject, wanted: readonly unknown[]): void {
    const present = node.kind.keys(node.value);
    const sources = matchElements(wanted, present, { kindOf, type: undefined, identify: undefined, byPosition: false });
    const matched = new Set(sources);
    // The objects that are left over on each side were probably edited, and are paired in their order.
    const leftOver = present.filter((member, from) => isObject(member) && !matched.has(from)).values();
    const members = [...wanted];
    for (const [to, member] of wanted.entries()) {
      if (!isObject(member)) continue;
      const from = sources[to];
      members[to] = this.patchMember(node, from === undefined ? leftOver.next().value : present[from], member);
    }
    node.root.recordWrite(node, undefined);
    node.synced();
    node.kind.container!.setItems!(node.draft(), members);
    node.writeBack();
  }

  /** Returns what the Set is to hold for `wanted`: `member`, edited if need be, or else a new one. */
  private patchMember(set: ReferenceObject, member: unknown, wanted: object): unknown {
    if (looksSame(kindOf, member, wanted)) return member;
    set.synced();
    // An edit to a member rebuilds the Set, which is worth it only for a member that someone holds.
    const child = set.children?.get(member);
    if (child === undefined || !this.hasSameSortOfParts(child, wanted))
      return this.admit(set, undefined, wanted, undefined);
    this.patch(child, wanted);
    return child.synced();
  }

  /** Unlike an assignment, this leaves an element of a list attached. */
  private replaceWhole(node: ReferenceObject, wanted: object): void {
    const { root, parent, key } = node;
    const value = this.admit(parent ?? root, key, wanted, node.type);
    root.recordWrite(node, undefined);
    if (parent === undefined) root.store(value);
    else parent.storePart(key, value);
  }

  private admit(holder: Holder, key: unknown, source: unknown, type: Type | undefined): unknown {
    if (isPrimitive(source) && type === undefined) return source;
    return new Assignment(holder, key, this.copies).admit(source, type);
  }
}

/** The prototype chain of a plain array, Map or Set is itself and one prototype. */
export function isOfSubclass(value: object): boolean {
  return prototypeChain(value).length > 2;
}

/** Puts these entries of an object or a Map in this order. */
function orderKeys(node: ReferenceObject, keys: readonly unknown[]): void {
  const { kind } = node;
  const present = kind.keys(node.synced());
  const isInOrder = keys.every((key, index) => Object.is(key, present[index]));
  if (isInOrder) return;
  const draft = node.draft();
  for (const key of keys) {
    const part = kind.getPart(draft, key);
    kind.container!.removePart(draft, key);
    kind.setPart(draft, key, part);
  }
  node.writeBack();
}
