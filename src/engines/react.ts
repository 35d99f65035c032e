import { useMemo, useSyncExternalStore } from "react";
import { assertObservable, type Snapshot, snapshot } from "../binding/snapshot/snapshot.js";
import { subscribe } from "../binding/snapshot/subscribe.js";
import { liveTarget } from "../binding/tracking/original.js";
import { hostClock } from "../reference/root/host-clock.js";

/** What `useSyncExternalStore` needs of one target. */
class Store<T extends object> {
  private last: { readonly value: Snapshot<T>; readonly readAt: number } | undefined = undefined;

  constructor(private readonly target: T) {}

  readonly listen = (changed: () => void): (() => void) =>
    subscribe(this.target, () => {
      this.last = undefined;
      changed();
    });

  readonly read = (): Snapshot<T> => {
    const { last, target } = this;
    const value = snapshot(target);
    const differsForNoReason = last !== undefined && last.readAt === hostClock.changes && value !== last.value;
    // A getter that makes a new function or promise at each call would have React render for ever.
    if (differsForNoReason && value !== snapshot(target)) return last.value;
    this.last = { value, readAt: hostClock.changes };
    return value;
  };
}

/**
 * The snapshot of a reference, a wrapper or a `Property`. The component renders again when it changes.
 * Read from the snapshot, and write through the target.
 *
 * @example
 * const font = useReference(label.font);
 * return <button onClick={() => (label.font.bold = !font.bold)}>{font.family}</button>;
 */
export function useReference<T extends object>(target: T): Snapshot<T> {
  assertObservable(target, "useReference()");
  const live = liveTarget(target);
  const { listen, read } = useMemo(() => new Store(live), [live]);
  return useSyncExternalStore(listen, read, read);
}
