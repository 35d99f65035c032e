import type { Place } from "../reference/diagnostics/format.js";
import type { Origins } from "../reference/matching/origins.js";
import { Lineage } from "../reference/merge/lineage.js";
import { merge } from "../reference/merge/merge.js";
import type { Type } from "../reference/type.js";
import { unchanged } from "../reference/values/compare.js";
import { objectsIn } from "../reference/values/parts.js";
import { kindOf, PLACE } from "./rules.js";

/** Edits, carried over to another value. */
export interface Merged {
  readonly value: unknown;
  /** The places whose edits were dropped, because the other value does not have them. */
  readonly dropped: readonly Place[];
  /** For a type with codecs: the object of the other value that an object of `value` stands for. */
  readonly originOf: (object: object) => object | undefined;
}

export interface Rebased {
  readonly edits: Edits;
  readonly dropped: readonly Place[];
  /** For objects of the new value: the object of the old one that each takes the place of. */
  readonly predecessors: Origins;
}

/**
 * Any number of edits, kept as the value before them and the value after. Nothing is stored for each edit: what is
 * known of an object is held weakly, and goes when a later edit replaces that object.
 */
export class Edits {
  value: unknown;
  /** For each object of `value` that was made by editing: the object that the first of those edits was made to. */
  private readonly origins = new WeakMap<object, object>();
  /** The lists of the base in which an element was overwritten. */
  private readonly overwritten = new WeakSet<object>();

  constructor(
    readonly base: unknown,
    private readonly type: Type | undefined,
  ) {
    this.value = base;
  }

  private originOf(object: object): object {
    return this.origins.get(object) ?? object;
  }

  noteDraft(draft: object, original: object): void {
    this.origins.set(draft, this.originOf(original));
  }

  noteOverwrite(list: object): void {
    this.overwritten.add(this.originOf(list));
  }

  changesData(): boolean {
    return !unchanged(kindOf, this.base, this.value, this.type);
  }

  mergeInto(theirs: unknown, lineage = this.type?.coding && this.createLineage()): Merged {
    const dropped: Place[] = [];
    const value = merge(this.base, this.value, theirs, {
      kindOf,
      type: this.type,
      origins: this.origins,
      wasSpliced: (base, ours) => this.originOf(ours) === base && !this.overwritten.has(base),
      onDropped: (path) => dropped.push([...PLACE, ...path]),
      onMerged: (sides, result) => lineage?.note(sides, result),
    });
    return { value, dropped, originOf: (object) => lineage?.originInTheirs(object) };
  }

  private createLineage(): Lineage {
    return new Lineage(kindOf, (object) => this.originOf(object));
  }

  /** The same edits, as if they had been made to `theirs`. */
  rebase(theirs: unknown): Rebased {
    const lineage = this.createLineage();
    const { predecessors, counterparts } = lineage;
    if (this.value === this.base) {
      return { edits: new Edits(this.mergeInto(theirs).value, this.type), dropped: [], predecessors };
    }
    const { value, dropped } = this.mergeInto(theirs, lineage);

    const edits = new Edits(theirs, this.type);
    edits.value = value;
    for (const object of objectsIn(kindOf, value, this.type).keys()) {
      const origin = lineage.originInTheirs(object);
      if (origin !== undefined) edits.origins.set(object, origin);
    }
    for (const [old, counterpart] of counterparts) {
      if (this.overwritten.has(old)) edits.overwritten.add(counterpart);
    }
    return { edits, dropped, predecessors };
  }
}
