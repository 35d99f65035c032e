import type { Anything } from "../../../reference/support/guards.js";
import type { Type } from "../../../reference/type.js";
import type { ListType } from "../../../sequence/list.js";
import { fieldsOf } from "../struct.js";

export type Release = (form: Anything) => void;

/** What `defineCodec` was given. A "form" is a value as the host has it. */
export interface Codec {
  readonly name: string;
  readonly decode: (form: Anything) => unknown;
  readonly encode: (plain: Anything, previous: Anything) => unknown;
  readonly release?: Release | undefined;
  /** The type of what `decode` gives. */
  readonly type?: Type | undefined;
}

/** Forms that have to be freed, each with the way to do that. */
export type Handles = Map<unknown, Release>;

/** The codec that `type` is, if it is one. */
export function codecOf(type: Type | undefined): Codec | undefined {
  return (type as { codec?: Codec } | undefined)?.codec;
}

export function elementOf(type: Type): Type | undefined {
  return (type as Partial<ListType>).element;
}

/** Whether `type` has a codec with `release`, at any depth. */
export function hasRelease(type: Type | undefined): boolean {
  if (type?.coding === undefined) return false;
  const codec = codecOf(type);
  if (codec !== undefined) return codec.release !== undefined || hasRelease(codec.type);
  return hasRelease(elementOf(type)) || [...(fieldsOf(type)?.values() ?? [])].some(hasRelease);
}

/** `null` and `undefined` are the same in both forms. */
export function bypassesCodec(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}
