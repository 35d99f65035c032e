import type { Comparer } from "../../reference/kind.js";
import { Fingerprints } from "../../reference/matching/fingerprint.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { isObject } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { Comparison } from "../../reference/values/compare.js";

// How the references to the members of a Set keep up with it. The key of each is its member, which every edit replaces.

export type AnySet = Set<unknown>;

/** The member of `members` that is `wanted`, or else equal to it. A member is a copy, so identity may miss it. */
export function findMember(members: AnySet, wanted: unknown, comparer: Comparer): unknown {
  if (!isObject(wanted) || members.has(wanted)) return wanted;
  for (const member of members) {
    if (comparer.same(member, wanted)) return member;
  }
  return wanted;
}

/** Members that are each to be matched once, by content. For plain data the time does not grow with their number. */
export class Unclaimed {
  private readonly members: AnySet;
  /** Made at the first search that the next member in order does not answer. */
  private byFingerprint: Map<number, AnySet> | undefined = undefined;
  private readonly inOrder: Iterator<unknown>;
  private readonly fingerprints: Fingerprints;

  constructor(
    members: Iterable<unknown>,
    private readonly comparer: Comparer,
  ) {
    this.members = new Set(members);
    this.inOrder = this.members.values();
    this.fingerprints = new Fingerprints(comparer.kindOf);
  }

  /** Takes out the member that is `wanted`, or else equal to it. */
  claim(wanted: unknown): { readonly member: unknown } | undefined {
    const member = isObject(wanted) && !this.members.has(wanted) ? this.findEqual(wanted) : wanted;
    const wasUnclaimed = this.members.delete(member);
    return wasUnclaimed ? { member } : undefined;
  }

  private findEqual(wanted: object): unknown {
    const next: unknown = this.byFingerprint === undefined ? this.inOrder.next().value : undefined;
    if (this.comparer.same(next, wanted)) return next;
    this.byFingerprint ??= this.groupByFingerprint();
    const candidates = this.byFingerprint.get(this.fingerprints.of(wanted, undefined)) ?? new Set();
    for (const member of candidates) {
      if (!this.members.has(member)) candidates.delete(member);
      else if (this.comparer.same(member, wanted)) return member;
    }
    // A declared `equals` may match instances whose fields, and so whose fingerprints, differ.
    return this.fingerprints.hasMetInstance ? findMember(this.members, wanted, this.comparer) : wanted;
  }

  private groupByFingerprint(): Map<number, AnySet> {
    const groups = new Map<number, AnySet>();
    for (const member of this.members) {
      const print = this.fingerprints.of(member, undefined);
      getOrCreate(groups, print, () => new Set()).add(member);
    }
    return groups;
  }
}

export function setMembers(copy: AnySet, members: readonly unknown[]): void {
  // The copy may be of a subclass, whose methods are not to hear of this.
  Set.prototype.clear.call(copy);
  for (const member of members) Set.prototype.add.call(copy, member);
}

export function mapMembers(copy: AnySet, map: (member: unknown, key: unknown) => unknown): void {
  const members = [...Set.prototype.values.call(copy)].map((member) => map(member, member));
  setMembers(copy, members);
}

/** What has happened to a Set since the references to its members last fitted it. */
interface Alignment {
  readonly value: AnySet;
  readonly loads: number;
  /** The members that edits have replaced in `value` since then. */
  readonly replaced: unknown[];
  /** How many times `value` has been refilled to replace one. */
  refills: number;
}

const alignments = /* @__PURE__ */ new WeakMap<ReferenceObject, Alignment>();

/** After this many refills of one draft, the rest of its members are taken to be next. */
const MAX_REFILLS = 32;

/** Puts `part` where `member` is in `copy`. A Set can do that only by being emptied and refilled. */
export function replaceMember(copy: AnySet, member: unknown, part: unknown, node?: ReferenceObject<AnySet>): void {
  const replacements = new Map([[member, part]]);
  const alignment = node === undefined ? undefined : alignments.get(node);
  if (alignment?.value === copy) {
    alignment.refills++;
    if (alignment.refills % MAX_REFILLS === 0) draftHeldMembers(node!, replacements);
    for (const replaced of replacements.keys()) alignment.replaced.push(replaced);
  }
  mapMembers(copy, (old) => replacements.get(old) ?? old);
}

/** Gives each held member its draft now, so that one refill serves the edits to all of them. */
function draftHeldMembers(node: ReferenceObject<AnySet>, replacements: Map<unknown, unknown>): void {
  for (const child of node.children!.all()) {
    if (replacements.has(child.key) || child.synced() !== child.key) continue;
    const canBeCopied = child.kind.inPlace === undefined;
    if (canBeCopied && !child.isStale) replacements.set(child.key, child.draft());
  }
}

/** The references whose members may have been replaced since the last call. */
function takeSuspects(node: ReferenceObject<AnySet>): ReferenceObject[] {
  const { value, root } = node;
  const children = node.children!;
  const alignment = alignments.get(node);
  if (alignment?.value === value && alignment.loads === root.loads) {
    return alignment.replaced.splice(0).flatMap((member) => children.get(member) ?? []);
  }
  alignments.set(node, { value, loads: root.loads, replaced: [], refills: 0 });
  return children.all();
}

/** Finds the member of each reference again. It is as the reference last saw it, or as it was before a refused edit. */
export function realignMembers(node: ReferenceObject<AnySet>): void {
  const { kind, value } = node;
  const children = node.children!;
  const seat = (child: ReferenceObject, member: unknown): void => {
    child.move(node.root, node, member);
    children.add(child);
  };
  const lost = takeSuspects(node).filter((child) => !kind.has(value, child.key));
  for (const child of lost) child.leave();

  // Identity goes first, so that an equal member is not given to the wrong reference.
  const unseated: ReferenceObject[] = [];
  for (const child of lost) {
    if (kind.has(value, child.value) && children.get(child.value) === undefined) seat(child, child.value);
    else unseated.push(child);
  }
  if (unseated.length === 0) return;

  const free = kind.keys(value).filter((member) => isObject(member) && children.get(member) === undefined);
  const unclaimed = new Unclaimed(free, new Comparison(node.root.kindOf, "loose"));
  for (const child of unseated) {
    const found = unclaimed.claim(child.value) ?? unclaimed.claim(child.key);
    if (found === undefined) child.drop();
    else seat(child, found.member);
  }
}
