import type { Comparer, Kind } from "../../reference/kind.js";
import { readPart } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { nodeOf } from "../../reference/state.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isObject } from "../../reference/support/guards.js";
import { Assignment } from "../../reference/values/assignment.js";
import { Comparison } from "../../reference/values/compare.js";
import { Copier } from "../../reference/values/copy.js";
import { mutate } from "../../reference/write/mutate.js";
import type { Implementation } from "../kinds/method.js";
import { noteAddition } from "./additions.js";
import { type CollectionKind, collectionMethods, collectionTraps, iterate, nativeParts } from "./collection.js";
import {
  type AnySet,
  findMember,
  mapMembers,
  realignMembers,
  replaceMember,
  setMembers,
  Unclaimed,
} from "./members.js";

/** Objects that were added to some Set, which therefore holds a copy of them and not the objects themselves. */
const added = /* @__PURE__ */ new WeakSet<object>();

function finder(node: ReferenceObject<AnySet>, source: unknown): (members: AnySet) => unknown {
  const { kindOf } = node.root;
  const own = nodeOf(source);
  if (own?.parent === node) return () => own.synced();
  const wanted = isOurProxy(source) ? new Copier(kindOf, "look").copy(source) : source;
  return (members) => findMember(members, wanted, new Comparison(kindOf, "loose"));
}

function compareSets(a: AnySet, b: AnySet, comparer: Comparer): boolean {
  if (a.size !== b.size) return false;
  const theirs = b.values();
  const unmatched = comparer.strictness === "loose" ? new Unclaimed(b, comparer) : undefined;
  // A loop takes less of the stack than `every`, and a value may be 1,000 levels deep.
  for (const member of a) {
    const isThere = unmatched ? unmatched.claim(member) !== undefined : comparer.same(member, theirs.next().value);
    if (!isThere) return false;
  }
  return true;
}

function add(node: ReferenceObject<AnySet>, source: unknown): void {
  // A new object is a new member, even if it equals another. One that was added before is looked for by its content.
  const mayBeMember = added.has(source as object) || nodeOf(source) !== undefined;
  const locate = mayBeMember ? finder(node, source) : () => source;
  const member = new Assignment(node, undefined).admit(source, undefined);
  const members = node.beginWrite();
  node.root.recordWrite(node, undefined);
  if (members.has(member) || members.has(locate(members))) return;
  if (isObject(source)) added.add(source);
  node.draft().add(member);
  node.writeBack();
  noteAddition(node, member);
}

/** Runs `union` or one of its kin. Members take part as their references, so that each is found in its own Set. */
const combine: Implementation<AnySet> = (node, args, _name, native) => {
  const members = new Set(iterate(node, (key) => readPart(node, key)));
  return node.root.onLastRead(() => new Copier(node.root.kindOf, "look").copy(native.apply(members, args)));
};

/** Sets. The key of a member is the member itself. */
export const setKind: CollectionKind<AnySet> = {
  ...collectionTraps,
  family: "Set",
  keyedBy: "member",
  finder,
  container: { mapParts: mapMembers, removePart: (copy, key) => copy.delete(key), setItems: setMembers },
  compare: compareSets,
  getPart: (value, key) => (value.has(key) ? key : undefined),
  setPart(copy, key, part, node) {
    if (key !== part) replaceMember(copy, key, part, node);
    return true;
  },
  moving: { realign: realignMembers },
  implementations: {
    ...collectionMethods,
    union: combine,
    intersection: combine,
    difference: combine,
    symmetricDifference: combine,
    isSubsetOf: combine,
    isSupersetOf: combine,
    isDisjointFrom: combine,
    add(node, [source]) {
      mutate(node, (target) => add(target, source));
      return node.proxy;
    },
  },
};

export const nativeSetParts: Partial<Kind<AnySet>> = {
  ...nativeParts(Set.prototype),
  container: { ...setKind.container!, removePart: (copy, key) => Set.prototype.delete.call(copy, key) },
  getPart: (value, key) => (Set.prototype.has.call(value, key) ? key : undefined),
};
