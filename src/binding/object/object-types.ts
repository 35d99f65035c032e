import type { Semantics } from "../../reference/root/chain-root.js";
import type { Type } from "../../reference/type.js";
import type { FormOf, IsCoded } from "../../valuetype/types/struct.js";
import type { Signal } from "../property/signal.js";

// The types of `defineObject`. A property's callbacks take the object, whose type comes from the properties. To break
// that circle, each fact is inferred on its own from the part of the spec that states it.
// `& {}` makes the compiler write a type out in users' declaration files, where its name could not be imported.

/** How a property names its own class, which has no value yet while it is being defined. */
type SelfName = "self" | "self[]";

/**
 * One property of a defined class. `T` is its type, and `Self` is the object, which callbacks also get as `this`.
 * `Form` is what `get` and `set` have, which differs from `T` if there is a codec.
 */
export interface PropertySpec<T, Self, Form = T> {
  /**
   * Without it, a number, string or boolean default implies the type, and otherwise the property takes any value.
   * `"self"` is the class that is being defined, and `"self[]"` is a list of its objects.
   */
  readonly type?: SelfName | {} | null;
  /** The first value, or a function that makes one for each object. */
  readonly default?: unknown;
  /** Returns the value to store, which may be another. Throwing, or returning undefined, refuses the write. */
  readonly validate?: (this: Self, value: T, self: Self) => T | undefined;
  /** Makes the property a read-only function of others. */
  readonly computed?: (this: Self, self: Self) => T;
  /** Keeps the value elsewhere. Emit `<name>Changed` when it changes there. */
  readonly get?: (this: Self, self: Self) => Form;
  readonly set?: (this: Self, self: Self, value: Form) => unknown;
  /** What assigning `undefined` does. `true` restores the default. */
  readonly reset?: boolean | ((this: Self, self: Self) => unknown);
  /** Only the constructor can give it a value. */
  readonly readOnly?: boolean;
  /** Read-only, with no signal. */
  readonly constant?: boolean;
  /** The constructor must be given a value. */
  readonly required?: boolean;
  /** A subclass cannot declare it again. */
  readonly final?: boolean;
  /** With `false` there is no signal, and the property is not bindable. */
  readonly notify?: boolean;
  readonly semantics?: Semantics;
  /** These five are only reported, by the meta-property. A function is asked at each read of `metaObject(object)`. */
  readonly stored?: boolean | ((this: Self, self: Self) => boolean);
  readonly designable?: boolean | ((this: Self, self: Self) => boolean);
  readonly scriptable?: boolean | ((this: Self, self: Self) => boolean);
  readonly user?: boolean | ((this: Self, self: Self) => boolean);
  readonly revision?: number;
}

/** For each property, what one option says. */
export type Option<Facts, Name extends string> = {
  readonly [Key in keyof Facts]: { readonly [_ in Name]?: Facts[Key] };
};

type At<Facts, Key> = Key extends keyof Facts ? Facts[Key] : unknown;

type Widen<T> = T extends () => infer Made
  ? Made
  : T extends number
    ? number
    : T extends string
      ? string
      : T extends boolean
        ? boolean
        : T;

/** The type of one property, from its `type` or else its `computed` or its `default`. */
type Value<Declared, Default, Computed> = [Declared] extends [Type<infer T>]
  ? T
  : [Computed] extends [(self: never) => infer Result]
    ? Result
    : Widen<Default>;

/** What the constructor takes for one property. */
type Input<Declared, Default, Self> = Declared extends SelfName
  ? Linked<Declared, Self>
  : Declared extends Type<infer T, infer Converted>
    ? T | (unknown extends Converted ? never : Converted)
    : Widen<Default>;

/** The type of a property that names its own class. */
type Linked<Name, Self> = Name extends "self[]" ? (Self | null)[] : Self | null;

/** The properties for which an option is `Value`. */
export type With<Facts, Value> = { [Key in keyof Facts]: [Facts[Key]] extends [Value] ? Key : never }[keyof Facts];

/** The properties that have an option at all. */
export type Having<Facts> = { [Key in keyof Facts]: unknown extends Facts[Key] ? never : Key }[keyof Facts];

/** One object type in place of an intersection, which is shorter to read. */
type Merged<T> = { [Key in keyof T]: T[Key] } & {};

/** The same, but `unknown` in place of an empty type, so that it drops out of an intersection. */
export type Flat<T> = [keyof T] extends [never] ? unknown : Merged<T>;

type Locked<T, Keys> = Flat<Omit<T, Keys & keyof T> & Readonly<Pick<T, Keys & keyof T>>>;

type LinkKeys<Types> = {
  [Key in keyof Types]: unknown extends Types[Key] ? never : [Types[Key]] extends [SelfName] ? Key : never;
}[keyof Types];

type Values<Types, Defaults, Computed> = {
  -readonly [Key in keyof Types as Exclude<Key, LinkKeys<Types>>]: Value<
    Types[Key],
    At<Defaults, Key>,
    At<Computed, Key>
  >;
};

type Links<Types> = { -readonly [Key in keyof Types as Extract<Key, LinkKeys<Types>>]: Types[Key] };

/** An object of the class. As a conditional type this leaves no name of its own, so hovers show `DefinedObject`. */
export type Instance<Types, Defaults, Computed, ReadOnly, Silent, Members, Base> = [Types] extends [unknown]
  ? DefinedObject<
      Locked<Values<Types, Defaults, Computed>, ReadOnly>,
      Members,
      Silent,
      Locked<Links<Types>, ReadOnly>,
      Base
    >
  : never;

/** The object as the callbacks of its own definition see it, before their results are known. */
export type Draft<Types, Defaults, Base, Members = unknown> = Instance<
  Types,
  Defaults,
  unknown,
  never,
  never,
  Members,
  Base
>;

/** The value of one property, as its callbacks take and give it. */
export type ValueInCallback<Types, Defaults, Base, Key> =
  Key extends LinkKeys<Types>
    ? Linked<Types[Key], Draft<Types, Defaults, Base>>
    : Value<At<Types, Key>, At<Defaults, Key>, unknown>;

/** The value of one property, as its `get` gives it and its `set` takes it. */
export type FormInCallback<Types, Defaults, Base, Key> =
  true extends IsCoded<At<Types, Key>> ? FormOf<At<Types, Key>> : ValueInCallback<Types, Defaults, Base, Key>;

type Inputs<Types, Defaults, Self> = {
  [Key in keyof Types]: Input<Types[Key], At<Defaults, Key>, Self>;
};

/** What the constructor takes. */
type Init<All, Computed, Required> = Merged<Partial<Omit<All, Computed & keyof All>> & Pick<All, Required & keyof All>>;

/** The class whose objects are `Self`. Like `Instance`, it leaves no name of its own. */
export type ClassOf<Self, Types, Defaults, Computed, Required, BaseInit> = [Types] extends [unknown]
  ? ObjectClass<Self, BaseInit & Init<Inputs<Types, Defaults, Self>, Computed, Required>>
  : never;

type ChangeSignals<All, Names> = {
  readonly [Key in Names & string as `${Key}Changed`]: Signal<[value: All[Key & keyof All]]> & { emit(): void };
};

/** Signals are a list of names, or an object whose functions spell out their arguments. */
export type Signals<Spec> = Spec extends readonly (infer Name extends string)[]
  ? { readonly [Key in Name]: Signal<unknown[]> }
  : {
      readonly [Key in keyof Spec]: Spec[Key] extends (...args: infer Args) => unknown
        ? Signal<Args>
        : Signal<unknown[]>;
    };

type Lifetime<Properties, Linked> = {
  /** Emits `destroyed`, then ends the object's bindings and connections. References into it are stale from then on. */
  destroy(): void;
  readonly destroyed: Signal<[object: object]> & { readonly "~data"?: Merged<Properties & Linked> };
};

type Resolved<Properties, Members, Silent, Links, Base> = {
  [Key in keyof Links]: Linked<Links[Key], DefinedObject<Properties, Members, Silent, Links, Base>>;
};

/**
 * An object of a class from `defineObject`. Without arguments, it is what every such object has.
 * `Members` are its signals and methods. `Silent` names the properties that have no signal, `Links` has those whose
 * type is the class itself, and `Base` is an object of the class that it extends.
 *
 * @example
 * function clear(label: DefinedObject<{ text: string }>) { label.text = ""; }
 */
export type DefinedObject<
  Properties = unknown,
  Members = unknown,
  Silent = never,
  Links = unknown,
  Base = unknown,
> = Properties &
  Resolved<Properties, Members, Silent, Links, Base> &
  ChangeSignals<Properties, Exclude<keyof Properties, Silent>> &
  ChangeSignals<Resolved<Properties, Members, Silent, Links, Base>, Exclude<keyof Links, Silent>> &
  Lifetime<Properties, Resolved<Properties, Members, Silent, Links, Base>> &
  Members &
  Base;

declare const INIT: unique symbol;

/**
 * A class made by `defineObject`. It is also a type, for properties that hold one of its objects or null.
 *
 * @example
 * function make<T, Init>(Class: ObjectClass<T, Init>, init: Init): T { return new Class(init); }
 */
export interface ObjectClass<Instance, Init> extends Type<Instance | null, Instance | null> {
  new (...init: object extends Init ? [init?: Init] : [init: Init]): Instance;
  readonly prototype: Instance;
  readonly [INIT]?: Init;
}
