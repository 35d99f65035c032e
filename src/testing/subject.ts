import { metaObject } from "../objectwrapper/meta/meta-object.js";
import type { AnyOptions } from "../objectwrapper/options.js";
import { isReference } from "../reference/diagnostics/describe.js";
import { failUnknown } from "../reference/diagnostics/errors.js";
import { isObject } from "../reference/support/guards.js";
import { descriptorOf } from "../valuetype/reflection.js";
import { type Access, accessTo, type Notification, notificationOf } from "./access.js";
import { picture } from "./picture.js";
import { type Fields, formOf, MAX_DEPTH, partsOf } from "./plain.js";
import { type Shape, shapeOfExample, shapeOfType } from "./shape.js";

/** A property that `checkHost` checks, and what a first look at it showed. */
export interface Subject extends Access {
  readonly name: string;
  readonly writable: boolean;
  readonly isTyped: boolean;
  readonly shape: Shape;
  readonly notification: Notification | undefined;
  /** The prototypes of the hosts inside its value. They have setters and signals of their own. */
  readonly hosts: ReadonlySet<unknown>;
  /** A picture of what the host holds now. */
  look(host: object): unknown;
}

/**
 * The declared properties, or else the accessors. A data property has no setter to get wrong,
 * and is often something that random values must not reach, such as the path of a file.
 */
function defaultNames(all: string[], host: object, options: AnyOptions | undefined): string[] {
  const declared = Object.keys(options?.properties ?? {});
  return declared.length > 0 ? declared : all.filter((name) => descriptorOf(host, name)?.get !== undefined);
}

function findHosts(value: unknown, found: Set<unknown>, path: readonly unknown[] = []): void {
  if (!isObject(value)) return;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (!isReference(value)) found.add(prototype);
  else if (path.length < MAX_DEPTH && !(formOf(value) === "instance" && path.includes(prototype))) {
    for (const [, part] of partsOf(value)) findHosts(part, found, [...path, prototype]);
  }
}

export function subjectsOf(
  host: object,
  wrapper: object,
  options: AnyOptions | undefined,
  wanted: readonly string[] | undefined,
): Subject[] {
  const meta = metaObject(wrapper);
  const all = meta.properties.map(({ name }) => name);
  return (wanted ?? defaultNames(all, host, options)).map((name) => {
    const { isValid, isWritable, hasNotifySignal, type } = meta.property(name);
    if (!isValid) failUnknown([meta.className, name], "a property", all);
    const example = (wrapper as Fields)[name];
    const hosts = new Set<unknown>();
    findHosts(example, hosts);
    const access = accessTo(name, options);
    return {
      ...access,
      name,
      writable: isWritable,
      isTyped: Boolean(type),
      shape: type ? shapeOfType(type, example) : shapeOfExample(example),
      notification: hasNotifySignal ? notificationOf(name, options, host) : undefined,
      hosts,
      look: (current) => picture(access.read(current), hosts),
    };
  });
}
