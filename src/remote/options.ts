import type { Notifier } from "../objectwrapper/notify/notify-types.js";
import type { Anything } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";

/** `First`, unless that is `any` or `unknown`. */
type Either<First, Second> = unknown extends First ? Second : First;

/** What `get` says of the value. Of a generic getter, the compiler may infer no more than that it can give nothing. */
type Stored<Got> = [Awaited<Got>] extends [null | undefined] ? unknown : Awaited<Got>;

/** The type of a remote value: what `type` says, or else `get`, or else `default`. */
export type RemoteValue<Got, Default, Typed> = NonNullable<
  Either<Typed, Either<Stored<Got>, Either<Default, Anything>>>
>;

/** The options of `remote`. Each function but `onError` may return a promise. */
export interface RemoteOptions<Got = unknown, Default = unknown, Typed = unknown, Form = unknown> {
  readonly get: () => Got | null | undefined | PromiseLike<Got | null | undefined>;
  readonly set?: (value: NoInfer<Either<Form, RemoteValue<Got, Default, Typed>>>) => unknown;
  /** The host's atomic step, in place of `set`: it stores what `change` makes of its value. It may call that again. */
  readonly update?: (change: (current: unknown) => NoInfer<Either<Form, RemoteValue<Got, Default, Typed>>>) => unknown;
  /** A signal, a `Property`, or a function that subscribes and returns the way to unsubscribe. */
  readonly notify?: Notifier | ((changed: () => void) => unknown);
  /** The value while the host has `undefined` or `null`. */
  readonly default?: Default & NoInfer<unknown extends Typed ? Either<Stored<Got>, unknown> : unknown>;
  readonly type?: Type<Typed, unknown, Form>;
  /** Hears of each refused write, dropped edit and failed read. */
  readonly onError?: (error: unknown) => void;
}
