import type { DropCause } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import type { KindOf } from "../kind.js";
import type { Provenance } from "../matching/record.js";
import type { RemadeObjects } from "../matching/remade.js";
import type { ChainRoot } from "../root/chain-root.js";
import type { Type } from "../type.js";

/** What one place holds in each of the three values. */
export interface Sides<T = unknown> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

/** One row of a merged list, by its index in each list that has it. */
export type Row = Sides<number | undefined>;

/** Whatever the caller knows of how each side was made spares the merge a guess. */
export interface MergeOptions {
  readonly kindOf: KindOf;
  readonly type?: Type | undefined;
  /** Where the value is, for an error. */
  readonly place?: Place;
  /** The chain that will hold the result, if there is one. */
  readonly owner?: ChainRoot | undefined;
  /** How ours was made out of the base. */
  readonly edits?: Provenance | undefined;
  /** How theirs was, if we made that too. */
  readonly theirEdits?: Provenance | undefined;
  /** What the getter makes anew, if the base and theirs cannot show that, because theirs has objects that we put there. */
  readonly remade?: RemadeObjects | undefined;
  /** Theirs wins, and not ours, where both sides changed one leaf, added one key or moved one row. */
  readonly yields?: boolean;
  /** Whether an object of ours is the host's own, which we have not edited, though the host may have. */
  isUntouched?(ours: unknown): boolean;
  /** Our edit at `path` is not in the result. */
  onDropped(path: readonly unknown[], cause: DropCause): void;
  /** Hears of each object that is merged. The merge does not look inside one that we have left alone. */
  onMerged?(result: object, sides: Sides<object>): void;
  /** Hears where the rows of each merged list came from. */
  onList?(result: object, sides: Sides<object>, rows: readonly Row[]): void;
}
