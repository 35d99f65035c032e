import type { Semantics } from "../reference/chain-root.js";
import { fail, formatValue, suggest } from "../reference/errors.js";
import type { Type } from "../reference/kind.js";
import { assertFunctions, assertOptions, assertType } from "../valuetype/options.js";
import type { Notify } from "./notify.js";

/** How one property of a host is read, written and watched. Every field is optional. */
export interface PropertyOptions<Host, T = unknown, Written = T> {
  /** Converts what is written, and fixes the fields of a struct. */
  readonly type?: Type<T>;
  readonly get?: (host: Host) => unknown;
  readonly set?: (host: Host, value: Written) => unknown;
  /** The name of an event or signal of the host, or a function that subscribes. */
  readonly notify?: string | Notify<Host>;
  /** The value never changes, so it is read once. It cannot be written. */
  readonly constant?: boolean;
  /** Called when the property is assigned `undefined` or is deleted. */
  readonly reset?: (host: Host) => unknown;
  readonly semantics?: Semantics;
}

/** The options of `wrap` that apply to every property. */
export interface HostOptions<Host> {
  /** "reference" by default. */
  readonly semantics?: Semantics;
  /** Subscribes to any property that has no `notify` of its own. */
  readonly notify?: Notify<Host>;
  /** With `false`, the host takes names that it does not have. */
  readonly strict?: boolean;
  /** `console.warn` by default. */
  readonly onWarning?: (message: string) => void;
}

export type AnyPropertyOptions = PropertyOptions<object>;

export interface AnyOptions extends HostOptions<object> {
  readonly properties?: Readonly<Record<string, AnyPropertyOptions>>;
}

const SEMANTICS = ["reference", "statement", "copy"];

/** Checks the options that every kind of place shares, and that there are none but those and `others`. */
export function assertPlaceOptions(options: object, others: readonly string[], owner: string): void {
  assertOptions(options, ["semantics", ...others], owner);
  const { semantics, type } = options as AnyPropertyOptions;
  if (semantics !== undefined && !SEMANTICS.includes(semantics)) {
    fail("TYPE_MISMATCH", [owner], `has no semantics ${formatValue(semantics)}.${suggest(semantics, SEMANTICS)}`);
  }
  if (type !== undefined) assertType(type, owner);
  assertFunctions(options, ["get", "set", "onWarning"], owner);
}

export function assertWrapOptions(options: AnyOptions, label: string): void {
  assertPlaceOptions(options, ["properties", "notify", "strict", "onWarning"], "wrap()");
  assertFunctions(options, ["notify"], "wrap()");
  for (const [name, property] of Object.entries(options.properties ?? {})) {
    const owner = `${label}.${name}`;
    assertPlaceOptions(property, ["type", "get", "set", "notify", "constant", "reset"], owner);
    assertFunctions(property, typeof property.notify === "string" ? ["reset"] : ["reset", "notify"], owner);
    if (property.constant && property.set) fail("TYPE_MISMATCH", [owner], "cannot be constant and have a setter.");
  }
}
