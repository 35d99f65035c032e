import { isFunction } from "./kind.js";
import { announce, type Watcher } from "./observation.js";

/** Subscribes `changed` to a host's notifications, and returns the way to unsubscribe. */
export interface Connect {
  (changed: () => void): unknown;
  /** It goes ahead of the host's other listeners. */
  goesFirst?: boolean;
}

// Holds a flag weakly: the flag leads to the host, and the host may lead back to the chain that is to be collected.
const abandoned = /* @__PURE__ */ new FinalizationRegistry<WeakRef<DirtyFlag>>((flag) => flag.deref()?.disconnect());

/**
 * All that a host's listener can reach. It leads to its chain only through an active watcher,
 * so a host keeps observers alive but not idle references.
 */
export class DirtyFlag {
  dirty = true;
  connected = false;
  watcher: Watcher | undefined;
  private subscription: unknown;

  /** Subscribes until `disconnect`, or until `owner` is collected. */
  connect(owner: object, connect: Connect): void {
    this.subscription = connect(() => {
      this.dirty = true;
      announce(this, false);
    });
    this.connected = true;
    abandoned.register(owner, new WeakRef(this));
  }

  disconnect(): void {
    const { subscription } = this;
    this.connected = this.subscription = false;
    if (isFunction(subscription)) subscription();
    else (subscription as { unsubscribe?(): void } | undefined)?.unsubscribe?.();
  }
}
