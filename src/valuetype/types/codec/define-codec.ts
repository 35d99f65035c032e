import type { Coding } from "../../../reference/coding.js";
import { failNeedsName } from "../../../reference/diagnostics/errors.js";
import { withUsage } from "../../../reference/diagnostics/usage.js";
import type { Type } from "../../../reference/type.js";
import { assertFunctions, assertOptions } from "../options.js";
import { bypassesCodec, type Codec } from "./codec.js";
import { differInRows, noteCopy } from "./decoded.js";
import { PropertyTranslator } from "./translator.js";

const DEFINE_CODEC = /* @__PURE__ */ withUsage(
  "defineCodec()",
  "defineCodec({ name, decode: (form) => value, encode: (value) => form })",
);

const coding: Coding = {
  createTranslator: (root, get) => new PropertyTranslator(root, get),
  noteCopy,
  differInRows,
};

/** The options of `defineCodec`. `Form` is what the host has, and `Decoded` is what `decode` makes of it. */
interface CodecSpec<Form, Decoded> {
  readonly name: string;
  /** From the host's form to plain data. It never gets `null` or `undefined`. */
  readonly decode: (form: Form) => Decoded;
  /** And back. `previous` is the host's form before the write, if there was one. Do not edit it. */
  readonly encode: (value: NonNullable<NoInfer<Decoded>>, previous: NoInfer<Form> | undefined) => Form;
  /** Frees a form that `encode` or a copying getter has made. */
  readonly release?: (form: NoInfer<Form>) => void;
}

/**
 * Declares a type whose values the host keeps in another form, such as a native vector or a date in a string.
 * References hold the plain form, and the setter gets the host's.
 *
 * @example
 * const isoDate = defineCodec({ name: "IsoDate", decode: (text: string) => new Date(text), encode: (d) => d.toJSON() });
 * wrap(task, { properties: { due: isoDate } }).due.setUTCFullYear(2030);
 */
export function defineCodec<Form, Plain>(
  spec: CodecSpec<Form, Plain> & { readonly type?: undefined },
): Type<Plain, Plain, Form>;
export function defineCodec<Form, Plain, Input, Inner>(
  spec: CodecSpec<Form, NoInfer<unknown extends Inner ? Plain : Inner>> & {
    /** The type of the plain form, which converts and checks what is written. It may have codecs of its own. */
    readonly type: Type<Plain, Input, Inner>;
  },
): Type<Plain, Input, Form>;
export function defineCodec(spec: Codec): Type {
  assertOptions(spec, ["name", "type"], DEFINE_CODEC, ["decode", "encode", "release"]);
  const { name, decode, encode, release, type } = spec;
  if (typeof name !== "string" || name === "") failNeedsName(DEFINE_CODEC);
  assertFunctions(spec, ["decode", "encode"], DEFINE_CODEC, true);
  const codec: Codec = { name, decode, encode, release, type };
  // To everything but the getter and the setter, a codec is the type of its plain form.
  const declared: Type & { readonly codec: Codec } = {
    ...type,
    name,
    codec,
    coding,
    create: () => type?.create(),
    convert: (value, at) => (type === undefined || bypassesCodec(value) ? value : type.convert(value, at)),
  };
  return declared;
}
