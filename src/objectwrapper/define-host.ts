import { fail } from "../reference/diagnostics/errors.js";
import { withUsage } from "../reference/diagnostics/usage.js";
import { declareHost } from "../valuetype/classes/declared.js";
import { className, inheritedEntry, isBase } from "../valuetype/reflection.js";
import { assertClass, assertOptions } from "../valuetype/types/options.js";
import { declareOptions } from "./class-options.js";
import { knownMetaObjects } from "./meta/meta-object.js";
import { type AnyOptions, assertHostOptions, expandBareTypes, HOST_CALLBACKS, HOST_OPTIONS } from "./options.js";
import type { WrapOptions } from "./wrap-types.js";

const DEFINE_HOST = /* @__PURE__ */ withUsage(
  "defineHost()",
  "defineHost({ class: Shape, pairs: { getPosition: true } })",
);

interface HostSpec<Host, Typed, Got, Names extends keyof Host, Forms> extends WrapOptions<
  NoInfer<Host>,
  Typed,
  Got,
  Names,
  unknown,
  Forms
> {
  /** The class. Its constructor may be private or abstract. */
  readonly class: { readonly prototype: Host };
}

/**
 * Declares that the instances of a class are hosts, and gives the options of `wrap` for all of them. They apply to
 * subclasses too, and wherever an instance is found inside a value.
 *
 * @example
 * defineHost({ class: Point, pairs: { getCoordinates: true }, notify: "change" });
 * wrap(point).getCoordinates()[0] = 5;
 */
export function defineHost<
  Host extends object,
  Typed = unknown,
  Got = unknown,
  Names extends keyof Host = never,
  Forms = unknown,
>(spec: HostSpec<Host, Typed, Got, Names, Forms>): void;
export function defineHost(spec: object): void {
  assertOptions(spec, ["class", ...HOST_OPTIONS], DEFINE_HOST, HOST_CALLBACKS);
  const { class: Class, ...options } = spec as AnyOptions & { class: unknown };
  assertClass(Class, DEFINE_HOST);
  assertCanBeHosts(Class);
  assertHostOptions(options, DEFINE_HOST, className(Class));
  declareHost(Class.prototype);
  declareOptions(Class.prototype, expandBareTypes(options));
}

function assertCanBeHosts(Class: { readonly prototype: object }): void {
  const { prototype } = Class;
  const refuse = (problem: string): never =>
    fail("TYPE_MISMATCH", [DEFINE_HOST], `cannot take ${className(Class)}, whose instances are ${problem}`);
  const isBuiltInValue = isBase(prototype) || [Map, Set, Date].some((builtIn) => builtIn === Class);
  const isList = Array.isArray(prototype) || prototype instanceof Array || "BYTES_PER_ELEMENT" in prototype;
  const isDefined = inheritedEntry(knownMetaObjects, prototype) !== undefined;
  if (isBuiltInValue) refuse("values. Give the options to wrap(), or declare a subclass.");
  if (isList) refuse("values. Declare the class that holds one.");
  if (isDefined) refuse("wrappers already. Declare its properties in defineObject().");
}
