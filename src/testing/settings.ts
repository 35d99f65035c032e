import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { isClass } from "../reference/diagnostics/function-forms.js";
import { isFunction, isObject } from "../reference/support/guards.js";
import { className, isPlainObject } from "../valuetype/reflection.js";
import { assertFunctions, assertOptions } from "../valuetype/types/options.js";
import type { Adjustment } from "./check-setter.js";
import { assertCreate } from "./create.js";
import type { Actions } from "./search.js";
import type { Wanted } from "./subject.js";
import type { Rig } from "./trial.js";

/** The options of `checkHost`, with no types of the user's in them. */
export interface Settings extends Rig {
  readonly properties?: readonly Wanted[];
  readonly adjusts?: Readonly<Record<string, Adjustment | undefined>>;
  readonly actions?: Actions;
  readonly runs?: number;
  readonly seed?: number;
  readonly wait?: number;
}

export const OWNER = "checkHost()";
const OPTIONS = ["create", "destroy", "options", "properties", "adjusts", "actions", "runs", "seed", "wait"];

function refuse(name: string, expected: string, value: unknown): never {
  failTakes([OWNER], `${expected} as "${name}"`, value);
}

/** Throws if `given` is a host, its class, or a function that makes one. */
function assertNotHost(given: unknown): void {
  const remedy = (maker: string): string => `It needs a new host for each run: checkHost({ create: () => ${maker} }).`;
  if (isFunction(given)) {
    const maker = isClass(given) ? `new ${className(given)}()` : `${given.name || "makeHost"}()`;
    fail("TYPE_MISMATCH", [OWNER], `takes options, not a ${isClass(given) ? "class" : "function"}. ${remedy(maker)}`);
  }
  if (!isObject(given) || Array.isArray(given) || "create" in given) return;
  const hasAccessors = Object.values(Object.getOwnPropertyDescriptors(given)).some(({ get }) => get !== undefined);
  if (isPlainObject(given) && !hasAccessors) return;
  const maker = isPlainObject(given) ? "makeHost()" : `new ${className(given)}()`;
  fail("TYPE_MISMATCH", [OWNER], `takes options, not a host. ${remedy(maker)}`);
}

export function assertSettings(settings: Settings): void {
  assertNotHost(settings);
  assertOptions(settings, OPTIONS, OWNER);
  assertCreate(settings.create, OWNER);
  assertFunctions(settings, ["destroy"], OWNER);
  const { properties = [], actions = {}, adjusts = {}, runs = 1, seed = 0, wait = 0 } = settings;
  if (!Array.isArray(properties)) {
    failTakes(
      [OWNER],
      'a list of names as "properties"',
      properties,
      " Their settings go in { options: { properties } }.",
    );
  }
  const stray = properties.findIndex((it) => typeof (Array.isArray(it) ? it[0] : it) !== "string");
  if (stray >= 0) refuse(`properties[${stray}]`, "a name, or a list of a getter and its keys,", properties[stray]);
  if (!isObject(actions)) refuse("actions", "an object of functions", actions);
  assertFunctions(actions, Object.keys(actions), OWNER, true);
  if (!isObject(adjusts)) refuse("adjusts", "an object", adjusts);
  for (const [name, it] of Object.entries(adjusts)) {
    if (it !== true && typeof it !== "function") refuse(`adjusts.${name}`, "a function or true", it);
  }
  if (!Number.isInteger(runs) || runs < 1) refuse("runs", "a whole number above 0", runs);
  if (!Number.isInteger(seed)) refuse("seed", "a whole number", seed);
  if (!Number.isFinite(wait) || wait < 0) refuse("wait", "milliseconds", wait);
}
