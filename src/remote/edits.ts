import { EditRecord } from "../reference/matching/record.js";
import { rebase, type Rebased } from "../reference/merge/rebase.js";
import type { Type } from "../reference/type.js";
import { looksSame, unchanged } from "../reference/values/compare.js";
import { kindOf, PLACE } from "./rules.js";

/** A value that the host has had. If we made it, the rest says how it and the value before it are related. */
export type Stage = Pick<Rebased, "value"> & Partial<Pick<Rebased, "theirEdits" | "remade">>;

/** Any number of edits, kept as the value before them, the value after, and the record of how that was made. */
export class Edits {
  constructor(
    readonly base: unknown,
    private readonly type: Type | undefined,
    public value: unknown = base,
    readonly record: EditRecord = new EditRecord(),
  ) {}

  changesData(): boolean {
    return !unchanged(kindOf, this.base, this.value, this.type);
  }

  /** Whether `theirs` has the data that the edits were made to, so that there is nothing to merge. */
  startFrom(theirs: unknown): boolean {
    return looksSame(kindOf, this.base, theirs, this.type);
  }

  mergeInto({ value: theirs, theirEdits, remade }: Stage): Rebased {
    const { base, value, record, type } = this;
    return rebase({ base, ours: value, theirs }, record, {
      kindOf,
      type,
      place: PLACE,
      edits: record,
      theirEdits,
      remade,
    });
  }
}
