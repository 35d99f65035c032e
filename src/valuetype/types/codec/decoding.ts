import { fail } from "../../../reference/diagnostics/errors.js";
import type { KindOf } from "../../../reference/kind.js";
import { isObject, isThenable } from "../../../reference/support/guards.js";
import type { Type } from "../../../reference/type.js";
import { isListLike } from "../../../sequence/list.js";
import { bypassesCodec, type Codec, codecOf, elementOf, type Handles } from "./codec.js";
import { type Decoded, noteRow } from "./decoded.js";

/** How a chain treats plain data. */
export interface PlainData {
  readonly kindOf: KindOf;
  /** What passes to or from the host in place of a part that has no codec. */
  pass(value: unknown, type: Type | undefined): unknown;
}

/** Turns what one call of a getter gave into the plain form. It edits nothing that it is given. */
export class Decoding {
  /** The forms that were met whose codec has `release`. */
  readonly handles: Handles = new Map();
  /** It has gaps if a `decode` has thrown. */
  readonly decoded: Decoded;
  private readonly errors: unknown[] = [];

  constructor(
    private readonly data: PlainData,
    form: unknown,
    type: Type | undefined,
  ) {
    this.decoded = this.decode(form, type);
  }

  /** Throws what the first `decode` to fail has thrown. */
  result(): Decoded {
    if (this.errors.length > 0) throw this.errors[0];
    return this.decoded;
  }

  private decode(form: unknown, type: Type | undefined): Decoded {
    if (type?.coding === undefined || bypassesCodec(form)) return this.asItIs(form, type);
    const codec = codecOf(type);
    if (codec !== undefined) return this.byCodec(form, codec);
    return elementOf(type) === undefined ? this.struct(form, type) : this.list(form, type);
  }

  private asItIs(form: unknown, type: Type | undefined): Decoded {
    return { form, plain: this.data.pass(form, type) };
  }

  private byCodec(form: unknown, codec: Codec): Decoded {
    const { release, type } = codec;
    if (release !== undefined) this.handles.set(form, release);
    try {
      const inner = this.decode(callDecode(codec, form), type);
      return { form, plain: inner.plain, inner };
    } catch (error) {
      // The walk goes on, because the handles in the rest of the value have to be freed too.
      this.errors.push(error);
      return { form, plain: undefined };
    }
  }

  private list(form: unknown, type: Type): Decoded {
    if (!isListLike(form)) return this.asItIs(form, type);
    const rows = Array.from(form, (element, index) => noteRow({ ...this.decode(element, elementOf(type)), index }));
    return { form, plain: rows.map(({ plain }) => plain), rows };
  }

  private struct(form: unknown, type: Type): Decoded {
    const kind = this.data.kindOf(form, type);
    if (!isObject(form) || kind?.family !== "fields") return this.asItIs(form, type);
    const plain = kind.copy(form);
    const fields = new Map<unknown, Decoded>();
    kind.container!.mapParts(plain, (part, name) => {
      const field = this.decode(part, type.part!(name));
      fields.set(name, field);
      return field.plain;
    });
    return { form, plain, fields };
  }
}

/** A write to a promise would reach no setter. */
function callDecode({ name, decode }: Codec, form: unknown): unknown {
  const plain = decode(form);
  if (isThenable(plain)) {
    fail("TYPE_MISMATCH", [name, "decode"], "returned a promise. Do what takes time in the `get` of a remote().");
  }
  return plain;
}
