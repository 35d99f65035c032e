import { fail } from "../../../reference/diagnostics/errors.js";
import { isObject, isThenable } from "../../../reference/support/guards.js";
import type { Type } from "../../../reference/type.js";
import { unchanged } from "../../../reference/values/compare.js";
import { objectsIn } from "../../../reference/values/parts.js";
import { bypassesCodec, type Codec, codecOf, elementOf, type Handles } from "./codec.js";
import { type Decoded, wasEditedInPlace } from "./decoded.js";
import { previousRows, type WriteRecord } from "./previous-rows.js";

/** The host's form of one place. If the place was not edited, this is the very `Decoded` that it came from. */
interface Encoded {
  readonly form: unknown;
}

/** Turns the value of one write into the host's form. What was not edited goes back as the host gave it. */
export class Encoding {
  /** The forms that were made by a codec with `release`. */
  readonly handles: Handles = new Map();

  constructor(private readonly write: WriteRecord) {}

  encode(value: unknown, type: Type | undefined, previous: Decoded | undefined): unknown {
    return this.place(value, type, previous).form;
  }

  private place(value: unknown, type: Type | undefined, previous: Decoded | undefined): Encoded {
    const isUntouched = previous !== undefined && Object.is(value, previous.plain) && !wasEditedInPlace(value);
    if (isUntouched) return previous;
    if (type?.coding === undefined || bypassesCodec(value)) return this.asItIs(value, type, previous);
    const codec = codecOf(type);
    if (codec !== undefined) return this.byCodec(value, codec, previous);
    return elementOf(type) === undefined ? this.struct(value, type, previous) : this.list(value, type, previous);
  }

  private asItIs(value: unknown, type: Type | undefined, previous: Decoded | undefined): Encoded {
    if (previous !== undefined && this.isSurelyEqual(value, previous.plain, type)) return previous;
    return { form: this.write.pass(value, type) };
  }

  private isSurelyEqual(value: unknown, before: unknown, type: Type | undefined): boolean {
    const { kindOf } = this.write;
    if (!unchanged(kindOf, before, value, type)) return false;
    // An instance of an undeclared class is edited where it is, so both sides would show the edit.
    return [...objectsIn(kindOf, value, type).values()].every((kind) => kind?.inPlace === undefined);
  }

  private byCodec(value: unknown, codec: Codec, previous: Decoded | undefined): Encoded {
    const { release, type } = codec;
    const inner = this.place(value, type, previous?.inner);
    if (inner === previous?.inner) return previous;
    const before = previous?.form ?? undefined;
    const form = bypassesCodec(inner.form) ? inner.form : callEncode(codec, inner.form, before);
    const isNewHandle = release !== undefined && !bypassesCodec(form) && form !== before;
    if (isNewHandle) this.handles.set(form, release);
    return { form };
  }

  private list(value: unknown, type: Type, previous: Decoded | undefined): Encoded {
    if (!Array.isArray(value)) return this.asItIs(value, type, previous);
    const found = previousRows(value, type, previous, this.write);
    const rows = Array.from(value, (element, index) => this.place(element, elementOf(type), found[index]));
    const given = previous?.rows;
    const isAsGiven = rows.length === given?.length && rows.every((row, index) => row === given[index]);
    return isAsGiven ? previous! : { form: rows.map(({ form }) => form) };
  }

  private struct(value: unknown, type: Type, previous: Decoded | undefined): Encoded {
    const kind = this.write.kindOf(value, type);
    if (!isObject(value) || kind?.family !== "fields") return this.asItIs(value, type, previous);
    const form = kind.copy(value);
    const given = previous?.fields;
    let isAsGiven = kind.keys(form).length === given?.size;
    kind.container!.mapParts(form, (part, name) => {
      const field = this.place(part, type.part!(name), given?.get(name));
      isAsGiven &&= field === given!.get(name);
      return field.form;
    });
    return isAsGiven ? previous! : { form };
  }
}

/** A missing `return`, or an `async`, would overwrite the host's data with nothing of use. */
function callEncode({ name, encode }: Codec, value: unknown, previous: unknown): unknown {
  const form = encode(value, previous);
  if (form === undefined) {
    fail("TYPE_MISMATCH", [name, "encode"], "returned nothing. Return the host's form, or null for none.");
  }
  if (isThenable(form)) {
    fail("TYPE_MISMATCH", [name, "encode"], "returned a promise. Do what takes time in the `set` of a remote().");
  }
  return form;
}
