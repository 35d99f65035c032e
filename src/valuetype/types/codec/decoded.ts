import { isObject } from "../../../reference/support/guards.js";

// What is recorded of where each plain value came from. Unlike the record of a pending write, it outlasts the write,
// because a row may be removed by one write and put back by the next.

/** One place of a value, as the getter gave it and as the chain got it. */
export interface Decoded {
  readonly form: unknown;
  readonly plain: unknown;
  /** For a codec: what its `decode` gave, which may have codecs of its own. */
  readonly inner?: Decoded;
  /** For a struct. */
  readonly fields?: ReadonlyMap<unknown, Decoded>;
  /** For a list. */
  readonly rows?: readonly Decoded[];
  /** For a row of a list. */
  readonly index?: number;
}

/** For the plain form of each row, and for their drafts. */
const origins = /* @__PURE__ */ new WeakMap<object, Decoded>();
const editedInPlace = /* @__PURE__ */ new WeakSet<object>();

export function noteRow(decoded: Decoded): Decoded {
  if (isObject(decoded.plain)) origins.set(decoded.plain, decoded);
  return decoded;
}

/** What a row was decoded from, at this read or an earlier one. */
export function decodedOf(plain: object): Decoded | undefined {
  return origins.get(plain);
}

export function noteCopy(copy: object, original: object): void {
  const decoded = origins.get(original);
  if (decoded !== undefined) origins.set(copy, decoded);
  if (copy === original) editedInPlace.add(copy);
}

export function wasEditedInPlace(plain: unknown): boolean {
  return isObject(plain) && editedInPlace.has(plain);
}

export function differInRows(a: object, b: object): boolean {
  const [first, second] = [origins.get(a)?.index, origins.get(b)?.index];
  return first !== undefined && second !== undefined && first !== second;
}
