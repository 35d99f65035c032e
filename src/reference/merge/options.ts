import type { KindOf } from "../kind.js";
import type { Origins } from "../matching/origins.js";
import type { ChainRoot } from "../root/chain-root.js";
import type { Type } from "../type.js";

/** What one place holds in each of the three values. */
export interface Sides<T = unknown> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

/** Whatever the caller knows of how ours was made spares the merge a guess. */
export interface MergeOptions {
  readonly kindOf: KindOf;
  readonly type?: Type | undefined;
  /** The chain that will hold the result, if there is one. */
  readonly owner?: ChainRoot;
  /** For each object of ours that was made by editing: the object of the base that it was made from. */
  readonly origins?: Origins;
  /** Whether an object of ours is the host's own, which we have not edited, though the host may have. */
  isUntouched?(ours: unknown): boolean;
  /** Whether we made `ours` from `base` by inserting, removing, moving and editing elements, and overwrote none. */
  wasSpliced?(base: object, ours: object): boolean;
  /** An edit of ours lies inside something that they removed, at `path`. */
  onDropped(path: readonly unknown[]): void;
  /** Hears of each place that the merge looks at. It does not look inside one that only one side has changed. */
  onMerged?(sides: Sides, result: unknown): void;
}
