import type { HostRoot } from "../root/host-root.js";
import type { PendingWrite } from "./pending-write.js";

/** The one seam between chains and those who want their records: a history, and `subscribe`. It is filled on first use. */
export interface Recorder {
  /** Whether the writes to `root` are wanted, with the record of their edits. */
  watches(root: HostRoot): boolean;
  /** `write` is about to go to its setter. Call what this returns once that has returned or thrown. */
  beforeSetter(root: HostRoot, write: PendingWrite): (() => void) | undefined;
}

export let recorder: Recorder | undefined;

export function setRecorder(next: Recorder): void {
  recorder = next;
}
