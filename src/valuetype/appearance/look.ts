import type { Kind, KindOf } from "../../reference/kind.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isFunction, isObject, type Name } from "../../reference/support/guards.js";
import { MAX_DEPTH } from "../../reference/support/limits.js";
import { nativeMemory } from "../native/native-memory.js";
import { descriptorOf, getProperty, isPlainObject } from "../reflection.js";
import { hidesState, shapeOfClass, type Shown } from "./plainness.js";

// What can be seen of an instance from outside. That is all there is to compare, unless its class declares `equals`.
// Data is followed to any depth. Accessors need a rule, because one such as `inverse` gives new instances without end.

/** How an object was reached, if an accessor or an owner was on the way. */
interface Trail {
  /** The classes whose accessors have already been run on something that an accessor gave. */
  readonly classes: readonly unknown[];
  /** How many accessors were on the way. */
  readonly depth: number;
  /** What a second call of the last accessor has in the place of the object. */
  readonly twin: unknown;
  /** An object with listeners was on the way. */
  readonly isInOwner?: boolean | undefined;
}

const FIRST_STEP: Trail = { classes: [], depth: 1, twin: undefined };

/** The key under which an instance with no properties shows what it says of itself. */
export const TEXT: unique symbol = Symbol("text");

/** One look at an instance and at all that it holds. It opens one object at a time, and ends with `close`. */
export class Look {
  /** The accessors of some object were not run. */
  hasSkippedAccessors = false;
  /** That was so for an object which may hold state, because `MAX_DEPTH` accessors were on the way to it. */
  isPartial = false;
  private trails: Map<object, Trail> | undefined = undefined;
  private readonly releases: (() => void)[] = [];

  constructor(private readonly kindOf: KindOf) {}

  /** The kind of `value`, if it has parts to look at. */
  kindAt(value: unknown): Kind | undefined {
    return isObject(value) && !isOurProxy(value) ? this.kindOf(value) : undefined;
  }

  isBehindAccessor(object: object): boolean {
    return this.trails?.has(object) ?? false;
  }

  /** `object` may be an owner, whose accessors compute from a whole scene. From here on, fields tell what they can. */
  enterOwner(object: object): void {
    this.trails ??= new Map();
    this.trails.set(object, { ...(this.trails.get(object) ?? FIRST_STEP), isInOwner: true });
  }

  /** Gives `take` each thing that an instance or a plain object shows, with its name. */
  open(object: object, { accessors, fields }: Shown, take: (name: Name, part: unknown) => void): void {
    const trail = this.trails?.get(object);
    // An accessor may fill a cache in a field, so the fields come last.
    if (accessors.length > 0 && !this.mayRunAccessors(object, trail)) this.hasSkippedAccessors = true;
    else for (const name of accessors) take(name, this.runAccessor(object, name));
    for (const name of fields) take(name, this.passOn(trail, name, getProperty(object, name)));
    if (accessors.length + fields.length === 0 && !isPlainObject(object)) take(TEXT, textOf(object));
  }

  /** The part at `key` of a list, a Map or a Set. */
  partOf(kind: Kind, container: object, key: unknown): unknown {
    return this.passOn(this.trails?.get(container), key, kind.getPart(container, key));
  }

  /** What the accessor `name` gives. One that throws in this state shows nothing. */
  runAccessor(holder: object, name: Name): unknown {
    const part = this.tryAccessor(holder, name);
    if (!isObject(part)) return part;
    const outer = this.trails?.get(holder);
    if (outer === undefined) return this.mark(part, FIRST_STEP);
    const classes = [...new Set([...outer.classes, holder.constructor])];
    return this.mark(part, { ...outer, classes, depth: outer.depth + 1, twin: this.tryAccessor(holder, name) });
  }

  /** Frees the native memory that the accessors have made. */
  close(): void {
    // The last comes first, because its holder may be freed next.
    for (const release of this.releases.splice(0).toReversed()) release();
  }

  /** Accessors are followed once for each class. They go further only to objects that are kept, and hide their state. */
  private mayRunAccessors(object: object, trail: Trail | undefined): boolean {
    if (trail?.isInOwner && !shapeOfClass(Object.getPrototypeOf(object)).hasPrivateFields) return false;
    if (trail === undefined || !trail.classes.includes(object.constructor)) return true;
    const isKept = trail.twin === object;
    if (!isKept || !(isPlainObject(object) || hidesState(object))) return false;
    // An accessor that caches what it makes looks like one that keeps it.
    this.isPartial ||= trail.depth >= MAX_DEPTH;
    return !this.isPartial;
  }

  private tryAccessor(holder: object, name: Name): unknown {
    try {
      const part = getProperty(holder, name);
      if (isObject(part)) this.releases.push(() => nativeMemory?.releaseIfFresh(this.kindOf, part, holder, name));
      return part;
    } catch {
      return undefined;
    }
  }

  /** The parts of an object were reached as that object was. */
  private passOn(trail: Trail | undefined, key: unknown, part: unknown): unknown {
    if (trail === undefined || !isObject(part)) return part;
    return this.mark(part, { ...trail, twin: this.kindAt(trail.twin)?.getPart(trail.twin as object, key) });
  }

  private mark(object: object, trail: Trail): object {
    this.trails ??= new Map();
    if (!this.trails.has(object)) this.trails.set(object, trail);
    return object;
  }
}

/** What an instance with no properties says of itself, if anything. */
export function textOf(instance: object): unknown {
  const show = ["toJSON", "valueOf", "toString"].map((name) => descriptorOf(instance, name)?.value).find(isFunction);
  try {
    return show?.call(instance);
  } catch {
    // A snapshot has no private state for `toString` to show.
    return undefined;
  }
}
