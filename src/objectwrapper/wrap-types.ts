import type { Anything } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import type { InferOnly } from "./infer-only.js";
import type { HostOptions, PropertyOptions } from "./options.js";
import type { Pairs, PairTypes } from "./pairs/pair-types.js";

// The types of `wrap` and `unwrap`.

declare const HOST: unique symbol;

type At<Record, Name> = Name extends keyof Record ? Record[Name] : unknown;

/** The first of two types that says anything. */
export type Either<First, Second> = unknown extends First ? Second : First;

/**
 * A host with the properties that were declared for it. `Replaced` names the host's own that they take the place of.
 *
 * @example
 * let body: Wrapped<RigidBody, { position: { x: number; y: number } }>;
 */
export type Wrapped<Host, Properties, Replaced extends PropertyKey = never> = ([Replaced] extends [never]
  ? Host
  : Omit<Host, Replaced>) &
  Properties & { readonly [HOST]?: Host };

export type Unwrapped<T> = typeof HOST extends keyof T ? NonNullable<T[typeof HOST]> : T;

/** The type of each declared property: what `type` says, or else `get`, or else the host. */
export type Declared<Host, Typed, Got, Forms> = {
  -readonly [Name in keyof Typed]: true extends HasForm<At<Forms, Name>>
    ? Typed[Name]
    : Either<Typed[Name], Either<At<Got, Name>, At<Host, Name>>>;
} & {};

type Primitive = string | number | bigint | boolean | null | undefined;

/** Whether a declared `get` turns a primitive of the host, such as JSON text, into an object. */
type IsParsed<Own, Got> = unknown extends Got ? false : [Own, Got] extends [Primitive, object] ? true : false;

/** Whether no value has both types, as when the host has `null` where a struct is declared. */
type IsDisjoint<Own, Given> = unknown extends Own ? false : [Own & Given] extends [never] ? true : false;

/** Whether a declared type has a codec, so that the host's own type is that of the other form. */
type HasForm<Form> = unknown extends Form ? IsAny<Form> : true;

type IsAny<T> = 0 extends 1 & T ? true : false;

/** The declared properties whose type cannot be joined with the one that the host gives them. */
export type Clashing<Host, Typed, Got, Forms> = {
  [Name in keyof Typed]: true extends
    | IsDisjoint<At<Host, Name>, Declared<Host, Typed, Got, Forms>[Name]>
    | IsParsed<At<Host, Name>, At<Got, Name>>
    | HasForm<At<Forms, Name>>
    ? Name
    : never;
}[keyof Typed];

/** Refuses a call for which `Names` depends on a type parameter. The next overload then replaces nothing. */
export type Known<Names> = unknown extends Names ? never : unknown;

/** What a declared `set` is given. */
type Written<Host, Typed, Forms, Name> = Either<
  At<Forms, Name>,
  Either<At<Typed, Name>, Either<At<Host, Name>, Anything>>
>;

type Formed<Form> = Type<unknown, unknown, Form>;

/** The options of `wrap`, apart from `properties`. */
export interface PairedOptions<Host, Names extends keyof Host, Plain> extends HostOptions<Host> {
  /** Getter methods whose results write back through a setter method, by name. `true` means no settings. */
  readonly pairs?: Pairs<NoInfer<Host>, Names> | InferOnly<Plain, PairTypes<Plain>>;
}

/** The options of `wrap`. */
export interface WrapOptions<Host, Typed, Got, Names extends keyof Host, Plain, Forms> extends PairedOptions<
  Host,
  Names,
  Plain
> {
  /** Settings for properties of the host, or just their types. A new name becomes a property of the wrapper. */
  readonly properties?:
    | {
        // The compiler types the argument of `set` before it has looked at `get`, so `get` is inferred on its own.
        readonly [Name in keyof Typed]:
          | PropertyOptions<Host, Typed[Name], NoInfer<Written<Host, Typed, Forms, Name>>>
          | Type<Typed[Name]>;
      }
    | InferOnly<Typed, { readonly [Name in keyof Got]: { readonly get?: (host: Host) => Got[Name] } }>
    | InferOnly<
        Typed,
        { readonly [Name in keyof Forms]: Formed<Forms[Name]> | { readonly type?: Formed<Forms[Name]> } }
      >;
}
