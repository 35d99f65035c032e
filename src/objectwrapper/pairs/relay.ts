import type { DirtyFlag } from "../../reference/root/dirty-flag.js";
import { type Connect, type Subscription, unsubscribe } from "../../reference/root/subscription.js";
import { writing } from "../../reference/write/writing.js";

/**
 * Tells the places of one pair that they may have changed. The host holds this, so it knows only their flags.
 * A NOTIFY does not say which key it is about, so all the places share one subscription.
 */
export class Relay {
  /** What to call for each place when the host notifies. */
  private readonly members = new Map<DirtyFlag, () => void>();
  /** The places that are observed, or have been read since they were last told. The others need no second telling. */
  private readonly audience = new Set<DirtyFlag>();
  private subscription: Subscription | undefined = undefined;

  /** Subscribes the place that has `flag`, and returns a function that unsubscribes it. */
  join(flag: DirtyFlag, changed: () => void, connect: Connect): () => void {
    this.subscription ??= this.subscribe(connect);
    this.members.set(flag, changed);
    return () => this.leave(flag);
  }

  private subscribe(connect: Connect): Subscription {
    const listener = (): void => writing(() => this.tell((flag) => this.members.get(flag)!()));
    const handle = connect(listener);
    // The host may change before such a subscription begins.
    if (handle instanceof Promise) handle.then(listener, console.error);
    return { listener, handle };
  }

  private leave(flag: DirtyFlag): void {
    this.members.delete(flag);
    this.audience.delete(flag);
    if (this.members.size > 0) return;
    const subscription = this.subscription!;
    this.subscription = undefined;
    // A subscription that cannot be ended serves the next place.
    unsubscribe(subscription, () => (this.subscription ??= subscription));
  }

  noteRead(flag: DirtyFlag): void {
    if (flag.connected) this.audience.add(flag);
  }

  /** Has each place read again, though no NOTIFY came. A place without a NOTIFY does that by itself. */
  suspect(): void {
    this.tell((flag) => {
      flag.raise();
      flag.watcher?.suspect();
    });
  }

  private tell(tellOne: (flag: DirtyFlag) => void): void {
    for (const flag of this.audience) {
      if (flag.watcher === undefined) this.audience.delete(flag);
      tellOne(flag);
    }
  }
}
