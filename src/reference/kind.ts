import type { Provenance } from "./matching/record.js";
import type { ReferenceObject } from "./reference-object.js";
import type { ChainRoot } from "./root/chain-root.js";
import type { Name } from "./support/guards.js";
import type { Type } from "./type.js";
import type { PendingWrite } from "./write/pending-write.js";

/** How one kind of value plugs into a chain. The chain knows values only through this interface. */
export interface Kind<T extends object = object> {
  /** Such as "fields", "list" or "Map". A reference follows its place to another kind only within a family. */
  readonly family: string;
  /** A "key" names a fixed place. An element's "index" changes when it moves. A "member" of a Set is its own key. */
  readonly keyedBy: "key" | "index" | "member";

  /** A shallow copy that may be edited. `owner` is the chain that will hold it, if there is one. */
  copy(value: T, owner?: ChainRoot): T;
  /** Compares two values of this family. */
  compare(a: T, b: T, comparer: Comparer, type?: Type): boolean;

  // Parts: the fields, elements, entries or members of a value

  keys(value: T): readonly unknown[];
  has(value: T, key: unknown): boolean;
  getPart(value: T, key: unknown, owner?: ChainRoot): unknown;
  /** Edits a copy. Returns false if that part cannot be written. `node` is the reference whose draft it is, if any. */
  setPart(copy: T, key: unknown, part: unknown, node?: ReferenceObject<T>): boolean;

  // The traps of the Proxy. `set` and `delete` run inside `mutate`.

  get(node: ReferenceObject<T>, name: Name): unknown;
  set(node: ReferenceObject<T>, name: Name, source: unknown): void;
  delete(node: ReferenceObject<T>, name: Name): void;

  // Facets. A kind has those that apply to it.

  readonly container?: Container<T> | undefined;
  readonly leaf?: Leaf<T> | undefined;
  readonly ordinary?: Ordinary<T> | undefined;
  readonly view?: View<T> | undefined;
  readonly standIn?: StandIn<T> | undefined;
  readonly moving?: Moving<T> | undefined;
  readonly mayBeHost?: MayBeHost<T> | undefined;
  readonly inPlace?: InPlace<T> | undefined;
}

/** For plain objects, lists, Maps and Sets, whose parts are copied one by one. Any other kind is copied whole. */
export interface Container<T extends object> {
  /** Replaces each part of a fresh copy. */
  mapParts(copy: T, map: (part: unknown, key: unknown) => unknown): void;
  removePart(copy: T, key: unknown): void;
  /** For a list or a Set: replaces all that a copy holds. */
  setItems?(copy: T, items: readonly unknown[]): void;
}

/** For typed arrays and instances, which are copied whole, and yet have parts. */
interface Leaf<T extends object> {
  /** The parts that can be merged one by one. With none, one side's value wins whole. */
  mergeableKeys(base: T, ours: T, theirs: T): readonly unknown[];
  /** Whether `value` was a view of memory that has since moved, so that only the getter can find it again. */
  hasExpired?(value: T): boolean;
}

/** For a kind whose Proxy has other properties than the keys of its parts. */
interface View<T extends object> {
  /** The key of the part that a property name stands for. */
  keyOf?(name: Name): unknown;
  /** The object whose own properties the Proxy shows. */
  surface?(value: T): object;
}

/** For dates, which a Proxy cannot wholly stand for. */
interface StandIn<T extends object> {
  /** What users hold in place of `proxy`. */
  create(node: ReferenceObject<T>, proxy: object): object;
  /** Brings that up to date with the value of `node`. */
  keepInStep(node: ReferenceObject<T>): void;
}

/** For lists and Sets, whose children change their keys. */
interface Moving<T extends object> {
  /** Finds each child again by its key or its content, after the value has changed. */
  realign(node: ReferenceObject<T>): void;
  /** Moves the children, which fit `before`, to where their elements are now. `write` is told how to undo that. */
  follow?(node: ReferenceObject<T>, before: T, write: PendingWrite | undefined, moves?: Provenance): void;
  /** Plans what becomes of the children when `source` is assigned over `node`. */
  planAssignment?(node: ReferenceObject<T>, source: unknown, plan: AssignmentPlan): void;
}

/** For instances of undeclared classes, which are values in one place and hosts in another. */
export interface MayBeHost<T extends object = object> {
  /** Whether the instance found at `key` of `parent` is a value. */
  isValue(value: T, root: ChainRoot, parent: ReferenceObject | undefined, key: unknown): boolean;
}

/** For values that cannot always be copied, so that `copy` may give the value itself. */
interface InPlace<T extends object> {
  /** What stands for `value` in a deep copy of the data of `from`. */
  handOver(value: T, from: ChainRoot | undefined, copy: DeepCopy): T;
  /** Something that goes on looking as `value` does now. */
  snapshot(value: T, owner: ChainRoot): T;
}

/** For values that may have accessors or hidden fields: the quick way to copy and edit those that have none. */
interface Ordinary<T extends object> {
  includes(value: T): boolean;
  /** Its `copy` takes the enumerable data of any value, as a spread does. */
  readonly kind: Kind<T>;
}

/** Finds the kind of a value. Primitives, hosts and opaque objects have none. The kinds live in the folders above. */
export type KindOf = (value: unknown, type?: Type) => Kind | undefined;

/** One deep comparison, as a kind sees it. */
export interface Comparer {
  readonly kindOf: KindOf;
  /**
   * A "loose" comparison ignores the order of keys, and an "ordered" one counts it. An "exact" one decides whether a
   * write can be skipped, so there doubt means "different".
   */
  readonly strictness: "loose" | "ordered" | "exact";
  same(a: unknown, b: unknown, type?: Type): boolean;
}

/** One deep copy, as a kind sees it. */
export interface DeepCopy {
  readonly kindOf: KindOf;
  /** Who gets the copy: a place or a host, the user, or something that only looks at it. */
  readonly purpose: "give" | "detach" | "look";
  /** The chain that will hold the copy, if there is one. */
  readonly owner: ChainRoot | undefined;
}

/** What an assignment will do to the references that its place has. */
export interface AssignmentPlan {
  /** `node` is part of the new value. Its value keeps its identity instead of being copied. */
  keep(node: ReferenceObject): void;
  /** Runs `move` once the assignment is sure to go ahead. */
  beforeStore(move: () => void): void;
  /** For such a move: what the place of `node` is about to hold. */
  newValueOf(node: ReferenceObject): unknown;
}

/** Whether two kinds have the same sort of parts, so that their values can be compared or merged part by part. */
export function areComparable(a: Kind, b: Kind | undefined): boolean {
  return a.family === b?.family && a.container?.mapParts === b.container?.mapParts;
}

/** Something that goes on looking as `value` does now, one level deep. */
export function snapshotOf<T extends object>(kind: Kind<T>, value: T, owner: ChainRoot): T {
  return kind.inPlace === undefined ? kind.copy(value, owner) : kind.inPlace.snapshot(value, owner);
}

/** Whether `kind` is that of a class, declared or not. */
export function isInstanceKind(kind: Kind): boolean {
  return kind.family === "fields" && kind.container === undefined;
}
