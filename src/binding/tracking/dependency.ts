import type { Aspect } from "../../reference/observer.js";
import { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { isObject } from "../../reference/support/guards.js";
import type { Engine } from "../graph/engine.js";
import { GraphNode, markChanged, MUTABLE, unlinkAll, withoutReader } from "../graph/graph.js";
import { frozenCopy } from "../snapshot/sharing.js";
import { type AtomOwner, EngineAtom } from "./engine-atom.js";

/** Where a dependency is kept. */
export interface DependencyTable {
  readonly root: ChainRoot;
  /** Absent for the host property itself. */
  readonly node: ReferenceObject | undefined;
  forget(dependency: Dependency): void;
}

const NO_ATOMS: readonly EngineAtom[] = [];

function areSameKeys(before: readonly unknown[], after: readonly unknown[]): boolean {
  return before.length === after.length && before.every((key, index) => Object.is(key, after[index]));
}

/**
 * One thing that was read from a chain, and the answer that the readers got. It fires when the answer differs.
 * It is spent once it has no readers, or none that came back after it fired. A later reader makes another.
 */
export class Dependency extends GraphNode implements AtomOwner {
  isSpent = false;
  private atoms = NO_ATOMS;
  private answer: unknown;
  /** The version of the root at which `answer` was right. */
  private version: number;
  /** The readers got different answers, so the next comparison is news to some of them. */
  private isAmbiguous = false;
  /** It has been read since it last fired. */
  private wasRead = true;

  constructor(
    private readonly table: DependencyTable,
    readonly aspect: Aspect,
    readonly key: unknown,
  ) {
    super();
    this.version = table.root.version;
    this.answer = this.probe(false);
  }

  /** The reference that the reader was handed, if it was one. */
  get reference(): ReferenceObject | undefined {
    return this.answer instanceof ReferenceObject ? this.answer : undefined;
  }

  // Comparing. Where `trusted` is true, objects that kept their identity are unchanged.

  /** The answer that the synced chain gives now. For a part that is a value, that is its reference, not its content. */
  private probe(trusted: boolean): unknown {
    const { root, node } = this.table;
    if (node === undefined) {
      // The read threw, and any change may mend that, so the answer equals no other.
      if (this.aspect === "has") return Symbol();
      return (root as HostRoot).topReference() ?? root.value;
    }
    const { key } = this;
    const value = node.synced();
    switch (this.aspect) {
      case "part": {
        const part = node.kind.getPart(value, key, root);
        return isObject(part) ? (node.child(key, part) ?? part) : part;
      }
      case "has":
        return node.kind.has(value, key);
      case "keys":
        return node.kind.keys(value);
      case "size":
        return (value as ReadonlySet<unknown>).size;
      case "deep":
        return frozenCopy(node, trusted);
    }
  }

  /** Takes the answer that the synced chain gives now. Returns whether that is news to any reader. */
  private takeAnswer(trusted: boolean): boolean {
    const { answer: before, isAmbiguous } = this;
    this.answer = this.probe(trusted);
    this.version = this.table.root.version;
    this.isAmbiguous = false;
    if (isAmbiguous) return true;
    if (this.aspect === "keys") return !areSameKeys(before as unknown[], this.answer as unknown[]);
    return !Object.is(before, this.answer);
  }

  /** Fires if the answer has changed. */
  compare(trusted: boolean): void {
    // The readers know of a change already, and everything is compared again when the waiting write is delivered.
    if (!this.wasRead && this.table.root.isEdited()) return;
    const hasChanged = this.takeAnswer(trusted);
    if (hasChanged) this.fire();
  }

  /** A reader joins. If the host has changed unannounced it saw another answer, and the next change must reach both. */
  join(): void {
    this.wasRead = true;
    if (this.version !== this.table.root.version) this.isAmbiguous = this.takeAnswer(false);
  }

  /** The bindable property at the root has changed. */
  override update(): boolean {
    this.flags = MUTABLE;
    if (this.isSpent) return true;
    const hasChanged = withoutReader(() => this.reload());
    if (hasChanged) this.noteChange();
    return hasChanged;
  }

  private reload(): boolean {
    try {
      // Storage of our own delivers no other write on the way, so the error can only be that of its binding.
      this.table.root.loadForRead();
      return this.takeAnswer(false);
    } catch {
      // The reader meets the error when it runs.
      return true;
    }
  }

  // Telling the readers

  fire(): void {
    this.noteChange();
    markChanged(this);
  }

  private noteChange(): void {
    const mayComeBack = this.wasRead && this.subs !== undefined;
    this.wasRead = false;
    if (this.atoms.length > 0) {
      const changed = this.atoms;
      this.atoms = changed.filter((atom) => atom.outlastsChange());
      for (const atom of changed) atom.schedule();
    }
    if (!mayComeBack && this.atoms.length === 0) this.spend();
  }

  /** Fires for the last time. The atoms that may still have readers go to the dependency that `findHeir` gives. */
  handOver(findHeir: () => Dependency): void {
    this.fire();
    const { atoms } = this;
    this.atoms = NO_ATOMS;
    this.spend();
    if (atoms.length === 0) return;
    const heir = findHeir();
    for (const atom of atoms) heir.addAtom(atom);
  }

  private spend(): void {
    if (this.isSpent) return;
    this.isSpent = true;
    this.table.forget(this);
  }

  override unwatched(): void {
    if (this.subs !== undefined) return;
    this.flags = MUTABLE;
    unlinkAll(this);
    if (this.atoms.length === 0) this.spend();
  }

  // Outside engines

  atomFor(engine: Engine): EngineAtom {
    const known = this.atoms.find((atom) => atom.engine === engine);
    if (known !== undefined) return known;
    const created = new EngineAtom(engine, this);
    this.addAtom(created);
    return created;
  }

  private addAtom(atom: EngineAtom): void {
    atom.owner = this;
    this.atoms = [...this.atoms, atom];
  }

  /** The atom has no reader left. */
  dropAtom(atom: EngineAtom): void {
    if (!this.atoms.includes(atom)) return;
    // A computation that is no longer observed may still have the old answer cached.
    atom.schedule();
    this.atoms = this.atoms.filter((other) => other !== atom);
    this.unwatched();
  }
}
