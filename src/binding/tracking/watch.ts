import type { Aspect } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { isHugeAndSparse } from "../../reference/values/sparse.js";
import { Dependency, type DependencyTable } from "./dependency.js";

// What has been read from a chain, as a tree that mirrors its references. A change is compared with this tree from the
// top down, and only the dependencies whose answers differ fire.

/** The keys under which the aspects that have no key are filed. */
const WHOLE = { keys: Symbol("keys"), size: Symbol("size"), deep: Symbol("deep") };

/** The owner of a tree. */
export interface WatchOwner {
  readonly root: ChainRoot;
  /** Nothing depends on the chain any more. */
  emptied(): void;
  /** The dependency to use for `node`, which is on another chain now. */
  findElsewhere(node: ReferenceObject, aspect: Aspect, key: unknown): Dependency;
}

/** One edit of a waiting write. */
export interface Edit {
  readonly node: ReferenceObject;
  readonly key: unknown;
  readonly hadKey: boolean;
}

function watchOf(node: ReferenceObject | undefined): Watch | undefined {
  return node?.watch as Watch | undefined;
}

function differingIndices(before: unknown[], after: unknown[]): number[] {
  const indices: number[] = [];
  const end = Math.max(before.length, after.length);
  for (let index = 0; index < end; index++) {
    const element = before[index];
    // An engine reduces a comparison that has met only objects to one of pointers, which is several times as fast.
    const isSame = typeof element === "object" ? element === after[index] : Object.is(element, after[index]);
    if (!isSame) indices.push(index);
  }
  return indices;
}

/** The dependencies on one reference, or on the host property itself. */
export class Watch implements DependencyTable {
  readonly root: ChainRoot;
  private readonly answers = new Map<unknown, Dependency>();
  /** The dependencies on whether a key is there. */
  private presence: Map<unknown, Dependency> | undefined = undefined;
  private children: Set<Watch> | undefined = undefined;
  /** The value at the last comparison. */
  private seen: unknown;

  constructor(
    private readonly owner: WatchOwner,
    readonly node: ReferenceObject | undefined,
    private readonly parent: Watch | undefined,
  ) {
    this.root = owner.root;
    this.seen = node?.value;
  }

  // The tree

  /** The watch for `node`, which is made if need be. Call it on the top of the tree. */
  below(node: ReferenceObject | undefined): Watch {
    if (node === undefined) return this;
    const known = watchOf(node);
    if (known?.owner === this.owner) return known;
    const parent = this.below(node.parent);
    const watch = new Watch(this.owner, node, parent);
    parent.children ??= new Set();
    parent.children.add(watch);
    node.watch = watch;
    return watch;
  }

  /** The dependency for a reader that has just read this. */
  find(aspect: Aspect, key: unknown): Dependency {
    const slot = aspect === "part" || aspect === "has" ? key : WHOLE[aspect];
    const table = this.tableOf(aspect);
    const known = table.get(slot);
    if (known !== undefined) {
      known.join();
      return known;
    }
    const created = new Dependency(this, aspect, slot);
    table.set(slot, created);
    return created;
  }

  private tableOf(aspect: Aspect): Map<unknown, Dependency> {
    if (aspect !== "has") return this.answers;
    this.presence ??= new Map();
    return this.presence;
  }

  forget({ aspect, key }: Dependency): void {
    this.tableOf(aspect).delete(key);
    this.prune();
  }

  private prune(): void {
    const isInUse = this.answers.size > 0 || Boolean(this.presence?.size) || Boolean(this.children?.size);
    if (isInUse) return;
    if (this.node?.watch === this) this.node.watch = undefined;
    if (this.parent === undefined) return this.owner.emptied();
    this.parent.children!.delete(this);
    this.parent.prune();
  }

  /** Visits every dependency here and below. */
  each(visit: (dependency: Dependency, node: ReferenceObject | undefined) => void): void {
    for (const dependency of this.answers.values()) visit(dependency, this.node);
    for (const dependency of this.presence?.values() ?? []) visit(dependency, this.node);
    for (const child of this.children ?? []) child.each(visit);
  }

  // Comparing

  /** With `inPlace`, objects that kept their identity may have changed too. */
  compare(inPlace: boolean): void {
    const { node, seen } = this;
    if (node === undefined) return this.compareAll(inPlace);
    if (node.root !== this.root) return this.followToOtherChain();
    const value = node.synced();
    this.seen = value;
    if (inPlace) return this.compareAll(true);
    if (value === seen) {
      // A host that announces a change and has the same object has edited it. A view shows memory that others write.
      if (node.parent === undefined || ArrayBuffer.isView(value)) this.compareAll(true);
    } else if (Array.isArray(value) && !isHugeAndSparse(value) && !isHugeAndSparse(seen as object)) {
      this.compareList(node, seen as unknown[], value);
    } else {
      this.compareAll(false);
    }
  }

  private compareAll(inPlace: boolean): void {
    for (const dependency of this.answers.values()) dependency.compare(!inPlace);
    this.comparePresence();
    if (this.children === undefined) return;
    for (const child of this.children) child.compare(inPlace);
  }

  private comparePresence(): void {
    if (this.presence === undefined) return;
    for (const dependency of this.presence.values()) dependency.compare(false);
  }

  /** Scanning two arrays is far cheaper than asking each dependency, as in the benchmark of 1,000 observed fields. */
  private compareList(list: ReferenceObject, before: unknown[], after: unknown[]): void {
    this.answers.get("length")?.compare(true);
    this.answers.get(WHOLE.keys)?.compare(true);
    this.answers.get(WHOLE.deep)?.compare(true);
    this.comparePresence();
    for (const index of differingIndices(before, after)) this.compareElement(list, index);
  }

  private compareElement(list: ReferenceObject, index: number): void {
    this.answers.get(index)?.compare(true);
    watchOf(list.children?.get(index))?.compare(false);
  }

  /** An element that left its list, or came back, is on another chain now. Its readers have to find it there. */
  private followToOtherChain(): void {
    this.each((dependency, node) => {
      dependency.handOver(() => this.owner.findElsewhere(node!, dependency.aspect, dependency.key));
    });
  }

  /** Compares only what `edit` can have changed. Call it on the top of the tree. */
  compareEdit(edit: Edit): void {
    const { node } = edit;
    watchOf(node)?.comparePart(edit);
    for (let above = node.parent; above !== undefined; above = above.parent) watchOf(above)?.compareAsAncestor(above);
  }

  comparePart({ node, key, hadKey }: Edit): void {
    // A change of length may have moved every element.
    const isOnePart = key !== undefined && key !== "length" && this.hasIndependentParts(node);
    if (!isOnePart) return this.compare(true);
    this.answers.get(key)?.compare(false);
    this.answers.get(WHOLE.deep)?.compare(false);
    for (const child of node.children?.allAt(key) ?? []) watchOf(child)?.compare(true);
    if (hadKey === node.kind.has(node.synced(), key)) return;
    this.answers.get(WHOLE.keys)?.compare(false);
    this.answers.get(WHOLE.size)?.compare(false);
    this.presence?.get(key)?.compare(false);
  }

  compareAsAncestor(node: ReferenceObject): void {
    if (this.hasIndependentParts(node)) this.answers.get(WHOLE.deep)?.compare(false);
    else this.compare(true);
  }

  /** A container has. One part of an instance may be computed from another. */
  private hasIndependentParts(node: ReferenceObject): boolean {
    return node.kind.container !== undefined && node.root === this.root;
  }
}
