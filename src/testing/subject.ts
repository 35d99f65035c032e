import { classOptionsOf } from "../objectwrapper/class-options.js";
import { metaObject } from "../objectwrapper/meta/meta-object.js";
import type { MetaProperty } from "../objectwrapper/meta/meta-property.js";
import type { AnyOptions } from "../objectwrapper/options.js";
import { settingsOf } from "../objectwrapper/pairs/pair-options.js";
import { type Wrapper, wrapperOf } from "../objectwrapper/wrapper.js";
import { isReference } from "../reference/diagnostics/describe.js";
import { fail, failUnknown } from "../reference/diagnostics/errors.js";
import { formatCall } from "../reference/diagnostics/format.js";
import { isObject, type Method } from "../reference/support/guards.js";
import { descriptorOf } from "../valuetype/reflection.js";
import { type Access, accessTo, type Member, type Notification, notificationOf, suffixOf } from "./access.js";
import { borrow, decode } from "./handles.js";
import { picture } from "./picture.js";
import { type Fields, formOf, MAX_DEPTH, partsOf } from "./plain.js";
import { type Shape, shapeOfExample, shapeOfType } from "./shape.js";
import { memberSource } from "./source.js";
import type { Step } from "./step.js";
import type { Move, Trial } from "./trial.js";

/** The name of a property or a pair, or a paired getter with the keys of one place. */
export type Wanted = string | readonly [getter: string, ...keys: unknown[]];

/** A property or a paired place that `checkHost` checks, and what a first look at it showed. */
export interface Subject extends Access {
  readonly member: Member;
  /** What reports call it. */
  readonly name: string;
  readonly writable: boolean;
  readonly isTyped: boolean;
  readonly hasCodec: boolean;
  readonly shape: Shape;
  readonly notification: Notification | undefined;
  /** The prototypes of the hosts inside its value. They have setters and signals of their own. */
  readonly hosts: ReadonlySet<unknown>;
  /** A picture of a value as the host has it. With a codec, it shows the plain form. */
  pictureOf(form: unknown): unknown;
  /** A picture of what the host holds now. */
  look(host: object): unknown;
  /** What a wrapper hands out for it. */
  valueIn(wrapper: object): unknown;
  /** Takes a step on an object that has the value as `name`, and gives the same on a wrapper. */
  moveOf(step: Step): Move;
}

function namesOf(wrapper: Wrapper): string[] {
  return metaObject(wrapper.proxy).properties.map(({ name }) => name);
}

/**
 * The declared properties and pairs, or else the accessors. A data property has no setter to get wrong,
 * and is often something that random values must not reach, such as the path of a file.
 */
function defaultNames(wrapper: Wrapper, { properties = {}, pairs = {} }: AnyOptions): string[] {
  const keyless = settingsOf(pairs).filter(([, { keys }]) => !keys);
  const declared = [...Object.keys(properties), ...keyless.map(([name]) => name)];
  if (declared.length > 0 || wrapper.pairs.size > 0) return declared;
  return namesOf(wrapper).filter((name) => descriptorOf(wrapper.host, name)?.get !== undefined);
}

function findHosts(value: unknown, found: Set<unknown>, path: readonly unknown[] = []): void {
  if (!isObject(value)) return;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (!isReference(value)) found.add(prototype);
  else if (path.length < MAX_DEPTH && !(formOf(value) === "instance" && path.includes(prototype))) {
    for (const [, part] of partsOf(value)) findHosts(part, found, [...path, prototype]);
  }
}

/** What `wanted` names: a property, a pair without keys, or a getter with its keys. */
function memberOf(wanted: Wanted, wrapper: Wrapper): Member {
  const [name, ...keys] = typeof wanted === "string" ? [wanted] : wanted;
  const pair = wrapper.pairs.get(name);
  if (pair === undefined && keys.length === 0) return { name };
  if (pair === undefined) failUnknown([wrapper.label, name], "in `pairs`", wrapper.pairs.keys());
  if (!pair.isPlace(keys)) {
    const remedy = `Name one place in "properties" as a list of the getter and its keys: ["${name}", key].`;
    fail(
      "TYPE_MISMATCH",
      [wrapper.label, name],
      `is a pair, and needs as many primitive keys as it declares. ${remedy}`,
    );
  }
  return { name, keys };
}

type Facts = Pick<MetaProperty, "isWritable" | "hasNotifySignal" | "type">;

function factsOf({ name, keys }: Member, wrapper: Wrapper): Facts {
  if (keys !== undefined) {
    const { source, type } = wrapper.pairs.get(name)!.root(keys);
    return { isWritable: true, hasNotifySignal: source.connect !== undefined, type };
  }
  const meta = metaObject(wrapper.proxy);
  const property = meta.property(name);
  if (property.isValid) return property;
  failUnknown([meta.className, name], "a property", [...namesOf(wrapper), ...wrapper.pairs.keys()]);
}

/** `step` is made on an object that has the subject's value as `name`. This makes it on the result of a paired getter. */
function pairedMove(step: Step, { name, member, valueIn }: Subject): Move {
  return {
    step,
    run: (wrapper) => step.run({ [name]: valueIn(wrapper) }),
    source: (target) => step.source(target).replace(target + memberSource(name), () => target + suffixOf(member)),
  };
}

function hasGetOfClass({ name }: Member, wrapper: Wrapper): boolean {
  const get = wrapper.declared(name)?.get;
  return get !== undefined && get === classOptionsOf(wrapper.host).properties?.[name]?.get;
}

function subjectOf(member: Member, wrapper: Wrapper, { options, givenOptions }: Trial): Subject {
  const { keys } = member;
  const { isWritable, hasNotifySignal, type } = factsOf(member, wrapper);
  const valueIn = (proxy: object): unknown => {
    const found = (proxy as Fields)[member.name];
    return keys === undefined ? found : Reflect.apply(found as Method, proxy, keys);
  };
  const example = valueIn(wrapper.proxy);
  const hosts = new Set<unknown>();
  findHosts(example, hosts);
  const access = accessTo(member, options);
  const shape = type ? shapeOfType(type, example) : shapeOfExample(example);
  const hasCodec = type?.coding !== undefined;
  const pictureOf = (form: unknown): unknown => picture(decode(form, type).result().plain, hosts);
  const throughWrapper = `detach(wrap(host, ${givenOptions ? "options" : "{}"})${suffixOf(member)})`;
  const subject: Subject = {
    ...access,
    // Pasted lines have no other way to a plain form, or to a `get` that was given to `defineHost`.
    source: hasCodec || hasGetOfClass(member, wrapper) ? throughWrapper : access.source,
    member,
    name: keys?.length ? formatCall(member.name, keys) : member.name,
    writable: isWritable,
    isTyped: Boolean(type),
    hasCodec,
    // The result of a call cannot be assigned.
    shape: keys === undefined ? shape : { ...shape, fixed: true },
    notification: hasNotifySignal ? notificationOf(member, options, wrapper.host) : undefined,
    hosts,
    pictureOf,
    look: (host) =>
      borrow(
        () => access.read(host),
        type,
        (value) => picture(value, hosts),
      ),
    valueIn,
    moveOf: (step) => (keys === undefined ? { ...step, step } : pairedMove(step, subject)),
  };
  return subject;
}

export function subjectsOf(trial: Trial, wanted: readonly Wanted[] | undefined): Subject[] {
  const wrapper = wrapperOf(trial.wrapper)!;
  return (wanted ?? defaultNames(wrapper, trial.options)).map((it) => subjectOf(memberOf(it, wrapper), wrapper, trial));
}
