import { formatPlace } from "../../reference/diagnostics/format.js";
import { warnOnce } from "../../reference/diagnostics/warnings.js";
import { plainCopy } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { INSPECT } from "../../reference/support/brand.js";
import { builtInPrototypeOf, isReally } from "../reflection.js";
import { callOnCopy, callReader, getMember, type KindWithMethods } from "./method.js";
import { copyBuiltIn, objectTraps } from "./object.js";

// `new Date(ref)`, `structuredClone` and native code read the time from inside a Date, where no Proxy can put it. So
// users hold a real Date. Its prototype is the Proxy, which therefore answers for every method and property.

/** The time that each such Date was last given. */
const shownTimes = /* @__PURE__ */ new WeakMap<object, number>();

/** The time of a date, whatever methods its class overrides. */
function timeOf(date: object): number {
  // Another library's Proxy around a date has no time of its own.
  return isReally(date, "Date") ? Date.prototype.getTime.call(date) : (date as Date).getTime();
}

function createStandIn(node: ReferenceObject<Date>, proxy: object): Date {
  const time = timeOf(node.value);
  // Fake timers replace the global constructor with one that adds a field.
  const date = new (builtInPrototypeOf(node.value).constructor as DateConstructor)(time);
  shownTimes.set(date, time);
  for (const name of Object.keys(node.value)) {
    const get = (): unknown => Reflect.get(proxy, name);
    const set = (part: unknown): boolean => Reflect.set(proxy, name, part, date);
    Object.defineProperty(date, name, { get, set, enumerable: true });
  }
  return Object.setPrototypeOf(date, proxy);
}

function keepInStep(node: ReferenceObject<Date>): void {
  const date = node.proxy;
  if (date === undefined) return;
  const wasSetDirectly = !Object.is(Date.prototype.getTime.call(date), shownTimes.get(date));
  shownTimes.set(date, Date.prototype.setTime.call(date, timeOf(node.value)));
  if (!wasSetDirectly) return;
  warnOnce(
    node.root.source,
    "native date setter",
    `${formatPlace(node.place())} was changed by a method taken from Date.prototype, which its host cannot hear of. ` +
      "That change is lost. Call the method on the reference itself.",
  );
}

export const dateKind: KindWithMethods<Date> = {
  ...objectTraps,
  family: "Date",
  copy: copyBuiltIn,
  compare: (a, b) => Object.is(timeOf(a), timeOf(b)),
  standIn: { create: createStandIn, keepInStep },
  get(node, name) {
    // With a Proxy among its prototypes, `Object.prototype.toString` needs telling that it is a date.
    if (name === Symbol.toStringTag) return "Date";
    return name === INSPECT ? plainCopy : getMember(node, name);
  },
  invoke: (node, args, name, native) =>
    native.name.startsWith("set") ? callOnCopy(node, args, name) : callReader(node, args, name),
};
