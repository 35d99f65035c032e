import type { ReferenceObject } from "../reference-object.js";
import { afterJob } from "../support/job.js";
import { type Weak, weakly } from "../support/weak.js";

/**
 * Holds the top reference of a chain weakly, so that a chain which no one uses is collected while its wrapper lives.
 * A WeakRef is slow to read, so during a job that has used the reference it is held strongly as well.
 */
export class TopSlot {
  /** The benchmark's clean read takes it from here, with no call. */
  held: ReferenceObject | undefined = undefined;
  private weak: Weak<ReferenceObject> | undefined = undefined;
  /** A property may change its family and change back, and then has its old reference again. */
  private readonly families: Record<string, Weak<ReferenceObject> | undefined> = {};

  get(): ReferenceObject | undefined {
    if (this.held === undefined) this.hold(this.weak?.deref());
    return this.held;
  }

  ofFamily(family: string): ReferenceObject | undefined {
    return this.families[family]?.deref();
  }

  set(node: ReferenceObject): void {
    this.weak = weakly(node);
    this.families[node.kind.family] = this.weak;
    this.hold(node);
  }

  private hold(node: ReferenceObject | undefined): void {
    if (node === undefined) return;
    if (this.held === undefined) afterJob(() => this.letGo());
    this.held = node;
  }

  private letGo(): void {
    this.held = undefined;
  }
}
