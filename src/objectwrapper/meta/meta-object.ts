import { failTakes } from "../../reference/diagnostics/errors.js";
import { nodeOf } from "../../reference/state.js";
import { isPrimitive } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { descriptorOf, inheritedEntry } from "../../valuetype/reflection.js";
import { fieldsOf } from "../../valuetype/types/struct.js";
import { dataNames } from "../data-names.js";
import { bindableOf, signalOf } from "../notify/notify.js";
import { type Wrapper, wrapperOf } from "../wrapper.js";
import { MetaProperty, type PropertyFacts } from "./meta-property.js";

/**
 * Describes a class, a wrapped host or a struct.
 *
 * @example
 * const meta: MetaObject = metaObject(label);
 * meta.properties.map(({ name }) => name); // ["text", "font"]
 */
export interface MetaObject {
  readonly className: string;
  /** In the order of their `propertyIndex`. */
  readonly properties: readonly MetaProperty[];
  /** The property with that name or index. If there is none, its `isValid` is false. */
  property(name: string | number): MetaProperty;
}

/** The meta-objects of struct types, and those of defined classes by their prototype. An object may have its own. */
export const knownMetaObjects: WeakMap<object, MetaObject> = new WeakMap();

export function createMetaObject(className: string, facts: readonly PropertyFacts[]): MetaObject {
  const properties = Object.freeze(facts.map((property) => new MetaProperty(property)));
  return Object.freeze({
    className,
    properties,
    property: (name: string | number) =>
      (typeof name === "number" ? properties[name] : properties.find((property) => property.name === name)) ??
      new MetaProperty({ name: String(name), type: undefined, propertyIndex: -1 }),
  });
}

function reflect(wrapper: Wrapper): MetaObject {
  const { host } = wrapper;
  const signals: string[] = [];
  const facts = dataNames(wrapper).map((name, propertyIndex): PropertyFacts => {
    const { get, type, notify, reset } = wrapper.declared(name) ?? {};
    const { set, connect, constant } = wrapper.root(name).source;
    const descriptor = descriptorOf(host, name);
    const isBindable = bindableOf(host, name) !== undefined;
    const signalName = signalOf(host, `${name}Changed`) === undefined ? undefined : `${name}Changed`;
    const found: unknown = (notify ?? wrapper.options.notify) || signalName;
    const notifySignal = connect !== undefined && typeof found === "string" ? found : undefined;
    if (notifySignal !== undefined && !signals.includes(notifySignal)) signals.push(notifySignal);
    return {
      name,
      type,
      propertyIndex,
      isReadable: get !== undefined || descriptor?.set === undefined || descriptor.get !== undefined,
      isWritable: set !== undefined,
      isResettable: reset !== undefined,
      isConstant: Boolean(constant),
      isBindable,
      hasNotifySignal: connect !== undefined,
      notifySignal,
      notifySignalIndex: signals.indexOf(notifySignal!),
    };
  });
  return createMetaObject(wrapper.label, facts);
}

function describeStruct(type: Type): MetaObject {
  const facts = [...fieldsOf(type)!].map(([name, field], propertyIndex) => {
    return { name, type: field, propertyIndex, isResettable: true, ofGadget: true };
  });
  const meta = createMetaObject(type.name, facts);
  knownMetaObjects.set(type, meta);
  return meta;
}

/**
 * Describes the properties of a defined object or its class, of a wrapper, or of a struct type or a reference to a
 * struct.
 *
 * @example
 * const size = metaObject(types.font).property("pixelSize");
 * size.writeOnGadget(label.font, "20"); // true
 */
export function metaObject(subject: object): MetaObject {
  const meta = isPrimitive(subject) ? undefined : findMetaObject(subject);
  const hint = " Pass what wrap() gives for a host, a class from defineObject(), or a type that has fields.";
  return meta ?? failTakes(["metaObject()"], "a defined object, a wrapper or a struct", subject, hint);
}

function findMetaObject(subject: object): MetaObject | undefined {
  const wrapper = wrapperOf(subject);
  if (wrapper !== undefined) return inheritedEntry(knownMetaObjects, wrapper.host) ?? reflect(wrapper);
  if (typeof subject === "function") return inheritedEntry(knownMetaObjects, subject.prototype ?? subject);
  const node = nodeOf(subject);
  const type = node === undefined ? (subject as Type) : node.type;
  if (type === undefined) return undefined;
  return inheritedEntry(knownMetaObjects, type) ?? (fieldsOf(type) instanceof Map ? describeStruct(type) : undefined);
}
