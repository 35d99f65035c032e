import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { nearestName } from "../reference/diagnostics/suggest.js";
import type { Semantics } from "../reference/root/chain-root.js";
import { isObject, isPrimitive } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { className, propertyNames } from "../valuetype/reflection.js";
import { assertOptions, isType, warnIfSetterLacksValue } from "../valuetype/types/options.js";
import type { Notifier, Notify } from "./notify/notify-types.js";
import { assertNotify } from "./notify/notify.js";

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
  readonly notify?: string | false | Notifier | Notify<Host>;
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
  /** For any property that has no `notify` of its own. */
  readonly notify?: false | Notifier | Notify<Host>;
  /** With `false`, the host takes names that it does not have. */
  readonly strict?: boolean;
  /** `console.warn` by default. */
  readonly onWarning?: (message: string) => void;
}

export type AnyPropertyOptions = PropertyOptions<object>;

export interface AnyOptions extends HostOptions<object> {
  readonly properties?: Readonly<Record<string, AnyPropertyOptions>>;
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

const HOST_OPTIONS = ["semantics", "properties", "strict", "notify"];
const HOST_CALLBACKS = ["onWarning"];

export function assertWrapOptions(options: AnyOptions, host: object): void {
  if (isObject(options)) assertNoStraySettings(options, host);
  assertOptions(options, HOST_OPTIONS, "wrap()", HOST_CALLBACKS);
  if (typeof options.notify === "string") {
    const hint = ` The name of an event goes with its property: { properties: { font: { notify: "${options.notify}" } } }.`;
    failTakes(["wrap()", "notify"], "a function, a Signal or a Property", options.notify, hint);
  }
  if (options.notify !== false) assertNotify(options.notify, "wrap()");
  const isListOfNames = Array.isArray(options.properties) && options.properties.some(isPrimitive);
  if (isListOfNames) failTakes(["wrap()", "properties"], "an object of settings by name", options.properties);
  for (const [name, property] of Object.entries(expandBareTypes(options).properties ?? {})) {
    const owner = `${className(host)}.${name}`;
    assertOptions(property, ["semantics", "type", "constant", "notify"], owner, ["get", "set", "reset"]);
    if (property.notify !== false && typeof property.notify !== "string") assertNotify(property.notify, owner);
    warnIfTypeIsMissing(property, owner, options.onWarning);
    warnIfSetterLacksValue(property.set, owner, "host", options.onWarning);
    if (property.constant && property.set) {
      fail("TYPE_MISMATCH", [owner], "cannot be constant and have a setter. Remove one of the two.");
    }
    if (property.get === undefined && !(name in host)) warnIfMisspelt(options, host, name);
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
