import { assertFunction } from "./diagnostics/errors.js";
import type { ReferenceObject } from "./reference-object.js";
import type { ChainRoot, Source } from "./root/chain-root.js";

/** What a read looked at: one part, whether a key is there, the keys, their number, or everything at every depth. */
export type Aspect = "part" | "has" | "keys" | "size" | "deep";

/** A search of a list looks at its length and at each element. */
export type Reading = Aspect | "parts";

/** The one seam between chains and the binding layer, which fills it on first use. */
export interface Observer {
  isTracking(): boolean;
  /** Whether no binding or effect is running, tracked or not. Then a read is of no interest. */
  isIdle(): boolean;
  /** Sees every read. Only `trackProperty` and `trackFailedRead` give no `node`. */
  seen(root: ChainRoot, node: ReferenceObject | undefined, aspect: Reading, key?: unknown): void;
  /** Sees every write through `node`. */
  used(node: ReferenceObject): void;
  /** `written` has been set on `host`, or else a method of it has run. Its other properties may have changed too. */
  hostCodeRan(host: object, written: Source | undefined): void;
  untracked<T>(fn: () => T): T;
  /** Like `untracked`, and what `fn` starts does not end with the running component of an outside engine. */
  unowned<T>(fn: () => T): T;
  /** Runs user code that is part of a write to `root`. What it reads of that chain does not subscribe the writer. */
  muted<T>(root: ChainRoot, fn: () => T): T;
  /** Runs whatever the announced changes concern, unless a write or a batch is under way. */
  settle(): void;
}

export let observer: Observer | undefined;

export function setObserver(next: Observer): void {
  observer = next;
}

/** The one place where reads through references are seen. */
export function track(node: ReferenceObject, aspect: Reading, key?: unknown): void {
  observer?.seen(node.root, node, aspect, key);
}

/** A read of the host property itself. */
export function trackProperty(root: ChainRoot): void {
  observer?.seen(root, undefined, "part");
}

/** A read of the host property itself, whose getter threw. */
export function trackFailedRead(root: ChainRoot): void {
  observer?.seen(root, undefined, "has");
}

/** The current value of `node`, for a reader that depends on all of it. */
export function readWhole<T extends object>(node: ReferenceObject<T>): T {
  const value = node.current();
  track(node, "deep");
  return value;
}

export function unowned<T>(fn: () => T): T {
  return observer === undefined ? fn() : observer.unowned(fn);
}

export function muted<T>(root: ChainRoot, fn: () => T): T {
  return observer === undefined ? fn() : observer.muted(root, fn);
}

/**
 * Runs `fn` without making the running binding or effect depend on what it reads.
 *
 * @example
 * const total = Property.bound(() => price.value * untracked(() => rate.value));
 */
export function untracked<T>(fn: () => T): T {
  assertFunction(fn, "untracked()", " Call it as untracked(() => value).");
  return observer === undefined ? fn() : observer.untracked(fn);
}
