import { WritebackError } from "./errors.js";
import { observer } from "./observation.js";

interface Deferred {
  flush(): void;
}

/** The property of each host whose write is waiting. Touching another property flushes it, so there is only one. */
export const deferred: Map<object, Deferred> = new Map();

/** Work that must wait until the outermost write has ended. */
export const afterWrite: Set<() => void> = new Set();

export let batchDepth = 0;
export let writeDepth = 0;

/** Advances whenever host code may have run. A value with no NOTIFY is never trusted across a tick. */
export let clock = 0;

export function tick(): void {
  clock++;
}

/** Lets observers run, unless a write or a batch is under way: its end calls this again. */
export function settle(): void {
  if (observer !== undefined && batchDepth === 0 && writeDepth === 0) observer.settle();
}

export function beginWrite(): void {
  writeDepth++;
}

export function endWrite(): void {
  try {
    if (writeDepth === 1 && afterWrite.size !== 0) {
      for (const task of afterWrite) {
        afterWrite.delete(task);
        task();
      }
    }
  } finally {
    writeDepth--;
    settle();
  }
}

/** Runs one write. Observers wait for its end, so that they never see half of it. */
export function writing<T>(write: () => T): T {
  beginWrite();
  try {
    return write();
  } finally {
    endWrite();
  }
}

/** Delivers the write that is waiting for `host`, unless it is that of `except`. */
export function flushHost(host: object, except?: Deferred): void {
  const waiting = deferred.get(host);
  if (waiting !== undefined && waiting !== except) writing(() => waiting.flush());
}

/**
 * Opens a batch that `endPropertyUpdateGroup` closes. Prefer `batch`, which cannot be left open.
 *
 * @example
 * beginPropertyUpdateGroup();
 * try { width.value = 3; height.value = 4; } finally { endPropertyUpdateGroup(); }
 */
export function beginPropertyUpdateGroup(): void {
  if (batchDepth++ === 0) tick();
}

/**
 * Closes the batch that `beginPropertyUpdateGroup` opened, and throws if there is none.
 *
 * @example
 * endPropertyUpdateGroup();
 */
export function endPropertyUpdateGroup(): void {
  if (batchDepth === 0) {
    throw new WritebackError("LIMIT", "There is no update group to end. Call beginPropertyUpdateGroup() first.");
  }
  endBatch([]);
}

/**
 * Groups writes: each host property is read once and set once, and observers run once, at the end.
 *
 * @example
 * batch(() => { label.font.bold = true; label.font.pixelSize = 20; }); // one setter call
 */
export function batch<T>(fn: () => T): T {
  const errors: unknown[] = [];
  let result: T | undefined;
  beginPropertyUpdateGroup();
  try {
    result = fn();
  } catch (error) {
    errors.push(error);
  }
  endBatch(errors);
  return result as T;
}

function endBatch(errors: unknown[]): void {
  if (batchDepth > 0 && --batchDepth === 0) {
    try {
      writing(() => {
        for (const root of deferred.values()) {
          try {
            root.flush();
          } catch (error) {
            errors.push(error);
          }
        }
      });
    } catch (error) {
      errors.push(error);
    }
  }
  // The first error is thrown unchanged. The others may be lost writes too, so they must be seen.
  for (const error of errors.slice(1)) console.error(error);
  if (errors.length > 0) throw errors[0];
}
