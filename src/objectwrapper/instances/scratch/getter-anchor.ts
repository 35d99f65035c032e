import { fail } from "../../../reference/diagnostics/errors.js";
import type { HostRoot } from "../../../reference/root/host-root.js";
import { deliverWaiting } from "../../../reference/write/batch.js";
import { runOperation } from "../../../reference/write/mutate.js";
import { writing } from "../../../reference/write/writing.js";
import { className } from "../../../valuetype/reflection.js";
import { type Anchor, type Change, refill } from "../anchor.js";
import type { Sighting } from "../sighting.js";

/**
 * For a scratch object, which each call of the getter refills, and for what a declared `get` gives, which may be one.
 * The instance is used straight after a read, and goes to the setter at once.
 */
export class GetterAnchor implements Anchor {
  readonly root: HostRoot;

  constructor(readonly sighting: Sighting) {
    this.root = sighting.root;
  }

  get filledBy(): HostRoot {
    return this.root;
  }

  get lonePlace(): HostRoot | undefined {
    return this.root.source.owner === undefined ? this.root : undefined;
  }

  refresh(): void {
    refill(this.root);
  }

  edit(change: Change): void {
    const { root } = this;
    deliverWaiting(root.host);
    writing(() => {
      runOperation(root, () => this.editAfterRead(change));
      root.deliverNow();
    });
  }

  private editAfterRead(change: Change): void {
    const { root, sighting } = this;
    root.discardValue();
    root.beginWrite();
    sighting.checkCopy();
    const isInPlace = sighting.locate();
    if (!change(false)) return;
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
