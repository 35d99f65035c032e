import type { EditRecord, Provenance, Source } from "../matching/record.js";
import { rebase } from "../merge/rebase.js";
import type { ChainRoot } from "../root/chain-root.js";
import type { Type } from "../type.js";
import { Comparison } from "../values/compare.js";
import { objectsIn } from "../values/parts.js";
import { Base } from "./base.js";
import type { PendingWrite } from "./pending-write.js";

/** Compares a base, as it was when its write began, with another value. */
class ComparisonWithBase extends Comparison {
  constructor(
    root: ChainRoot,
    private readonly snapshots: ReadonlyMap<unknown, object>,
  ) {
    super(root.kindOf, "ordered");
  }

  override same(a: unknown, b: unknown, type?: Type): boolean {
    return super.same(this.snapshots.get(a) ?? a, b, type);
  }
}

/** Whether the host, which has `theirs` now, has the data that it had when `base` was read. */
export function isAsItWas(root: ChainRoot, base: Base, theirs: unknown): boolean {
  return new ComparisonWithBase(root, base.snapshots()).same(base.value, theirs, root.type);
}

/** A base, put together again as it was when its write began. As a provenance, it leads to its own objects. */
class RestoredBase implements Provenance {
  readonly value: unknown;
  private readonly snapshots: ReadonlyMap<unknown, object>;
  private readonly edits: EditRecord;
  /** By the host's objects, and the other way round. */
  private readonly restored = new Map<unknown, object>();
  private readonly originals = new Map<object, object>();

  constructor(
    private readonly root: ChainRoot,
    base: Base,
  ) {
    this.snapshots = base.snapshots();
    this.edits = base.edits;
    this.value = this.restore(base.value, root.type);
  }

  private restore(value: unknown, type: Type | undefined): unknown {
    const snapshot = this.snapshots.get(value);
    if (snapshot === undefined) return value;
    const known = this.restored.get(value);
    if (known !== undefined) return known;
    const kind = this.root.kindOf(value, type);
    const copy = kind?.container === undefined ? snapshot : kind.copy(snapshot);
    this.restored.set(value, copy);
    this.originals.set(copy, value as object);
    kind?.container?.mapParts(copy, (part, key) => this.restore(part, type?.part?.(key)));
    return copy;
  }

  /** Whether `value` is an object of the base that is still in the write, and that we have not edited. */
  isUntouched(value: unknown): boolean {
    return this.restored.has(value) && !this.edits.wasEditedInPlace(value as object);
  }

  originOf(edited: object): object {
    const origin = this.edits.originOf(edited);
    return this.restored.get(origin) ?? origin;
  }

  sourcesOf(list: object, base: object): readonly Source[] | undefined {
    return this.edits.sourcesOf(list, this.originals.get(base) ?? base);
  }
}

/** Carries the edits of `write` over to `theirs`, which the host has now. Gives the new value, and how rows moved. */
export function mergeWrite(
  root: ChainRoot,
  write: PendingWrite,
  theirs: unknown,
): { value: unknown; moves: Provenance } {
  const { kindOf, type } = root;
  const restored = new RestoredBase(root, write.base);
  const sides = { base: restored.value, ours: root.value, theirs };
  const { value, edits, theirEdits, dropped } = rebase(sides, write.base.edits, {
    kindOf,
    type,
    owner: root,
    place: root.place(),
    edits: restored,
    isUntouched: (ours) => restored.isUntouched(ours),
  });
  const base = new Base(theirs, edits);
  const kept = objectsIn(kindOf, value, type);
  for (const [object, kind] of objectsIn(kindOf, theirs, type, kept)) {
    if (kind !== undefined) base.preserve(kind, object, root);
  }
  write.rebase(base, dropped);
  return { value, moves: theirEdits };
}
