import { assertFunction, WritebackError } from "../diagnostics/errors.js";
import { isAsyncFunction } from "../diagnostics/function-forms.js";
import { withUsage } from "../diagnostics/usage.js";
import { hostClock } from "../root/host-clock.js";
import {
  Batch,
  currentBatch,
  setCurrentBatch,
  startWaiting,
  waitingFor,
  waitingIn,
  type WaitingWrite,
} from "./waiting.js";
import { writing } from "./writing.js";

const BATCH = /* @__PURE__ */ withUsage("batch()", "batch(() => { … })");

/**
 * Groups writes: each host property is read once and set once, and observers run once, at the end.
 *
 * @example
 * batch(() => { label.font.bold = true; label.font.pixelSize = 20; }); // one setter call
 */
export function batch<T>(fn: () => T): T {
  assertFunction(fn, BATCH);
  const opened = enterBatch();
  let result: T;
  try {
    result = fn();
  } catch (error) {
    leaveBatch(opened, [error]);
    throw error;
  }
  leaveBatch(opened, []);
  if (result instanceof Promise) warnIfAsync(fn);
  return result;
}

let hasWarnedOfAsync = false;

function warnIfAsync(fn: object): void {
  if (hasWarnedOfAsync || !isAsyncFunction(fn)) return;
  hasWarnedOfAsync = true;
  console.warn("batch() was given an async function, and ends at its first await. Await first, then batch the writes.");
}

/**
 * Opens a batch that `endPropertyUpdateGroup` closes. Prefer `batch`, which cannot be left open.
 *
 * @example
 * beginPropertyUpdateGroup();
 * try { width.value = 3; height.value = 4; } finally { endPropertyUpdateGroup(); }
 */
export function beginPropertyUpdateGroup(): void {
  enterBatch();
}

/**
 * Closes the batch that `beginPropertyUpdateGroup` opened, and throws if there is none.
 *
 * @example
 * endPropertyUpdateGroup();
 */
export function endPropertyUpdateGroup(): void {
  const opened = currentBatch();
  if (opened === undefined) {
    throw new WritebackError("LIMIT", "There is no update group to end. Call beginPropertyUpdateGroup() first.");
  }
  leaveBatch(opened, []);
}

function enterBatch(): Batch {
  const outer = currentBatch();
  if (outer !== undefined) {
    outer.depth++;
    return outer;
  }
  const opened = new Batch();
  setCurrentBatch(opened);
  // Nothing that was read before the batch counts as read in it.
  hostClock.changes++;
  return opened;
}

/** The outermost end delivers the waiting writes, and throws the first error. `thrown` is what `fn` threw. */
function leaveBatch(opened: Batch, thrown: unknown[]): void {
  // The function may have ended its own batch, with `endPropertyUpdateGroup`.
  if (opened.depth === 0) return;
  opened.depth--;
  if (opened.depth > 0) return;
  setCurrentBatch(undefined);
  collectError(opened, () =>
    writing(() => {
      for (const write of waitingIn(opened)) deliverInBatch(write);
    }),
  );
  const errors = [...thrown, ...opened.errors];
  // The first error is thrown unchanged. The others may be lost writes too, so they must be seen.
  for (const error of errors.slice(1)) console.error(error);
  if (errors.length > 0) throw errors[0];
}

function collectError(owner: Batch, step: () => void): void {
  try {
    step();
  } catch (error) {
    owner.errors.push(error);
  }
}

/** Whoever happens to cause a delivery did not make the write, so the setter's error goes to the write's batch. */
function deliverInBatch(write: WaitingWrite): void {
  if (write.batch !== undefined) collectError(write.batch, () => write.deliver());
}

/** Makes `write` wait for the end of the open batch. */
export function waitForBatch(write: WaitingWrite): void {
  if (write.batch === currentBatch()) return;
  if (write.batch === undefined) deliverWaiting(write.host);
  startWaiting(write);
}

/** Delivers the write that is waiting for `host`, if one is. Call it before the host is used in any other way. */
export function deliverWaiting(host: object): void {
  const write = waitingFor(host);
  if (write === undefined) return;
  withoutWaiting(() => deliverInBatch(write));
  // A listener may have made a batch of its own.
  deliverWaiting(host);
}

/** Runs `deliver` as a write. What the host's listeners write meanwhile lands at once, even within a batch. */
export function withoutWaiting(deliver: () => void): void {
  const opened = currentBatch();
  if (opened === undefined) return writing(deliver);
  const outer = opened.deliveringAt;
  opened.deliveringAt = opened.depth;
  try {
    writing(deliver);
  } finally {
    opened.deliveringAt = outer;
  }
}
