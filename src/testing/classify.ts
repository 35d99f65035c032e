import { dataNames } from "../objectwrapper/data-names.js";
import { warnIfNotYetHost } from "../objectwrapper/host-checks.js";
import { type AnyOptions, assertWrapOptions, expandBareTypes } from "../objectwrapper/options.js";
import { unwrap } from "../objectwrapper/wrap.js";
import { Wrapper } from "../objectwrapper/wrapper.js";
import { isReference } from "../reference/diagnostics/describe.js";
import { fail } from "../reference/diagnostics/errors.js";
import { formatValue } from "../reference/diagnostics/format.js";
import { isObject, isPrimitive } from "../reference/support/guards.js";
import { isSameInstance } from "../valuetype/native/handles.js";
import { descriptorOf } from "../valuetype/reflection.js";
import { accessTo, type WrapOptions } from "./access.js";
import { formOf, MAX_DEPTH, partAt, partsOf } from "./plain.js";
import { adviceOn, sharingOf } from "./sharing.js";
import { nameSource, partSource } from "./source.js";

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
  /** For such an instance: what a wrapper does with an edit to it, and what to declare. */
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

export function classifyProperty(host: object, name: string, options: AnyOptions | undefined): Classification {
  const { read } = accessTo(name, options);
  let first: unknown;
  let second: unknown;
  try {
    first = read(host);
    second = read(host);
  } catch {
    return { getter: "throws", bareWrite: undefined, shared: [] };
  }
  if (!isObject(first)) return { getter: "gives no object", bareWrite: undefined, shared: [] };
  if (isReference(first)) return { getter: "gives a reference", bareWrite: "lands", shared: [] };
  if (isSameInstance(first, second) && !isFrozen(first)) {
    const { get, set } = options?.properties?.[name] ?? {};
    const hasSetter = (set ?? descriptorOf(host, name)?.set) !== undefined;
    const shares = { getter: "shares", bareWrite: hasSetter ? "skips the setter" : "lands", shared: [] } as const;
    const hasGetter = (get ?? descriptorOf(host, name)?.get) !== undefined;
    const instance = hasGetter ? sharingOf(first, second, () => read(host)) : undefined;
    if (instance === undefined) return shares;
    const advice = adviceOn(instance, first, get !== undefined && set !== undefined);
    return { ...shares, bareWrite: instance === "scratch object" ? "is lost" : shares.bareWrite, instance, advice };
  }
  const shared = sharedParts(first, second, nameSource(name));
  return isFrozen(first)
    ? { getter: "freezes", bareWrite: "throws", shared }
    : { getter: "copies", bareWrite: "is lost", shared };
}

/**
 * Tells, for each property, whether its getter copies, shares or freezes. It calls no setter of the host.
 * `options`, as for `wrap`, adds the properties that are declared there.
 *
 * @example
 * console.table(classify(label));
 */
export function classify<Host extends object>(
  host: Host,
  options?: WrapOptions<NoInfer<Host>>,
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
  const expanded = expandBareTypes(options ?? {});
  const names = dataNames(new Wrapper(host, expanded));
  return Object.fromEntries(names.map((name) => [name, classifyProperty(host, name, expanded)]));
}
