import type { DroppedEdit } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import { EditRecord, type Provenance, type Source } from "../matching/record.js";
import { RemadeObjects } from "../matching/remade.js";
import { merge } from "./merge.js";
import type { MergeOptions, Row, Sides } from "./options.js";

/** Edits that have been carried over to another value. */
export interface Rebased {
  readonly value: unknown;
  /** Our edits, as if they had been made to theirs. */
  readonly edits: EditRecord;
  /** Their edits, as if they had been made to ours. Held elements follow these. */
  readonly theirEdits: EditRecord;
  readonly remade: RemadeObjects;
  readonly dropped: readonly DroppedEdit[];
}

export interface RebaseOptions extends Pick<MergeOptions, "kindOf" | "type" | "owner" | "isUntouched" | "remade"> {
  readonly place: Place;
  readonly edits: Provenance;
  /** It is added to, and becomes that of the result. */
  readonly theirEdits?: EditRecord | undefined;
}

/** Merges, and turns the `record` of our edits into one that counts from theirs, so that a later merge need not guess. */
export function rebase({ base, ours, theirs }: Sides, record: EditRecord, options: RebaseOptions): Rebased {
  const edits = new EditRecord(record);
  const theirEdits = options.theirEdits ?? new EditRecord();
  const remade = options.remade ?? new RemadeObjects(base, theirs, options);
  const dropped: DroppedEdit[] = [];
  const value = merge(base, ours, theirs, {
    ...options,
    remade,
    onDropped: (path, cause) => dropped.push({ place: [...options.place, ...path], cause }),
    onMerged(result, sides) {
      if (result === sides.theirs) return;
      if (options.edits.originOf(sides.ours) === sides.base) edits.setOrigin(result, sides.theirs);
      if (result !== sides.ours) theirEdits.setOrigin(result, sides.ours);
    },
    onList(result, sides, rows) {
      const recorded = options.edits.sourcesOf(sides.ours, sides.base) ?? [];
      const ourSources = rows.map((row) => sourceInTheirs(row, recorded));
      const theirSources = rows.map((row) => row.ours ?? "inserted");
      edits.setSources(result, sides.theirs, ourSources);
      theirEdits.setSources(result, sides.ours, theirSources);
    },
  });
  return { value, edits, theirEdits, remade, dropped };
}

/** A row that we inserted, moved or overwrote goes on counting as that. */
function sourceInTheirs({ ours, theirs }: Row, recorded: readonly Source[]): Source {
  const source = ours === undefined ? undefined : recorded[ours];
  return typeof source === "string" ? source : (theirs ?? "unknown");
}
