import type { KindOf } from "../reference/kind.js";
import type { Type } from "../reference/type.js";
import { Builder, type Delta } from "./delta.js";
import { diff } from "./diff.js";

/** One value that a place has had. Only `Versions` looks inside it. */
export class Version {
  /** The version that this one is made out of. The one that was used last has none. */
  next: Version | undefined = undefined;
  delta: Delta | undefined = undefined;
}

/**
 * The values that one place has had. Only the one that was used last is kept whole, and each other is a delta from a
 * neighbour. Undo and redo use them one after another, so the way from that one to the next is short.
 */
export class Versions {
  private whole = new Version();
  private value: unknown = undefined;

  constructor(
    private readonly kindOf: KindOf,
    private readonly type: Type | undefined,
  ) {}

  /** `value` must never be edited. */
  add(value: unknown): Version {
    const version = new Version();
    this.makeWhole(version, value);
    return version;
  }

  valueOf(version: Version): unknown {
    if (version === this.whole) return this.value;
    const deltas: (Delta | undefined)[] = [];
    for (let at = version; at.next !== undefined; at = at.next) deltas.push(at.delta);
    const builder = new Builder(this.kindOf);
    const value = deltas.reduceRight((made, delta) => builder.apply(made, delta, this.type), this.value);
    this.makeWhole(version, value);
    return value;
  }

  private makeWhole(version: Version, value: unknown): void {
    this.whole.delta = diff(value, this.value, this.type, { kindOf: this.kindOf });
    this.whole.next = version;
    version.next = undefined;
    version.delta = undefined;
    this.whole = version;
    this.value = value;
  }
}
