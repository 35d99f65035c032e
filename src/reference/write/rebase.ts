import type { Place } from "../diagnostics/format.js";
import { snapshotOf } from "../kind.js";
import type { Origins } from "../matching/origins.js";
import { Lineage } from "../merge/lineage.js";
import { merge } from "../merge/merge.js";
import type { ChainRoot } from "../root/chain-root.js";
import { isObject } from "../support/guards.js";
import type { Type } from "../type.js";
import { objectsIn } from "../values/parts.js";
import { Base } from "./base.js";
import type { PendingWrite } from "./pending-write.js";

/** A base, put together again as it was when its write began. */
export class RestoredBase {
  readonly value: unknown;
  private readonly snapshots = new Map<object, object>();
  private readonly restored = new Map<object, object>();
  private readonly editedInPlace = new Set<object>();

  constructor(
    private readonly root: ChainRoot,
    private readonly base: Base,
  ) {
    // The first snapshot of an object is the one from before any edit.
    for (const { original, snapshot } of base.preserved?.toReversed() ?? []) this.snapshots.set(original, snapshot);
    for (const { draft, original } of base.drafts ?? []) {
      if (draft === original) this.editedInPlace.add(draft);
    }
    this.value = this.restore(base.value, root.type);
  }

  private restore(value: unknown, type: Type | undefined): unknown {
    if (!isObject(value)) return value;
    const snapshot = this.snapshots.get(value);
    if (snapshot === undefined) return value;
    const known = this.restored.get(value);
    if (known !== undefined) return known;
    const kind = this.root.kindOf(value, type);
    const copy = kind?.container === undefined ? snapshot : kind.copy(snapshot);
    this.restored.set(value, copy);
    kind?.container?.mapParts(copy, (part, key) => this.restore(part, type?.part?.(key)));
    return copy;
  }

  /** Whether `value` is an object of the base that is still in the write as it was, because its draft was given up. */
  isUntouched(value: unknown): boolean {
    return this.restored.has(value as object) && !this.editedInPlace.has(value as object);
  }

  /** For each draft, the object in `value` that it was made from. */
  origins(): Map<object, object> {
    const origins = new Map(this.restored);
    for (const { draft, original } of this.base.drafts ?? []) {
      const origin = origins.get(original);
      if (origin !== undefined) origins.set(draft, origin);
    }
    return origins;
  }
}

interface Merged {
  /** The new value for the root. */
  readonly value: unknown;
  /** For its objects: the object of the old value that each takes the place of. */
  readonly predecessors: Origins;
}

/** Carries the edits of `write` over to `theirs`, which the host has now. */
export function mergeWrite(root: ChainRoot, write: PendingWrite, theirs: unknown): Merged {
  const { kindOf, type } = root;
  const base = new RestoredBase(root, write.base);
  const dropped: Place[] = [];
  const origins = base.origins();
  const lineage = new Lineage(kindOf, (ours) => origins.get(ours) ?? ours);
  const merged = merge(base.value, root.value, theirs, {
    kindOf,
    type,
    owner: root,
    origins,
    isUntouched: (ours) => base.isUntouched(ours),
    onDropped: (path) => dropped.push([...root.place(), ...path]),
    onMerged: (sides, result) => lineage.note(sides, result),
  });
  write.rebase(baseFor(root, theirs, merged, lineage), dropped);
  return { value: merged, predecessors: lineage.predecessors };
}

/** The base that a write would have now, if it had made `merged` by editing `theirs`. */
function baseFor(root: ChainRoot, theirs: unknown, merged: unknown, lineage: Lineage): Base {
  const { kindOf, type } = root;
  const base = new Base(theirs);
  const ourObjects = objectsIn(kindOf, merged, type);
  for (const [object, kind] of objectsIn(kindOf, theirs, type)) {
    if (kind !== undefined && !ourObjects.has(object)) base.preserve(object, snapshotOf(kind, object, root));
  }
  for (const object of ourObjects.keys()) {
    const original = lineage.originInTheirs(object);
    if (original !== undefined && original !== object) base.noteDraft(object, original);
  }
  return base;
}
