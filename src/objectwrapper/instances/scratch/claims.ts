import type { ChainRoot } from "../../../reference/root/chain-root.js";
import type { DirtyFlag } from "../../../reference/root/dirty-flag.js";
import type { GetterRoot } from "../../../reference/root/getter-root.js";
import { isObject } from "../../../reference/support/guards.js";
import { getOrCreate } from "../../../reference/support/tables.js";
import { type Weak, weakly } from "../../../reference/support/weak.js";
import { sliceOf } from "../../../sequence/raw.js";
import { declaredKindOf, hasDeclaredClasses } from "../../../valuetype/classes/declared.js";
import { isPlainObject } from "../../../valuetype/reflection.js";

// A value may be a scratch object, which the declared getters of several hosts fill in turn.
// A property with a NOTIFY would take what another getter left there for its own clean value.

/** A constant may be read by any number of properties. Beyond this many, they read again and are forgotten. */
const MAX_FLAGS = 1024;

/** The properties that have one object as their clean value, and the parts that it had for them. */
interface Claim {
  readonly flags: Set<Weak<DirtyFlag>>;
  /** Not there for an instance, which may hide its state. Any other getter is taken to have refilled that. */
  readonly parts: unknown[] | undefined;
}

const claims = /* @__PURE__ */ new WeakMap<object, Claim>();

/** One weak reference for each flag, so that a claim lists it once. */
const weakFlags = /* @__PURE__ */ new WeakMap<DirtyFlag, Weak<DirtyFlag>>();

/** The getter of `root` has returned `value`. Any other property whose value it has overwritten must read again. */
export function claimScratchObjects(root: ChainRoot, value: unknown): void {
  if (root.source.access !== "declared" || !isObject(value)) return;
  claimContainer(root as GetterRoot, value);
  if (hasDeclaredClasses()) claimDeclaredInstances(root.flag, value);
}

/** Claims `value` if it is an instance of a declared class, or else each one in the plain objects that it is made of. */
function claimDeclaredInstances(flag: DirtyFlag, value: object): void {
  const found = new Set([value]);
  for (const object of found) {
    if (isPlainObject(object)) {
      for (const part of dataIn(object).filter(isObject)) found.add(part);
    } else if (declaredKindOf(object) !== undefined) {
      claim(flag, object, undefined);
    }
  }
}

function claimContainer({ flag, lastRead }: GetterRoot, value: object): void {
  // Claiming each result of a getter that copies would triple the cost of a write.
  const mayBeReused = value === lastRead || !isObject(lastRead);
  const needsClaim = claims.has(value) || (flag.connected && mayBeReused);
  if (!needsClaim || declaredKindOf(value) !== undefined || Object.isFrozen(value)) return;
  if (isPlainObject(value)) claim(flag, value, dataIn(value));
  else if (Array.isArray(value)) claim(flag, value, sliceOf(value));
  else if (ArrayBuffer.isView(value)) claim(flag, value, Array.from(value as Uint8Array));
}

/** By descriptors, because the library's own look must run no getter. */
function dataIn(object: object): unknown[] {
  return Object.keys(object).map((key) => Object.getOwnPropertyDescriptor(object, key)!.value);
}

function areSameParts(a: unknown[] | undefined, b: unknown[] | undefined): boolean {
  return a !== undefined && a.length === b?.length && a.every((part, index) => Object.is(part, b[index]));
}

function claim(flag: DirtyFlag, object: object, parts: unknown[] | undefined): void {
  const previous = claims.get(object);
  const isIntact = previous !== undefined && previous.flags.size < MAX_FLAGS && areSameParts(previous.parts, parts);
  const flags = isIntact ? previous.flags : new Set<Weak<DirtyFlag>>();
  if (!isIntact) raiseOthers(previous, flag);
  if (flag.connected) flags.add(getOrCreate(weakFlags, flag, weakly));
  claims.set(object, { flags, parts });
}

function raiseOthers(overwritten: Claim | undefined, own: DirtyFlag): void {
  for (const weak of overwritten?.flags ?? []) {
    const flag = weak.deref();
    if (flag !== own) flag?.raise();
  }
}
