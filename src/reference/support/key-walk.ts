import type { ReferenceObject } from "../reference-object.js";
import type { Name } from "./guards.js";
import { afterJob } from "./job.js";

// `Object.keys`, `Object.entries` and a spread ask a Proxy for its keys, then for the descriptor of each in turn, and
// perhaps for its value. With no NOTIFY every step would call the getter. Steps that come in just that order are
// taken for one operation, and share its read.

class KeyWalk {
  private next = 0;
  /** The key whose descriptor was asked for last, if its value may follow. */
  private described: Name | undefined = undefined;

  constructor(
    readonly node: ReferenceObject,
    private readonly keys: readonly Name[],
    private readonly stringCount: number,
  ) {}

  expectsDescriptor(name: Name): boolean {
    if (name !== this.keys[this.next]) return false;
    this.next++;
    // `Object.keys` ends with the last descriptor. A read of that value may be the user's own, so it is not expected.
    this.described = this.next < this.stringCount ? name : undefined;
    return true;
  }

  expectsValue(name: Name): boolean {
    const isExpected = name === this.described;
    this.described = undefined;
    return isExpected;
  }
}

/** No code of the user's runs between the steps, so there is one walk at a time. */
let walk: KeyWalk | undefined;
let isEndScheduled = false;

/** The Proxy of `node` has just given `keys`. */
export function beginKeyWalk(node: ReferenceObject, keys: readonly Name[]): void {
  if (node.root.flag.connected) return;
  walk = new KeyWalk(node, keys, keys.filter((key) => typeof key === "string").length);
  if (!isEndScheduled) afterJob(endWithJob);
  isEndScheduled = true;
}

export function endKeyWalk(): void {
  walk = undefined;
}

function endWithJob(): void {
  isEndScheduled = false;
  endKeyWalk();
}

export function isWalkingToDescriptor(node: ReferenceObject, name: Name): boolean {
  return walk?.node === node && walk.expectsDescriptor(name);
}

export function isWalkingToValue(node: ReferenceObject, name: Name): boolean {
  return walk?.node === node && walk.expectsValue(name);
}
