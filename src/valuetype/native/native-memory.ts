import type { KindOf } from "../../reference/kind.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";

/** Frees the native memory that getters and accessors make. */
export interface NativeMemory {
  /** The getter of `root` has returned `value`. */
  receive(root: ChainRoot, value: unknown): void;
  /** The getter of `root` gave `first` and then `second`, which has served its purpose. Frees what only that has. */
  releaseSecondRead(root: Pick<ChainRoot, "kindOf" | "type">, first: unknown, second: unknown): void;
  /** Makes `owner` free `part` in time, if the accessor `key` of `holder` has just made it. */
  adoptIfFresh(owner: ChainRoot, part: unknown, holder: object, key: unknown): void;
  /** Frees `part` now, if the accessor `key` of `holder` has just made it. */
  releaseIfFresh(kindOf: KindOf, part: unknown, holder: object, key: unknown): void;
}

/** There once a class with `release` is declared. Until then no value is searched, and a bundle needs no ledger. */
export let nativeMemory: NativeMemory | undefined;

export function setNativeMemory(next: NativeMemory): void {
  nativeMemory = next;
}
