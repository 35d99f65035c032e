import type { Anything, Method } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import type { NotifyOption } from "../notify/notify-types.js";

// The types of the option `pairs`.

type MethodName<Host> = keyof Host &
  string &
  { [Name in keyof Host]-?: NonNullable<Host[Name]> extends Method ? Name : never }[keyof Host];

type ArgumentsOf<Getter> = Getter extends (...args: infer Arguments) => unknown ? Arguments : never;
type ResultOf<Getter> = Getter extends (...args: never) => infer Result ? Result : never;

/** A generic getter does not tell what it gives. */
type ValueOf<Getter> = unknown extends ResultOf<Getter> ? Anything : NonNullable<ResultOf<Getter>>;

/** A pair whose places are named by `Keys`. */
interface PairOptions<Host, Getter, Keys extends unknown[]> {
  /** The name of the setter, or a function. By default it is the getter's name with `set` for `get`. */
  readonly set?: MethodName<Host> | ((host: Host, ...rest: [...keys: Keys, value: ValueOf<Getter>]) => unknown);
  /** Converts what is written, and fixes the fields of a struct. */
  readonly type?: Type<Anything>;
  /** As for a property. */
  readonly notify?: NotifyOption<Host>;
}

interface Keyless<Host, Getter> extends PairOptions<Host, Getter, []> {
  /** How many arguments of the getter name the place. */
  readonly keys?: 0;
}

interface Keyed<Host, Getter, Keys extends unknown[]> extends PairOptions<Host, Getter, Keys> {
  /** How many arguments of the getter name the place. */
  readonly keys: Keys["length"];
}

/** One `Keyed` for each number of keys from one to eight, so that `keys` decides the parameters of `set`. */
type AnyKeyed<Host, Getter, Keys extends unknown[] = [ArgumentsOf<Getter>[0]]> = Keys["length"] extends 9
  ? never
  : Keyed<Host, Getter, Keys> | AnyKeyed<Host, Getter, [...Keys, ArgumentsOf<Getter>[Keys["length"]]]>;

/** The compiler tells a pair by its lack of `keys` only if every member of the union has that name. */
type NoSettings = true & { readonly keys?: 0 };

type Settings<Host, Getter> = [Getter] extends [Method]
  ? NoSettings | Keyless<Host, Getter> | AnyKeyed<Host, Getter>
  : never;

/**
 * `Names` is inferred, since an optional entry would put `undefined` in that union. Only the members that it names are
 * looked at, because another one may hold the very wrapper whose type is being worked out.
 */
export type Pairs<Host, Names extends keyof Host> = {
  readonly [Name in Names]: Settings<Host, NonNullable<Host[Name]>>;
};

/** The shape from which the compiler infers `Plain`: for each pair, what its `type` hands out. */
export type PairTypes<Plain> = { readonly [Name in keyof Plain]: true | { readonly type?: Type<Plain[Name]> } };

type TypedName<Plain> = { [Name in keyof Plain]-?: unknown extends Plain[Name] ? never : Name }[keyof Plain];

/** `Wrapper`, in which each paired getter that has a `type` gives that type. */
export type WithPairs<Wrapper, Host, Plain> = [TypedName<Plain>] extends [never]
  ? Wrapper
  : {
      [Name in TypedName<Plain> & keyof Plain & keyof Host]: (
        ...keys: ArgumentsOf<Host[Name]>
      ) => Plain[Name] | Extract<ResultOf<Host[Name]>, null | undefined>;
    } & Wrapper;
