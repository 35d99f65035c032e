import { type Kind, snapshotOf } from "../kind.js";
import { EditRecord } from "../matching/record.js";
import type { ChainRoot } from "../root/chain-root.js";
import type { Type } from "../type.js";
import { objectsIn } from "../values/parts.js";

/**
 * The host's value that a write started from, and the record of what the write has done to it. A host may edit its own
 * objects in place while the write waits, so each object that the write replaces is preserved as it was.
 */
export class Base {
  // A list, because most writes are never merged, and the benchmark's 1,000 row edits in one batch add to it at each.
  preserved: { readonly original: object; readonly snapshot: object }[] | undefined = undefined;
  /** The first `indexed` of those, by their originals. */
  private byOriginal: Map<unknown, object> | undefined = undefined;
  private indexed = 0;
  /** The objects that were preserved with something that held them. Linked rows all lead to the same ones. */
  private replaced: Set<object> | undefined = undefined;

  /** A lone write needs no record, so one is made only when it is asked for. */
  constructor(
    readonly value: unknown,
    private record: EditRecord | undefined = undefined,
  ) {}

  get edits(): EditRecord {
    this.record ??= new EditRecord();
    return this.record;
  }

  preserve(kind: Kind, original: object, root: ChainRoot): void {
    this.preserved ??= [];
    this.preserved.push({ original, snapshot: snapshotOf(kind, original, root.hostRoot()) });
  }

  /** Preserves the containers in `value`, short of those that are `kept`. */
  preserveAll(value: unknown, type: Type | undefined, root: ChainRoot, kept?: ReadonlySet<unknown>): void {
    const replaced = (this.replaced ??= new Set());
    const skipped = { has: (object: object) => replaced.has(object) || kept?.has(object) === true };
    for (const [object, kind] of objectsIn(root.kindOf, value, type, skipped)) {
      if (kind?.container === undefined) continue;
      replaced.add(object);
      this.preserve(kind, object, root);
    }
  }

  /** What each preserved object was like when our edits to it began. */
  snapshots(): ReadonlyMap<unknown, object> {
    this.byOriginal ??= new Map();
    for (const { original, snapshot } of this.preserved?.slice(this.indexed) ?? []) {
      const showsOurEdits = this.byOriginal.has(original) && this.edits.wasEditedInPlace(original);
      if (!showsOurEdits) this.byOriginal.set(original, snapshot);
    }
    this.indexed = this.preserved?.length ?? 0;
    return this.byOriginal;
  }
}

/**
 * `value` is being overwritten or removed, but for the objects in it that are `kept`. A copy of it may take its place,
 * and the host's edits to the original must then be told from ours.
 */
export function preserveReplaced(root: ChainRoot, value: unknown, type: Type | undefined, kept?: Set<unknown>): void {
  if (root.edits !== undefined) root.base?.preserveAll(value, type, root, kept);
}
