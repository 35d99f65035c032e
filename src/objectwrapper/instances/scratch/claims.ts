import type { ChainRoot } from "../../../reference/root/chain-root.js";
import type { DirtyFlag } from "../../../reference/root/dirty-flag.js";
import type { GetterRoot } from "../../../reference/root/getter-root.js";
import { isObject } from "../../../reference/support/guards.js";
import { getOrCreate } from "../../../reference/support/tables.js";
import { type Weak, weakly } from "../../../reference/support/weak.js";
import { sizeOf } from "../../../valuetype/classes/allowance.js";
import { declaredKindOf, hasDeclaredClasses } from "../../../valuetype/classes/declared.js";
import { isPlainObject } from "../../../valuetype/reflection.js";

// A value may be a scratch object, which the declared getters of several hosts fill in turn.
// A property with a NOTIFY would take what another getter left there for its own clean value.

/** How many plain objects around an instance of a declared class are searched. */
const MAX_NESTING = 2;

/** A plain object or a list with more parts than a 4 × 4 matrix is not taken for a scratch object. */
const MAX_PARTS = 16;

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
export function claimScratchObjects(root: ChainRoot, value: unknown, nesting = 0): void {
  if (root.source.access !== "declared" || !isObject(value)) return;
  if (hasDeclaredClasses() && declaredKindOf(value) !== undefined) return claim(root.flag, value, undefined);
  if (nesting === 0) claimContainer(root as GetterRoot, value);
  if (!hasDeclaredClasses() || nesting >= MAX_NESTING || !isPlainObject(value)) return;
  for (const part of Object.values(value)) claimScratchObjects(root, part, nesting + 1);
}

function claimContainer({ flag, lastRead }: GetterRoot, value: object): void {
  // Claiming each result of a getter that copies would triple the cost of a write.
  const mayBeReused = value === lastRead || !isObject(lastRead);
  const needsClaim = claims.has(value) || (flag.connected && mayBeReused);
  if (!needsClaim) return;
  const isContainer = isPlainObject(value) || Array.isArray(value) || ArrayBuffer.isView(value);
  if (!isContainer || Object.isFrozen(value) || sizeOf(value) > MAX_PARTS) return;
  // Descriptors, because the library's own look must run no getter.
  const parts = Object.keys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)!.value);
  claim(flag, value, parts);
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
