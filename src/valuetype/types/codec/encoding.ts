import { isObject } from "../../../reference/support/guards.js";
import type { Type } from "../../../reference/type.js";
import { unchanged } from "../../../reference/values/compare.js";
import { objectsIn } from "../../../reference/values/parts.js";
import { bypassesCodec, type Codec, codecOf, elementOf, type Handles } from "./codec.js";
import { type Decoded, wasEditedInPlace } from "./decoded.js";
import type { PlainData } from "./decoding.js";
import { previousRows, type WriteRecord } from "./previous-rows.js";

/** Turns the value of one write into the host's form. What was not edited goes back as the host gave it. */
export class Encoding {
  /** The forms that were made by a codec with `release`. */
  readonly handles: Handles = new Map();

  constructor(private readonly write: PlainData & WriteRecord) {}

  encode(value: unknown, type: Type | undefined, previous: Decoded | undefined): unknown {
    if (type?.coding === undefined || bypassesCodec(value)) return this.write.pass(value, type);
    if (previous !== undefined && this.isAsGiven(value, type, previous)) return previous.form;
    const codec = codecOf(type);
    if (codec !== undefined) return this.byCodec(value, codec, previous);
    return elementOf(type) === undefined ? this.struct(value, type, previous) : this.list(value, type, previous);
  }

  private isAsGiven(value: unknown, type: Type, { plain }: Decoded): boolean {
    if (Object.is(value, plain)) return !wasEditedInPlace(value);
    const { kindOf } = this.write;
    if (!unchanged(kindOf, plain, value, type)) return false;
    // An instance of an undeclared class is edited where it is, so both sides would show the edit.
    return [...objectsIn(kindOf, value, type).values()].every((kind) => kind?.inPlace === undefined);
  }

  private byCodec(value: unknown, { encode, release, type }: Codec, previous: Decoded | undefined): unknown {
    const before = previous?.form ?? undefined;
    const form = encode(this.encode(value, type, previous?.inner), before);
    const isNewHandle = release !== undefined && !bypassesCodec(form) && form !== before;
    if (isNewHandle) this.handles.set(form, release);
    return form;
  }

  private list(value: unknown, type: Type, previous: Decoded | undefined): unknown {
    if (!Array.isArray(value)) return this.write.pass(value, type);
    const rows = previousRows(value, type, previous, this.write);
    return Array.from(value, (element, index) => this.encode(element, elementOf(type), rows[index]));
  }

  private struct(value: unknown, type: Type, previous: Decoded | undefined): unknown {
    const kind = this.write.kindOf(value, type);
    if (!isObject(value) || kind?.family !== "fields") return this.write.pass(value, type);
    const form = kind.copy(value);
    kind.container!.mapParts(form, (part, name) => this.encode(part, type.part!(name), previous?.fields?.get(name)));
    return form;
  }
}
