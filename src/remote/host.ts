import { fail, failTakes } from "../reference/diagnostics/errors.js";
import type { Rebased } from "../reference/merge/rebase.js";
import { isThenable } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { looksSame, unchanged } from "../reference/values/compare.js";
import { Copier } from "../reference/values/copy.js";
import { bypassesCodec, hasRelease } from "../valuetype/types/codec/codec.js";
import type { Decoded } from "../valuetype/types/codec/decoded.js";
import { Decoding, type PlainData } from "../valuetype/types/codec/decoding.js";
import { Encoding } from "../valuetype/types/codec/encoding.js";
import { convertedCopy } from "../valuetype/types/conversion.js";
import type { RemoteOptions } from "./options.js";
import { kindOf } from "./rules.js";

/** Values are copied both ways, so a host may keep or edit them. */
const copying: PlainData = { kindOf, pass: (value, type) => new Copier(kindOf, "give").copy(value, type) };

/** Carries edits over to what the host has. */
type Change = (theirs: unknown) => Rebased;

/** The user's `get`, `set` and `update`, in terms of the plain form. */
export class RemoteHost {
  readonly type: Type | undefined;
  /** The value while the host has nothing. */
  private readonly fallback: unknown;

  constructor(private readonly options: RemoteOptions) {
    const { type, default: given } = options;
    if (hasRelease(type)) failHasRelease(type!);
    this.type = type;
    this.fallback = given === undefined ? type?.create() : convertedCopy(given, type, ["remote()", "default"]);
  }

  isWritable(): boolean {
    return this.options.set !== undefined || this.options.update !== undefined;
  }

  async read(): Promise<unknown> {
    return this.receive(await this.options.get()).plain;
  }

  /** Stores what `change` makes of the host's value. The last call of `change` is the one that counts. */
  async write(change: Change): Promise<void> {
    if (this.options.update !== undefined) return this.update(change);
    const theirs = this.receive(await this.options.get());
    const merged = change(theirs.plain);
    // Rows with a codec may look the same, and yet have changed places.
    const isNeedless = this.type?.coding === undefined && unchanged(kindOf, theirs.plain, merged.value, this.type);
    if (!isNeedless) await this.options.set!(this.encode(merged, theirs));
  }

  private async update(change: Change): Promise<void> {
    let wasCalled = false;
    await this.options.update!((current) => {
      if (isThenable(current)) failTakes(["change()"], "the stored value", current, " Await the promise first.");
      const theirs = this.receive(current);
      const merged = change(theirs.plain);
      wasCalled = true;
      return this.encode(merged, theirs);
    });
    if (wasCalled) return;
    fail(
      "TYPE_MISMATCH",
      ["remote()", "update"],
      "ended before it had called `change`, so the edits were not stored. Return a promise that waits for the host.",
    );
  }

  holdsSame(a: unknown, b: unknown): boolean {
    return looksSame(kindOf, a, b, this.type);
  }

  private receive(form: unknown): Decoded {
    const decoded = new Decoding(copying, form, this.type).result();
    const { plain } = decoded;
    if (!bypassesCodec(plain)) return decoded;
    // A form that decodes to nothing, as the text "null" does, counts as no form at all.
    return { form: plain, plain: copying.pass(this.fallback ?? plain, this.type) };
  }

  private encode({ value, edits }: Rebased, theirs: Decoded): unknown {
    const previous = bypassesCodec(theirs.form) ? undefined : theirs;
    return new Encoding({ ...copying, edits }).encode(value, this.type, previous);
  }
}

function failHasRelease(type: Type): never {
  fail(
    "TYPE_MISMATCH",
    ["remote()", "type"],
    `is ${type.name}, which has a codec with \`release\`, and a remote cannot tell when its host is done with a handle. ` +
      "Leave `release` out, and free the handles in `get` and `set`.",
  );
}
