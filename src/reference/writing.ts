import type { ChainRoot, Owner } from "./chain-root.js";
import type { HostRoot } from "./host-root.js";
import { observer } from "./observation.js";

/** What chains ask of `batch` and `update`, which make writes wait. */
export interface Deferral {
  /** Notes where a write was made. */
  touch(root: ChainRoot, owner: Owner, key: unknown): void;
  /** Keeps the pending value of `root` until the batch ends. */
  postpone(root: HostRoot): void;
  /** Delivers the write that is waiting for `host`, unless it is that of `except`. */
  flushHost(host: object, except?: HostRoot): void;
  /** What the host has now, with the waiting writes made to it. */
  rebased(root: HostRoot, written: unknown[]): unknown;
}

/** There only while writes may be waiting. A bundle with neither `batch` nor `update` leaves all of it out. */
export let deferral: Deferral | undefined;

/** Runs at the end of each outermost write. */
let afterWrite: (() => void) | undefined;

export let batchDepth = 0;
export let writeDepth = 0;

/** Advances whenever host code may have run. A value with no NOTIFY is never trusted across a tick. */
export let clock = 0;

export const tick = (): number => clock++;

export function setDeferral(next: Deferral | undefined): void {
  deferral = next;
}

export function setBatchDepth(depth: number): void {
  batchDepth = depth;
}

export function setAfterWrite(task: () => void): void {
  afterWrite = task;
}

/** Runs one write. Observers wait for its end, so that they never see half of it. */
export const writing = <T>(write: () => T): T => {
  writeDepth++;
  try {
    return write();
  } finally {
    try {
      if (writeDepth === 1) afterWrite?.();
    } finally {
      writeDepth--;
      observer?.settle();
    }
  }
};
