import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { nearestName } from "../reference/diagnostics/suggest.js";
import type { Semantics } from "../reference/root/chain-root.js";
import { isObject, isPrimitive } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { className, propertyNames } from "../valuetype/reflection.js";
import { assertOptions, isType, warnIfSetterLacksValue } from "../valuetype/types/options.js";
import type { NotifyOption } from "./notify/notify-types.js";
import { assertNotifyOption, findConnect } from "./notify/notify.js";
import { type AnyPairs, assertPairs } from "./pairs/pair-options.js";

/** How one property of a host is read, written and watched. Every field is optional. */
export interface PropertyOptions<Host, T = unknown, Written = T> {
  /** Converts what is written, and fixes the fields of a struct. */
  readonly type?: Type<T>;
  readonly get?: (host: Host) => unknown;
  readonly set?: (host: Host, value: Written) => unknown;
  /**
   * The name of an event or signal of the host, a `Signal`, a `Property`, or a function that subscribes.
   * `false` says that none is needed, or that you call `invalidate`, and turns off the warning.
   */
  readonly notify?: NotifyOption<Host>;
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
  /** For any property or pair that has no `notify` of its own. */
  readonly notify?: NotifyOption<Host>;
  /** With `false`, the host takes names that it does not have. */
  readonly strict?: boolean;
  /** `console.warn` by default. */
  readonly onWarning?: (message: string) => void;
}

export type AnyPropertyOptions = PropertyOptions<object>;

export interface AnyOptions extends HostOptions<object> {
  readonly properties?: Readonly<Record<string, AnyPropertyOptions>>;
  readonly pairs?: AnyPairs;
}

/** Writes out each property that is given as just a type. Whatever is wrong is left for `assertWrapOptions`. */
export function expandBareTypes(options: AnyOptions): AnyOptions {
  if (!isObject(options?.properties) || !Object.values(options.properties).some(isType)) return options;
  const properties = { ...options.properties };
  for (const [name, given] of Object.entries(properties)) {
    if (isType(given)) properties[name] = { type: given };
  }
  return { ...options, properties };
}

export const HOST_OPTIONS: readonly string[] = ["semantics", "properties", "pairs", "strict", "notify"];
export const HOST_CALLBACKS: readonly string[] = ["onWarning"];

export function assertWrapOptions(options: AnyOptions, host: object): void {
  if (isObject(options)) assertNoStraySettings(options, host);
  assertOptions(options, HOST_OPTIONS, "wrap()", HOST_CALLBACKS);
  assertHostOptions(options, "wrap()", className(host));
  // This throws now, and not at the first read, if the host has no such event.
  if (typeof options.notify === "string") findConnect(host, "", options.notify, [className(host)]);
  for (const [name, property] of Object.entries(expandBareTypes(options).properties ?? {})) {
    if (property.get === undefined && !(name in host)) warnIfMisspelt(options, host, name);
  }
}

/** Checks what can be checked without a host. `label` names its class. */
export function assertHostOptions(options: AnyOptions, caller: string, label: string): void {
  const { properties, pairs, onWarning } = options;
  assertNotifyOption(options.notify, caller);
  if (pairs !== undefined) assertPairs(pairs, caller, label, onWarning);
  const isListOfNames = Array.isArray(properties) && properties.some(isPrimitive);
  if (isListOfNames) failTakes([caller, "properties"], "an object of settings by name", properties);
  for (const [name, property] of Object.entries(expandBareTypes(options).properties ?? {})) {
    const owner = `${label}.${name}`;
    assertOptions(property, ["semantics", "type", "constant", "notify"], owner, ["get", "set", "reset"]);
    assertNotifyOption(property.notify, owner);
    warnIfTypeIsMissing(property, owner, onWarning);
    warnIfSetterLacksValue(property.set, owner, "host", onWarning);
    if (property.constant && property.set) {
      fail("TYPE_MISMATCH", [owner], "cannot be constant and have a setter. Remove one of the two.");
    }
    if (Object.hasOwn(pairs ?? {}, name)) {
      fail("TYPE_MISMATCH", [owner], "is in both `properties` and `pairs`. Give the property another name.");
    }
  }
}

function assertNoStraySettings(options: object, host: object): void {
  const known = [...HOST_OPTIONS, ...HOST_CALLBACKS];
  for (const [name, value] of Object.entries(options)) {
    if (known.includes(name) || nearestName(name, known) !== undefined) continue;
    if (!(name in host) && !isObject(value)) continue;
    const remedy = `The settings of a property go under \`properties\`: { properties: { ${name}: … } }.`;
    fail("UNKNOWN_PROPERTY", ["wrap()", name], `is not an option. ${remedy}`);
  }
}

/** A new name is allowed, so one that is close to a property of the host, and has no getter, only gets a warning. */
function warnIfMisspelt(options: AnyOptions, host: object, name: string): void {
  const undeclared = propertyNames(host).filter((other) => !Object.hasOwn(options.properties!, other));
  const nearest = nearestName(name, undeclared);
  if (nearest === undefined || options.strict === false) return;
  const label = className(host);
  (options.onWarning ?? console.warn)(
    `${label}.${name} has settings, but ${label} has no such property, so a new one is made. Did you mean "${nearest}"?`,
  );
}

/**
 * A misspelt `types.nubmer` is undefined, and the property would take any value.
 * @internal
 */
export function warnIfTypeIsMissing(settings: { type?: unknown }, owner: string, warn = console.warn): void {
  if (!Object.hasOwn(settings, "type") || settings.type !== undefined) return;
  warn(
    `The type of ${owner} is undefined, so it takes any value. Check the spelling: numbers are types.int and ` +
      "types.real. For any value, leave `type` out or use types.variant.",
  );
}
