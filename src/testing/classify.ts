import { withClassOptions } from "../objectwrapper/class-options.js";
import { dataNames } from "../objectwrapper/data-names.js";
import { warnIfNotYetHost } from "../objectwrapper/host-checks.js";
import { type AnyOptions, assertWrapOptions, expandBareTypes } from "../objectwrapper/options.js";
import { setterOf, settingsOf } from "../objectwrapper/pairs/pair-options.js";
import { unwrap } from "../objectwrapper/wrap.js";
import { Wrapper } from "../objectwrapper/wrapper.js";
import { isReference } from "../reference/diagnostics/describe.js";
import { fail } from "../reference/diagnostics/errors.js";
import { formatValue } from "../reference/diagnostics/format.js";
import { isFunction, isObject, isPrimitive } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { isSameInstance } from "../valuetype/native/handles.js";
import { descriptorOf, methodNames } from "../valuetype/reflection.js";
import { accessTo, type Member, nameOf, pairIn, type WrapOptions } from "./access.js";
import { borrow, decode, freeReads } from "./handles.js";
import { adviceOnLinkedCopy, callsOwner } from "./linked-copy.js";
import { formOf, MAX_DEPTH, partAt, partsOf } from "./plain.js";
import { adviceOn, sharingOf } from "./sharing.js";
import { partSource } from "./source.js";

/**
 * What one getter hands out, and what becomes of `host.name.part = x` without a wrapper.
 *
 * @example
 * classify(label).font; // { getter: "copies", bareWrite: "is lost", shared: [] }
 */
export interface Classification {
  readonly getter: "copies" | "shares" | "freezes" | "gives a reference" | "gives no object" | "throws";
  /** Undefined if there is nothing to write into. */
  readonly bareWrite: "is lost" | "skips the setter" | "throws" | "lands" | undefined;
  /** Where a copy or a freeze is only shallow: the parts that are still the host's own, and can be edited in place. */
  readonly shared: readonly string[];
  /** There only if the getter gives a class instance that is no copy. */
  readonly instance?: "shared instance" | "scratch object" | "view";
  /** What to declare: for such an instance, for a copy that calls its owner's setter, or for a pair of methods. */
  readonly advice?: string;
}

/** Freezing a Map, a Set or a Date does not stop its methods. */
function isFrozen(value: unknown): boolean {
  return Object.isFrozen(value) && /^(?:record|list|instance)$/.test(formOf(value));
}

/** The outermost objects that two reads have in common, and that are not frozen. */
function sharedParts(first: unknown, second: unknown, at: string, seen: readonly unknown[] = []): string[] {
  const form = formOf(first);
  if (form === "scalar" || form !== formOf(second) || seen.length > MAX_DEPTH || seen.includes(first)) return [];
  if (isSameInstance(first, second) && !isFrozen(first)) return [at];
  // An accessor such as `inverse` makes new instances without end.
  if (form === "instance" && seen.some((it) => Object.getPrototypeOf(it) === Object.getPrototypeOf(first))) return [];
  return partsOf(first).flatMap(([key, part]) =>
    sharedParts(part, partAt(second, key), partSource(at, first, key), [...seen, first]),
  );
}

export function classifyMember(host: object, member: Member, options: AnyOptions): Classification {
  const { read } = accessTo(member, options);
  let first: unknown;
  let second: unknown;
  try {
    first = read(host);
    second = read(host);
  } catch {
    return { getter: "throws", bareWrite: undefined, shared: [] };
  }
  const found = classifyReads(host, member, options, [first, second]);
  const type = typeOf(member, options);
  freeReads(decode(first, type), decode(second, type));
  return found;
}

function typeOf({ name, keys }: Member, options: AnyOptions): Type | undefined {
  return (keys ? pairIn(options, name) : options.properties?.[name])?.type;
}

function classifyReads(host: object, member: Member, options: AnyOptions, [first, second]: unknown[]): Classification {
  const { name } = member;
  const { read, write } = accessTo(member, options);
  if (!isObject(first)) return { getter: "gives no object", bareWrite: undefined, shared: [] };
  if (isReference(first)) return { getter: "gives a reference", bareWrite: "lands", shared: [] };
  if (isSameInstance(first, second) && !isFrozen(first)) {
    const { get, set } = member.keys === undefined ? (options.properties?.[name] ?? {}) : { get: read, set: write };
    const hasSetter = (set ?? descriptorOf(host, name)?.set) !== undefined;
    const shares = { getter: "shares", bareWrite: hasSetter ? "skips the setter" : "lands", shared: [] } as const;
    const hasGetter = (get ?? descriptorOf(host, name)?.get) !== undefined;
    const hasCodec = typeOf(member, options)?.coding !== undefined;
    const instance = hasGetter && !hasCodec ? sharingOf(first, second, () => read(host)) : undefined;
    if (instance === undefined) return shares;
    const advice = adviceOn(instance, first, get !== undefined && set !== undefined);
    return { ...shares, bareWrite: instance === "scratch object" ? "is lost" : shares.bareWrite, instance, advice };
  }
  const shared = sharedParts(first, second, nameOf(member));
  if (callsOwner(first, host)) {
    return { getter: "copies", bareWrite: "lands", shared, advice: adviceOnLinkedCopy(first) };
  }
  return isFrozen(first)
    ? { getter: "freezes", bareWrite: "throws", shared }
    : { getter: "copies", bareWrite: "is lost", shared };
}

/** Whether `name` is a getter method that has a setter by name, and might be called with no arguments. */
function looksPaired(host: object, name: string): boolean {
  const setter = setterOf(name, {}) as string | undefined;
  const getter: unknown = descriptorOf(host, name)!.value;
  const hasSetter = setter !== undefined && isFunction(descriptorOf(host, setter)?.value);
  return hasSetter && isFunction(getter) && getter.length <= 1;
}

/** Whether the method `name` gives something with parts, as opposed to a primitive, a promise or an error. */
function givesData(host: object, name: string): boolean {
  const read = (): unknown => {
    const result = accessTo({ name, keys: [] }, {}).read(host);
    // No one else is there to hear of its rejection.
    if (result instanceof Promise) result.catch(() => {});
    return result;
  };
  try {
    return borrow(read, undefined, formOf) !== "scalar";
  } catch {
    return false;
  }
}

/** The pairs that are not declared, and without which a nested write is lost. */
function missingPairs({ host, pairs, declarations }: Wrapper): [string, Classification][] {
  const names = methodNames(host).filter(
    (name) => !pairs.has(name) && !(name in declarations) && looksPaired(host, name),
  );
  return names.flatMap((name) => {
    if (!givesData(host, name)) return [];
    const found = classifyMember(host, { name, keys: [] }, {});
    const losesWrites = found.getter === "freezes" || (found.getter === "copies" && found.bareWrite === "is lost");
    if (!losesWrites) return [];
    const line = `{ pairs: { ${name}: true } }`;
    const hasParameter = descriptorOf(host, name)!.value.length > 0;
    const keys = hasParameter ? " If its argument names a place, write { keys: 1 } for true." : "";
    const advice = `If ${String(setterOf(name, {}))}() takes what ${name}() gives, pass ${line} to wrap().${keys}`;
    return [[name, { ...found, advice }]];
  });
}

/**
 * Tells, for each property and each pair of methods, whether its getter copies, shares or freezes.
 * It calls no setter of the host. `options`, as for `wrap`, adds the properties and pairs that are declared there.
 *
 * @example
 * console.table(classify(label));
 */
export function classify<Host extends object, Getters extends keyof Host = never>(
  host: Host,
  options?: WrapOptions<NoInfer<Host>, string, Getters>,
): Record<string, Classification>;
export function classify(given: object, settings?: object): Record<string, Classification> {
  const options: AnyOptions | undefined = settings;
  if (isPrimitive(given) || isReference(given)) {
    fail(
      "TYPE_MISMATCH",
      ["classify()"],
      `takes a host, not ${isReference(given) ? "a reference" : formatValue(given)}.`,
    );
  }
  if (options !== undefined) assertWrapOptions(options, unwrap(given));
  const host = unwrap(given);
  warnIfNotYetHost(host, "classify()", options);
  const wrapper = new Wrapper(host, withClassOptions(host, expandBareTypes(options ?? {})));
  const keyless = settingsOf(wrapper.options.pairs ?? {}).filter(([, { keys }]) => !keys);
  const members = [...dataNames(wrapper).map((name) => ({ name })), ...keyless.map(([name]) => ({ name, keys: [] }))];
  const found = members.map((member) => [member.name, classifyMember(host, member, wrapper.options)]);
  return Object.fromEntries([...found, ...missingPairs(wrapper)]);
}
