import type { Source } from "../../reference/root/chain-root.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import type { Name } from "../../reference/support/guards.js";
import { deliverWaiting } from "../../reference/write/batch.js";

/** Edits an instance, and returns whether the setter above has to run. If that `isDue` anyway, it need not find out. */
export type Change = (isDue: boolean) => boolean;

/** Ties the wrapper of a shared instance to where the instance was found, so that a write to it climbs to a setter. */
export interface Anchor {
  /** If the instance may be a scratch object, the property whose data it is to show. */
  readonly filledBy: HostRoot | undefined;
  /** If the wrapper is the result of `reference()`, the place that it stands for. The two are disposed of together. */
  readonly lonePlace?: HostRoot | undefined;
  /** Call before the instance is read. */
  refresh(): void;
  /** Runs `change` on the instance. `field` is given if all that it does is to store that data property. */
  edit(change: Change, field?: Name): void;
}

/** The anchor of the wrapper that has the property `source`, if that wrapper has one. */
export function anchorOf(source: Source): Anchor | undefined {
  return (source.owner as { anchor?: Anchor } | undefined)?.anchor;
}

/** Whether `read` succeeds. An instance outlives its owners, so a getter that throws must not stop its use. */
export function canRead(read: () => unknown): boolean {
  try {
    read();
    return true;
  } catch {
    return false;
  }
}

/** Has the getter of `root` fill its scratch object again, unless that holds an edit which is yet to be delivered. */
export function refill(root: HostRoot): void {
  if (root.disposed || root.write?.isBlind) return;
  deliverWaiting(root.host);
  root.callGetter();
}
