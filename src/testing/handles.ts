import type { Type } from "../reference/type.js";
import { kindOf } from "../valuetype/kind-of.js";
import { nativeMemory } from "../valuetype/native/native-memory.js";
import { hasRelease } from "../valuetype/types/codec/codec.js";
import { Decoding } from "../valuetype/types/codec/decoding.js";
import { OwnedHandles } from "../valuetype/types/codec/owned-handles.js";

// The kit calls getters with no wrapper, so it has to free the native memory that they make for it.

export function decode(form: unknown, type: Type | undefined): Decoding {
  return new Decoding({ kindOf, pass: (part) => part }, form, type);
}

/** Frees the instances that `copy` has and `original` has not. */
export function freeCopy(original: unknown, copy: unknown): void {
  nativeMemory?.releaseSecondRead({ kindOf, type: undefined }, original, copy);
}

/** Frees what two calls of one getter gave. What both have is the host's. */
export function freeReads(first: Decoding, second: Decoding): void {
  freeCopy(first.decoded.plain, second.decoded.plain);
  freeCopy(second.decoded.plain, first.decoded.plain);
  const owned = new OwnedHandles(first);
  owned.addReads(first.handles, second.handles);
  owned.free();
}

/** Lends `use` the plain form of what `read` gives. */
export function borrow<T>(read: () => unknown, type: Type | undefined, use: (value: unknown) => T): T {
  const first = decode(read(), type);
  const result = use(first.result().plain);
  if (nativeMemory !== undefined || hasRelease(type)) freeReads(first, decode(read(), type));
  return result;
}
