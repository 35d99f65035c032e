import type { Coding } from "./coding.js";
import type { Place } from "./diagnostics/format.js";
import type { Kind } from "./kind.js";

/**
 * A declared type. `T` is what it reads as, and `Input` is what it converts. With a codec, `Form` is what the host has.
 *
 * @example
 * const names: Type<string[]> = sequenceOf(types.string);
 */
export interface Type<T = unknown, Input = unknown, Form = unknown> {
  readonly name: string;
  /** Makes a new default value. */
  create(): T;
  /** Returns `value` itself if it conforms, and never edits it. Throws `TYPE_MISMATCH` if it cannot be converted. */
  convert(value: unknown, at: () => Place): T;
  /**
   * The type of one part.
   * @internal
   */
  part?(key: unknown): Type | undefined;
  /**
   * The kind of `value` under this type, in place of the kind that it has by itself.
   * @internal
   */
  kindOf?(value: object): Kind | undefined;
  /**
   * Whether an object that has no kind under this type is wrapped, in place of what its class implies.
   * @internal
   */
  readonly isHost?: boolean;
  /**
   * There if the type is a codec, or has one at any depth.
   * @internal
   */
  readonly coding?: Coding | undefined;
  /** Never set. It carries `Input` for the compiler. */
  readonly input?: Input;
  /** Never set. It carries `Form` for the compiler. */
  readonly form?: Form;
}
