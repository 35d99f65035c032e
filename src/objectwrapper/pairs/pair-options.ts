import { fail, failTakes } from "../../reference/diagnostics/errors.js";
import { suggest } from "../../reference/diagnostics/suggest.js";
import { isFunction, isObject, isPrimitive, type Method } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { className, getProperty, methodNames } from "../../valuetype/reflection.js";
import { assertOptions } from "../../valuetype/types/options.js";
import type { NotifyOption } from "../notify/notify-types.js";
import { assertNotifyOption } from "../notify/notify.js";

// The option `pairs`, and its checks. A pair that is ignored would lose every write.

export interface AnyPairOptions {
  readonly set?: string | Method;
  readonly keys?: number;
  readonly type?: Type;
  readonly notify?: NotifyOption<object>;
}

export type AnyPairs = Readonly<Record<string, true | AnyPairOptions | undefined>>;

/** The name of each getter, with its settings. */
export function settingsOf(pairs: AnyPairs): [string, AnyPairOptions][] {
  const given = Object.entries(pairs).filter(([, settings]) => settings !== undefined);
  return given.map(([name, settings]) => [name, settings === true ? {} : settings!]);
}

/** The setter that is declared, or else the name of the getter with `set` for `get`. */
export function setterOf(name: string, { set }: AnyPairOptions): string | Method | undefined {
  if (set !== undefined) return set;
  if (name.startsWith("get")) return `s${name.slice(1)}`;
  return name.startsWith("Get") ? `S${name.slice(1)}` : undefined;
}

/** Whether a call of the getter with `args` names a place. */
export function namesPlace({ keys = 0 }: AnyPairOptions, args: readonly unknown[]): boolean {
  return args.length === keys && args.every(isPrimitive);
}

/** Checks what can be checked without a host. `label` names its class. */
export function assertPairs(pairs: AnyPairs, caller: string, label: string, warn = console.warn): void {
  if (!isObject(pairs) || Symbol.iterator in pairs) {
    const hint = " Write it as { pairs: { getPosition: true } }.";
    failTakes([caller, "pairs"], "an object of settings by the getter's name", pairs, hint);
  }
  for (const [name, settings] of settingsOf(pairs)) assertPair(name, settings, `${label}.${name}`, warn);
}

function assertPair(name: string, settings: AnyPairOptions, owner: string, warn: (message: string) => void): void {
  if (!isObject(settings) || Array.isArray(settings)) {
    failTakes([owner], "true, or the settings of a pair", settings, ' Name another setter as { set: "write" }.');
  }
  assertOptions(settings, ["set", "keys", "type", "notify"], owner, ["set"]);
  assertNotifyOption(settings.notify, owner);
  const { keys = 0, set } = settings;
  if (!Number.isInteger(keys) || keys < 0) {
    failTakes([owner, "keys"], "the number of arguments that name the place", keys, " For get(key), write keys: 1.");
  }
  if (setterOf(name, settings) === undefined) {
    fail("TYPE_MISMATCH", [owner], `does not begin with "get". Name its setter: { ${name}: { set: "…" } }.`);
  }
  // A function that is written like the host's own setter would store the wrong argument.
  if (isFunction(set) && set.length === keys + 1) {
    warn(`The \`set\` of ${owner} has a parameter too few. Write set(host, ${"key, ".repeat(keys)}value).`);
  }
}

/** Throws unless `host` has both methods. */
export function assertPairFits(host: object, name: string, settings: AnyPairOptions): void {
  const setter = setterOf(name, settings);
  const label = className(host);
  const lacks = (method: string): boolean => !isFunction(getProperty(host, method));
  if (lacks(name)) {
    const remedy = suggest(name, methodNames(host)) || " The settings of a property go under `properties`.";
    fail("UNKNOWN_PROPERTY", [label, name], `is in \`pairs\`, but is not a method of ${label}.${remedy}`);
  }
  if (typeof setter === "string" && lacks(setter)) {
    const others = methodNames(host).filter((other) => other !== name);
    const remedy = suggest(setter, others) || " Give `set` the name of a method, or a function.";
    fail("UNKNOWN_PROPERTY", [label, name], `is paired with "${setter}", which is not a method of ${label}.${remedy}`);
  }
}
