import { fail } from "../../reference/diagnostics/errors.js";
import type { Source } from "../../reference/root/chain-root.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { deliverWaiting } from "../../reference/write/batch.js";
import { runOperation } from "../../reference/write/mutate.js";
import { writing } from "../../reference/write/writing.js";
import { className } from "../reflection.js";
import type { Sighting } from "./sighting.js";

/** Ties the wrapper of a shared instance to where the instance was found, so that a write to it climbs to a setter. */
export interface Anchor {
  /** If the instance may be a scratch object, the property whose data it is to show. */
  readonly filledBy: HostRoot | undefined;
  /** Call before the instance is read. */
  refresh(): void;
  /** Runs `change` on the instance. If it says that it changed anything, the setter above runs. */
  edit(change: () => boolean): void;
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

/**
 * For a scratch object, which each call of the getter refills, and for what a declared `get` gives, which may be one.
 * The instance is used straight after a read, and goes to the setter at once.
 */
export class GetterAnchor implements Anchor {
  readonly root: HostRoot;

  constructor(private readonly sighting: Sighting) {
    this.root = sighting.root;
  }

  get filledBy(): HostRoot {
    return this.root;
  }

  refresh(): void {
    refill(this.root);
  }

  edit(change: () => boolean): void {
    const { root } = this;
    deliverWaiting(root.host);
    writing(() => {
      runOperation(root, () => this.editAfterRead(change));
      root.deliverNow();
    });
  }

  private editAfterRead(change: () => boolean): void {
    const { root, sighting } = this;
    root.discardValue();
    root.beginWrite();
    sighting.checkCopy();
    const isInPlace = sighting.locate();
    if (!change()) return;
    if (!isInPlace) return this.reportLostPlace();
    root.assertWritable(root);
    // Reading again before the delivery would refill the instance.
    root.beginBlindWrite();
    sighting.store();
  }

  private reportLostPlace(): void {
    const { root, sighting } = this;
    // The result of `reference()` stands for its place, and there is no owner to read it from again.
    const isWholeReference = root.source.owner === undefined && root.topReference() === undefined;
    if (!isWholeReference) return sighting.warnIfOnlyCopied();
    fail(
      "STALE_REFERENCE",
      root.place(),
      `was made for a shared ${className(sighting.instance)} that its getter no longer gives. To follow the place, declare the class with defineValueType().`,
    );
  }
}
