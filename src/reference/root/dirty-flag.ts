import { createFinalizer, type Weak, weakly } from "../support/weak.js";
import { hostClock } from "./host-clock.js";
import { type Connect, type Subscription, unsubscribe } from "./subscription.js";

/**
 * How a value changed. If "in place", objects that kept their identity may have changed too. After a NOTIFY it is
 * "unknown", because a NOTIFY does not say.
 */
export type ChangeStyle = "replaced" | "in place" | "unknown";

/** Hears the changes of one chain. */
export interface Watcher {
  announce(style: ChangeStyle): void;
  /** `key` of `holder` is being written. */
  noteEdit(holder: object, key: unknown): void;
  /** The edits that were noted show in the value, and are waiting for the end of a batch. */
  announceEdits(): void;
  /** Host code has run, and the property has no way to tell whether that changed it. The caller settles. */
  suspect(): void;
  /** Makes every binding that read the chain run again, whether or not a change can be seen. */
  force(): void;
  /** There will be no more changes. */
  close(): void;
}

// Holds a flag weakly: the flag leads to the host, and the host may lead back to the chain that is to be collected.
const abandoned = /* @__PURE__ */ createFinalizer<Weak<DirtyFlag>>((flag) => flag.deref()?.disconnect(() => {}));

/**
 * Whether a root has to read again. It is all that a host's listener can reach, and it leads to its chain only through
 * an active watcher, so a host keeps observers alive but not idle references.
 */
export class DirtyFlag {
  watcher: Watcher | undefined = undefined;
  #dirty = true;
  #subscription: Subscription | undefined = undefined;

  get dirty(): boolean {
    return this.#dirty;
  }

  /** Whether the flag is raised by a NOTIFY: the signal or event by which a host says that a property has changed. */
  get connected(): boolean {
    return this.#subscription !== undefined;
  }

  raise(): void {
    this.#dirty = true;
  }

  lower(): void {
    this.#dirty = false;
  }

  announce(style: ChangeStyle): void {
    this.watcher?.announce(style);
  }

  /** Subscribes until `disconnect`, or until `owner` is collected. */
  connect(owner: object, connect: Connect): void {
    const listener = (): void => this.notified();
    const handle = connect(listener);
    this.#subscription = { listener, handle };
    abandoned.register(owner, weakly(this));
    // The host may change between the read that follows and the moment when such a subscription begins.
    if (handle instanceof Promise) handle.then(listener, console.error);
  }

  /** Calls `cannot` if the host gave no way to unsubscribe. */
  disconnect(cannot: () => void): void {
    const subscription = this.#subscription;
    if (subscription === undefined) return;
    this.#subscription = undefined;
    unsubscribe(subscription, cannot);
  }

  private notified(): void {
    hostClock.changes++;
    this.raise();
    this.announce("unknown");
  }
}
