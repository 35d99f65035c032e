import type { PropertyFacts } from "../../objectwrapper/meta/meta-property.js";
import { warnIfTypeIsMissing } from "../../objectwrapper/options.js";
import { assertFunction, fail, failNeedsName, failTakes } from "../../reference/diagnostics/errors.js";
import { formatValue } from "../../reference/diagnostics/format.js";
import { withUsage } from "../../reference/diagnostics/usage.js";
import type { Semantics } from "../../reference/root/chain-root.js";
import { isFunction, isObject, type Method } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { sequenceOf } from "../../sequence/sequence-of.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { isPlainObject } from "../../valuetype/reflection.js";
import { convertedCopy } from "../../valuetype/types/conversion.js";
import {
  assertFunctions,
  assertOptions,
  isType,
  isValueInPlaceOfOptions,
  warnIfList,
  warnIfSetterLacksValue,
} from "../../valuetype/types/options.js";
import { typeOfLiteral } from "../../valuetype/types/struct.js";

// Checks what `defineObject` was given, and joins it with what the base class has.

const DEFINE_OBJECT = /* @__PURE__ */ withUsage("defineObject()", "defineObject({ name, properties })");

/** One property as the user wrote it. `object-types.ts` has the typed and documented form. */
interface RawProperty {
  readonly type?: Type;
  readonly default?: unknown;
  readonly get?: Method;
  readonly set?: Method;
  readonly validate?: Method;
  readonly computed?: Method;
  readonly reset?: Method | boolean;
  readonly readOnly?: boolean;
  readonly constant?: boolean;
  readonly required?: boolean;
  readonly final?: boolean;
  readonly notify?: boolean;
  readonly stored?: boolean | Method;
  readonly designable?: boolean | Method;
  readonly scriptable?: boolean | Method;
  readonly user?: boolean | Method;
  readonly revision?: number;
  readonly semantics?: Semantics;
}

export interface RawSpec {
  readonly name: string;
  readonly properties: Record<string, RawProperty | Type | number | string | boolean>;
  readonly signals?: readonly string[] | Record<string, unknown>;
  readonly methods?: Record<string, Method>;
}

export interface PropertyDefinition extends RawProperty {
  readonly facts: PropertyFacts;
}

export interface ClassDefinition {
  readonly name: string;
  readonly properties: ReadonlyMap<string, PropertyDefinition>;
  /** Every signal, in the order of its index. */
  readonly signals: readonly string[];
  readonly methods: ReadonlySet<string>;
}

export const ROOT_DEFINITION: ClassDefinition = {
  name: "Object",
  properties: /* @__PURE__ */ new Map(),
  signals: ["destroyed"],
  methods: /* @__PURE__ */ new Set(),
};

const RESERVED = ["destroy", "constructor", "__proto__"];
const FUNCTIONS = ["get", "set", "validate", "computed"];
const FLAGS = ["readOnly", "constant", "required", "final", "notify", "stored", "designable", "scriptable", "user"];
const SETTINGS = ["semantics", "type", "default", "reset", "revision", ...FLAGS];

/** Each option, with those that it makes meaningless. */
const CONFLICTS: Record<string, string[]> = {
  computed: ["get", "set", "default", "validate", "reset", "required", "constant"],
  get: ["default"],
  readOnly: ["set", "reset"],
  constant: ["set", "reset"],
};

/** Puts the class that is being defined where a property names it. */
function resolveSelf(property: RawProperty, self: Type): RawProperty {
  const type: unknown = property.type;
  if (type === "self") return { ...property, type: self };
  if (type === "self[]") return { ...property, type: sequenceOf(self) };
  return property;
}

/** Writes out a property that is given as just a type, or just a default. */
function expand(given: RawSpec["properties"][string], self: Type): RawProperty {
  // A misspelt type is undefined.
  if (given === undefined || isType(given)) return { type: given };
  return isObject(given) ? resolveSelf(given, self) : { default: given };
}

/** A list or an object is read as settings, though it may have been meant as the default. */
function questionBareValue(given: unknown, owner: string): void {
  if (!isObject(given) || isType(given)) return;
  const names = Object.keys(given);
  const remedy = "A default that is a list or an object goes in { default: … }.";
  const known = [...SETTINGS, ...FUNCTIONS];
  if (isValueInPlaceOfOptions(given, known)) {
    fail("UNKNOWN_PROPERTY", [owner, names[0]], `is not an option. ${remedy} The options are ${known.join(", ")}.`);
  }
  const isEmptyValue = names.length === 0 && kindOf(given) !== undefined && !isPlainObject(given);
  if (isEmptyValue) {
    console.warn(`${owner} has ${formatValue(given)} as its settings, so it starts as undefined. ${remedy}`);
  }
}

function normalise(given: RawSpec["properties"][string], owner: string, self: Type): RawProperty {
  questionBareValue(given, owner);
  const property = expand(given, self);
  warnIfTypeIsMissing(property, owner);
  assertOptions(property, SETTINGS, owner, FUNCTIONS);
  warnIfSetterLacksValue(property.set, owner, "self");
  if (typeof property.reset !== "boolean") assertFunctions(property, ["reset"], owner);
  const has = (option: string): boolean => {
    const value: unknown = Reflect.get(property, option);
    return value !== undefined && (value !== false || option === "default");
  };
  for (const [option, others] of Object.entries(CONFLICTS)) {
    const other = has(option) ? others.find(has) : undefined;
    if (other !== undefined) fail("TYPE_MISMATCH", [owner], `cannot have both "${option}" and "${other}". Remove one.`);
  }
  if (property.set && !property.get) {
    fail("TYPE_MISMATCH", [owner], 'has "set" but no "get". To adjust a value that the object stores, use "validate".');
  }
  const type = property.type ?? typeOfLiteral(property.default);
  // Checked now, and copied, so that a later edit of the user's object reaches no instance.
  if (property.default === undefined || typeof property.default === "function") return { ...property, type };
  return { ...property, type, default: convertedCopy(property.default, type, [owner]) };
}

/** Whether the value comes from a function of the user's, with nowhere to store another. */
export function isDerived(property: RawProperty): boolean {
  return property.computed !== undefined || (property.get !== undefined && property.set === undefined);
}

/** A flag that is a function is asked about `object`. For the class it holds, since it may for some object. */
function flagOf(flag: boolean | Method | undefined, object: object | undefined): PropertyFacts["isUser"] {
  if (!isFunction(flag)) return flag;
  return object === undefined || (() => Boolean(flag.call(object, object)));
}

export function dependsOnObject({ stored, designable, scriptable, user }: RawProperty): boolean {
  return [stored, designable, scriptable, user].some(isFunction);
}

/** The facts that the settings of a property give by themselves. */
export function factsOf(property: RawProperty, object?: object): Omit<PropertyFacts, "name" | "propertyIndex"> {
  return {
    type: property.type,
    revision: property.revision,
    isWritable: !property.readOnly && !property.constant && !isDerived(property),
    isResettable: Boolean(property.reset),
    isConstant: property.constant,
    isFinal: property.final,
    isRequired: property.required,
    isStored: flagOf(property.stored, object) ?? !property.computed,
    isDesignable: flagOf(property.designable, object),
    isScriptable: flagOf(property.scriptable, object),
    isUser: flagOf(property.user, object),
  };
}

const EXAMPLES: Record<string, string> = {
  properties: "{ width: types.int }, or {} for none",
  signals: '["clicked"]',
  methods: "{ grow() { … } }",
};

export function classDefinitionOf(spec: RawSpec, base: ClassDefinition, self: Type): ClassDefinition {
  assertOptions(spec, ["name", "extends", "properties", "signals", "methods"], DEFINE_OBJECT);
  const { name: className, properties: own, signals: declared = [], methods: ownMethods = {} } = spec;
  if (typeof className !== "string" || className === "") failNeedsName(DEFINE_OBJECT);
  for (const [part, value] of Object.entries({ properties: own, signals: declared, methods: ownMethods })) {
    if (!isObject(value)) failTakes([className], `an object as "${part}"`, value, ` Write ${part}: ${EXAMPLES[part]}.`);
  }
  warnIfList(own, className, "properties");
  const properties = new Map(base.properties);
  const signals = [...base.signals];
  const methods = new Set(base.methods);
  const claim = (name: string): string => {
    const isTaken = properties.has(name) || signals.includes(name) || methods.has(name);
    if (isTaken || RESERVED.includes(name)) {
      fail("TYPE_MISMATCH", [className, name], "is already the name of another member. Choose a different one.");
    }
    return name;
  };

  Object.entries(own).forEach(([name, given], relativePropertyIndex) => {
    const inherited = properties.get(name);
    if (inherited?.final) {
      fail("READ_ONLY", [className, name], `is final in ${base.name}, and cannot be declared again.`);
    }
    if (inherited === undefined) claim(name);
    const property = normalise(given, `${className}.${name}`, self);
    const notifySignal = property.constant || property.notify === false ? undefined : `${name}Changed`;
    if (notifySignal !== undefined && inherited?.facts.notifySignal === undefined) signals.push(claim(notifySignal));
    const facts: PropertyFacts = {
      ...factsOf(property),
      name,
      propertyIndex: inherited?.facts.propertyIndex ?? properties.size,
      relativePropertyIndex,
      isBindable: notifySignal !== undefined && !property.get,
      notifySignal,
      notifySignalIndex: signals.indexOf(notifySignal!),
    };
    properties.set(name, { ...property, facts });
  });
  for (const name of Array.isArray(declared) ? declared : Object.keys(declared)) signals.push(claim(name));
  for (const [name, method] of Object.entries(ownMethods)) {
    assertFunction(method, `${className}.${name}`);
    if (!methods.has(name)) methods.add(claim(name));
  }
  return { name: className, properties, signals, methods };
}
