import type { ReferenceObject } from "../../reference/reference-object.js";
import { isObject, type Method } from "../../reference/support/guards.js";
import { builtInClassOf, builtInPrototypeOf } from "../reflection.js";

// A loop over a Map or a Set visits the entries that are added while it runs.

/** Something whose `key` stays that of one entry. An edit replaces a member of a Set, and its reference keeps up. */
export interface Entry {
  readonly key: unknown;
}

/** A link in a chain of additions. Only loops hold the earlier links, so those last no longer than the loops do. */
interface Link {
  next?: Link & { readonly entry: Entry };
}

/** For each collection that has been looped over: the last link. */
const ends = /* @__PURE__ */ new WeakMap<ReferenceObject, Link>();

function entryAt(node: ReferenceObject, key: unknown): Entry {
  const isEditableMember = node.kind.keyedBy === "member" && isObject(key);
  return (isEditableMember ? node.child(key, key) : undefined) ?? { key };
}

/** The synced value of `node` has gained `key`. */
export function noteAddition(node: ReferenceObject, key: unknown): void {
  const end = ends.get(node);
  if (end === undefined) return;
  end.next = { entry: entryAt(node, key) };
  ends.set(node, end.next);
}

/** The synced value of `node` was `before`, and has been changed in some unknown way. */
export function noteAdditions(node: ReferenceObject, before: object): void {
  if (!ends.has(node)) return;
  const { kind, value } = node;
  for (const key of kind.keys(value)) {
    if (!kind.has(before, key)) noteAddition(node, key);
  }
}

/** The entries that one loop has yet to visit. Ask it only while the value of its reference is synced. */
export class Itinerary {
  private link: Link;
  /** By key. It is walked while it grows, and an entry that is deleted and added again moves to its end. */
  private readonly entries = new Map<unknown, Entry>();
  private readonly steps = this.entries.values();
  /** The first entry, if it was given before the others were listed. */
  private first: Entry | undefined = undefined;
  private isListed = false;

  constructor(private readonly node: ReferenceObject) {
    this.link = ends.get(node) ?? {};
    ends.set(node, this.link);
  }

  next(): Entry | undefined {
    if (!this.isListed && this.first === undefined && this.canListLater()) return this.takeFirst();
    if (!this.isListed) this.listEntries();
    for (let added = this.link.next; added !== undefined; added = added.next) {
      this.entries.delete(added.entry.key);
      this.entries.set(added.entry.key, added.entry);
      this.link = added;
    }
    return this.steps.next().value;
  }

  /** A host may alter the first member of a Set as it stores an edit, and that one would then pass for another. */
  private canListLater(): boolean {
    return this.node.kind.keyedBy === "key" || this.node.root.isDeferring();
  }

  /** A queue or a cache asks for its oldest entry again and again, and must not pay for listing the others. */
  private takeFirst(): Entry | undefined {
    const { node } = this;
    const step = keysOf(node.value as Map<unknown, unknown>).next();
    this.first = step.done ? undefined : entryAt(node, step.value);
    return this.first;
  }

  private listEntries(): void {
    const { node, first } = this;
    this.isListed = true;
    for (const key of node.kind.keys(node.value)) this.entries.set(key, entryAt(node, key));
    if (first !== undefined) this.entries.delete(first.key);
  }
}

/** The keys of a Map or a Set, whatever methods its class overrides. */
function keysOf(value: Map<unknown, unknown>): Iterator<unknown> {
  const { keys } = builtInClassOf(value) === undefined ? value : builtInPrototypeOf(value);
  return (keys as Method).call(value);
}
