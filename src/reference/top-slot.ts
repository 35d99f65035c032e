import type { ReferenceObject } from "./reference-object.js";

/** Slots that hold their reference strongly until the current job ends. */
const holding: TopSlot[] = [];

function letGo(): void {
  for (const slot of holding.splice(0)) slot.held = undefined;
}

/**
 * Holds the top reference of a chain weakly, so that a chain which no one uses is collected while its wrapper lives.
 * A WeakRef is slow to read, so during a job that has used the reference it is held strongly as well.
 */
export class TopSlot {
  held: ReferenceObject | undefined = undefined;
  private weak: WeakRef<ReferenceObject> | undefined = undefined;
  /** A property may change its type and change back, and then has its old reference again. */
  private readonly families: Record<string, WeakRef<ReferenceObject> | undefined> = {};

  get(): ReferenceObject | undefined {
    return this.held ?? this.hold(this.weak?.deref());
  }

  ofFamily(family: string): ReferenceObject | undefined {
    return this.families[family]?.deref();
  }

  set(node: ReferenceObject): void {
    this.weak = this.families[node.kind.family] = new WeakRef(node);
    this.hold(node);
  }

  private hold(node: ReferenceObject | undefined): ReferenceObject | undefined {
    if (node !== undefined && this.held === undefined && holding.push(this) === 1) void Promise.resolve().then(letGo);
    return (this.held = node);
  }
}
