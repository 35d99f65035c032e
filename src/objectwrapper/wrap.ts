import { fail } from "../reference/diagnostics/errors.js";
import { formatValue } from "../reference/diagnostics/format.js";
import { withUsage } from "../reference/diagnostics/usage.js";
import { proxyOf } from "../reference/proxy.js";
import type { Semantics } from "../reference/root/chain-root.js";
import { HostRoot } from "../reference/root/host-root.js";
import { hostOf, nodeOf } from "../reference/state.js";
import { isOurProxy } from "../reference/support/brand.js";
import { isObject, isThenable } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { kindOf } from "../valuetype/kind-of.js";
import { assertFunctions, assertOptions } from "../valuetype/types/options.js";
import { withClassOptions } from "./class-options.js";
import { assertHost, warnIfNotYetHost } from "./host-checks.js";
import type { Notifier } from "./notify/notify-types.js";
import { assertNotify, connectLone } from "./notify/notify.js";
import { assertWrapOptions, expandBareTypes } from "./options.js";
import type { WithPairs } from "./pairs/pair-types.js";
import { warnOfSecondCopy } from "./second-copy.js";
import type {
  Clashing,
  Declared,
  Either,
  Known,
  PairedOptions,
  Unwrapped,
  WrapOptions,
  Wrapped,
} from "./wrap-types.js";
import { defaultWrapper, rules, Wrapper, wrapperOf } from "./wrapper.js";

const WRAP = /* @__PURE__ */ withUsage("wrap()", "wrap(host, { properties: { font: { type } } })");
const REFERENCE = /* @__PURE__ */ withUsage("reference()", "reference({ get: () => value, set: (next) => … })");

export type { Wrapped };

/**
 * Wraps a host, so that every nested change to one of its properties goes through that property's setter.
 * Without options, each host has one wrapper.
 *
 * @example
 * const label = wrap(host);
 * label.font.bold = true; // getter, copy, edit, one setter call
 */
export function wrap<Host extends object, Names extends keyof Host = never, Plain = unknown>(
  host: Host,
  options?: PairedOptions<Host, Names, Plain> & { properties?: undefined },
): WithPairs<Host, Host, Plain>;
// Without the defaults, a checked JavaScript file would take `any` for what is not inferred yet.
export function wrap<
  Host extends object,
  Typed = unknown,
  Got = unknown,
  Names extends keyof Host = never,
  Plain = unknown,
  Forms = unknown,
>(
  host: Host & Known<Clashing<Host, Typed, Got, Forms>>,
  options: WrapOptions<Host, Typed, Got, Names, Plain, Forms>,
): WithPairs<Wrapped<Host, Declared<Host, Typed, Got, Forms>, Clashing<Host, Typed, Got, Forms>>, Host, Plain>;
export function wrap<
  Host extends object,
  Typed = unknown,
  Got = unknown,
  Names extends keyof Host = never,
  Plain = unknown,
  Forms = unknown,
>(
  host: Host,
  options: WrapOptions<Host, Typed, Got, Names, Plain, Forms>,
): WithPairs<Wrapped<Host, Declared<Host, Typed, Got, Forms>>, Host, Plain>;
export function wrap(given: object, settings?: object, list?: unknown): object {
  assertHost(given, WRAP);
  // As the callback of `map`, it is also given an index and the list.
  const isCallback = typeof settings === "number" && isObject(list);
  if (settings === undefined || isCallback) {
    warnIfNotYetHost(given, WRAP, undefined);
    return wrapperOf(given) === undefined ? defaultWrapper(given).proxy : given;
  }
  const host = hostOf(given) ?? given;
  assertWrapOptions(settings, host);
  warnIfNotYetHost(host, WRAP, settings);
  return new Wrapper(host, withClassOptions(host, expandBareTypes(settings))).proxy;
}

/**
 * The host behind a wrapper. Anything else, apart from a reference, comes back as it is.
 *
 * @example
 * world.removeRigidBody(unwrap(body));
 */
export function unwrap<T>(wrapper: T): Unwrapped<T>;
export function unwrap(wrapper: unknown): unknown {
  const node = nodeOf(wrapper);
  if (node === undefined) return hostOf(wrapper) ?? wrapper;
  fail("TYPE_MISMATCH", node.place(), "is a reference to a value, not a wrapper. For a plain copy use detach().");
}

/** The options of `reference`. If `type` has a codec, `Form` is what the host has. */
interface ReferenceOptions<T, Form = unknown> {
  readonly get: () => Either<NoInfer<Form>, T> | null | undefined;
  readonly set?: (value: Either<NoInfer<Form>, T>) => unknown;
  /** A `Signal`, a `Property`, or a function that subscribes and returns how to unsubscribe. See `wrap` for `false`. */
  readonly notify?: false | Notifier | ((changed: () => void) => unknown);
  readonly type?: Type<T, unknown, Form>;
  /** Applies to what is read from the reference. The reference itself always writes back, as a wrapper does. */
  readonly semantics?: Semantics;
}

/**
 * A reference to a lone place, such as the state of a store.
 *
 * @example
 * const state = reference({ get: store.getState, set: (s) => store.setState(s, true), notify: store.subscribe });
 * state.user.name = "Ada";
 */
export function reference<T extends object, Form = unknown>(options: ReferenceOptions<T, Form>): T;
export function reference(options: ReferenceOptions<unknown>): object {
  assertOptions(options, ["semantics", "type", "notify"], REFERENCE, ["get", "set"]);
  assertFunctions(options, ["get"], REFERENCE, true);
  const { get, set, notify, type, semantics } = options;
  warnOfSecondCopy();
  const expectsInvalidate = notify === false;
  if (!expectsInvalidate) assertNotify(notify, REFERENCE);
  const connect = notify ? connectLone(notify) : undefined;
  const root = new HostRoot(
    { host: get, place: ["reference"], get, set, access: "declared", connect, expectsInvalidate, rules },
    type,
    semantics,
  );
  root.loadForRead();
  const node = root.topReference();
  if (node !== undefined) return proxyOf(node);
  const { value } = root;
  const isSharedInstance = isObject(value) && kindOf(value, type) !== undefined && !isOurProxy(value);
  if (isSharedInstance && set !== undefined) return rules.presentObject(value, type, root, undefined) as object;
  root.dispose();
  fail("TYPE_MISMATCH", [REFERENCE], problemWithValue(value));
}

function problemWithValue(value: unknown): string {
  if (isThenable(value)) {
    return 'got a promise from its getter. For a host that answers later, use remote() from "writeback/remote".';
  }
  const problem = `got ${formatValue(value)} from its getter, which is not a value with parts.`;
  if (value === undefined || value === null) {
    return `${problem} Let \`get\` return the value, or a default while there is none.`;
  }
  if (isObject(value)) return `${problem} Use wrap() for a host, or declare its class with defineValueType().`;
  return `${problem} Declare it as a property with wrap().`;
}
