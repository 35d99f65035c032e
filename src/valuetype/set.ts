import { Assignment, removeParts } from "../reference/assignment.js";
import { Comparison } from "../reference/compare.js";
import { Copier } from "../reference/copy.js";
import { isObject, type Kind } from "../reference/kind.js";
import { mutate } from "../reference/mutate.js";
import { track } from "../reference/observation.js";
import { proxyOf } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { nodeOf, stateOf } from "../reference/state.js";
import { collectionTrap, SIZE } from "./collection.js";
import { isBuiltIn, refuseProperty } from "./method.js";

type AnySet = Set<unknown>;

/** Objects that were added to some Set, which therefore holds a copy of them and not the objects themselves. */
const added = /* @__PURE__ */ new WeakSet<object>();

/** The member of `members` that is `wanted`, or else equal to it. A member is a copy, so identity alone would miss it. */
function find(members: AnySet, wanted: unknown, comparison: Comparison): unknown {
  if (isObject(wanted) && !members.has(wanted)) {
    for (const member of members) if (comparison.same(member, wanted)) return member;
  }
  return wanted;
}

/** Makes a function that finds `source` among the members of a synced Set. Reading `source` comes first, as it may flush. */
function finder(node: ReferenceObject<AnySet>, source: unknown): (members: AnySet) => unknown {
  const { kindOf } = node.root.rules;
  const own = nodeOf(source);
  if (own?.parent === node) return () => own.synced();
  const wanted = stateOf(source) === undefined ? source : new Copier(kindOf, "look").copy(source);
  return (members) => find(members, wanted, new Comparison(kindOf, false));
}

function add(node: ReferenceObject<AnySet>, source: unknown): void {
  const assignment = new Assignment(node.root);
  const known = isObject(source) && (added.has(source) || nodeOf(source)) ? finder(node, source) : () => source;
  const member = assignment.admit(source, undefined, node.depth, () => node.place());
  const members = node.prepare();
  node.touch();
  if (members.has(member) || members.has(known(members))) return;
  if (isObject(source)) added.add(source);
  assignment.commit(true);
  node.draft().add(member);
  node.writeBack();
}

function mapParts(copy: AnySet, map: (member: unknown, key: unknown) => unknown): void {
  const members = [...copy];
  copy.clear();
  for (const member of members) copy.add(map(member, member));
}

/** Sets. The key of a member is the member itself. */
export const setKind: Kind<AnySet> = {
  family: "Set",
  recognise: (value) => isBuiltIn(value, "Set"),
  copy: (value) => new Set(value),
  mapParts,
  equals(a, b, comparison) {
    if (a.size !== b.size) return false;
    if (comparison.ordered) {
      const theirs = b.values();
      return [...a].every((member) => comparison.same(member, theirs.next().value));
    }
    const unmatched = new Set(b);
    return [...a].every((member) => unmatched.delete(find(unmatched, member, comparison)));
  },
  keys: (value) => [...value],
  has: (value, key) => value.has(key),
  read: (value, key) => (key === SIZE ? value.size : value.has(key) ? key : undefined),
  write(copy, key, part) {
    mapParts(copy, (member) => (member === key ? part : member));
    return true;
  },
  remove: (copy, key) => copy.delete(key),
  realign(node) {
    const members = node.value;
    const children = [...node.children!.values()];
    if (children.every((child) => members.has(child.key))) return;
    const comparison = new Comparison(node.root.rules.kindOf, false);
    const unmatched = new Set(members);
    // Identity goes first, so that an equal member is not given to the wrong reference.
    const lost = children.filter((child) => {
      if (members.has(child.value)) child.key = child.value;
      return !unmatched.delete(child.key);
    });
    node.children = new Map();
    node.forgetShortcuts();
    for (const child of lost) {
      // As the reference last saw it, or as it was before an edit that the host refused.
      const member = [child.value, child.key]
        .map((as) => find(unmatched, as, comparison))
        .find((it) => unmatched.has(it));
      if (unmatched.delete(member ?? child)) child.key = member;
      else child.drop();
    }
    for (const child of children) if (!child.isDropped()) node.children.set(child.key, child);
  },
  replaced() {
    // Members that are in the new Set are found again by `realign`.
  },
  get: /* @__PURE__ */ collectionTrap<AnySet>({
    has(node, [source]) {
      const locate = finder(node, source);
      const members = node.current();
      if (isObject(source)) track(node, "deep");
      else track(node, "has", source);
      return members.has(locate(members));
    },
    add(node, [source]) {
      mutate(node, (target) => add(target, source));
      return proxyOf(node);
    },
    delete: (node, [source]) =>
      mutate(node, (target) => {
        const locate = finder(target, source);
        return removeParts(target, (members) => [locate(members)]);
      }),
  }),
  set: refuseProperty,
  delete: refuseProperty,
};
