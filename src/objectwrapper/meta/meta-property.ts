import { fail } from "../../reference/diagnostics/errors.js";
import { formatValue } from "../../reference/diagnostics/format.js";
import { isPrimitive } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { convertedCopy } from "../../valuetype/types/conversion.js";
import type { Enumerator } from "../../valuetype/types/enumeration.js";
import { defaultWrapper, type Wrapper, wrapperOf } from "../wrapper.js";

/** A fact that is fixed, or that is asked for at each read. */
type Flag = boolean | (() => boolean) | undefined;

/** What is known of a property. Whatever is left out takes the default of a plain, readable and writable one. */
export interface PropertyFacts {
  readonly name: string;
  readonly type: Type | undefined;
  readonly propertyIndex: number;
  readonly relativePropertyIndex?: number;
  readonly revision?: number | undefined;
  readonly isReadable?: boolean;
  readonly isWritable?: boolean;
  readonly isResettable?: boolean;
  readonly isConstant?: boolean | undefined;
  readonly isFinal?: boolean | undefined;
  readonly isRequired?: boolean | undefined;
  readonly isBindable?: boolean;
  readonly isStored?: Flag;
  readonly isDesignable?: Flag;
  readonly isScriptable?: Flag;
  readonly isUser?: Flag;
  readonly hasNotifySignal?: boolean;
  readonly notifySignal?: string | undefined;
  readonly notifySignalIndex?: number;
  /** The property is a field of a struct. */
  readonly ofGadget?: boolean;
}

function defineFlag(property: object, name: string, flag: NonNullable<Flag>): void {
  Object.defineProperty(property, name, {
    enumerable: true,
    ...(typeof flag === "function" ? { get: flag } : { value: flag }),
  });
}

/** Whether `write` went through. As in Qt, a refusal by a conversion, a validator or a setter is only a `false`. */
function succeeds(write: () => unknown): boolean {
  try {
    return write() !== false;
  } catch {
    return false;
  }
}

/**
 * Describes one property, and reads and writes it on any object that has it.
 *
 * @example
 * const text: MetaProperty = metaObject(label).property("text");
 * if (text.isWritable) text.write(label, "Hello");
 */
export class MetaProperty {
  /** False for a name that the object does not have. Such a property can do nothing. */
  readonly isValid: boolean;
  readonly name: string;
  readonly type: Type | undefined;
  /** "variant" if there is no type. */
  readonly typeName: string;
  /** Counts inherited properties, which come first. -1 if invalid. */
  readonly propertyIndex: number;
  /** Counts only the properties of the class that declared this one. */
  readonly relativePropertyIndex: number;
  readonly revision: number;
  readonly isReadable: boolean;
  readonly isWritable: boolean;
  readonly isResettable: boolean;
  readonly isConstant: boolean;
  readonly isFinal: boolean;
  readonly isRequired: boolean;
  readonly isBindable: boolean;
  declare readonly isStored: boolean;
  declare readonly isDesignable: boolean;
  declare readonly isScriptable: boolean;
  declare readonly isUser: boolean;
  /** True for flags too. */
  readonly isEnumType: boolean;
  readonly isFlagType: boolean;
  readonly enumerator: Enumerator | undefined;
  readonly hasNotifySignal: boolean;
  /** The name of the signal or event. A `notify` function has none. */
  readonly notifySignal: string | undefined;
  /** Its position among the signals of the class, or -1. */
  readonly notifySignalIndex: number;
  readonly #ofGadget: boolean;

  /** @internal */
  constructor(facts: PropertyFacts) {
    const valid = facts.propertyIndex >= 0;
    const { isFlag, keys, values } = (facts.type ?? {}) as Partial<Enumerator>;
    this.isValid = valid;
    this.name = facts.name;
    this.type = facts.type;
    this.typeName = facts.type?.name ?? (valid ? "variant" : "");
    this.propertyIndex = facts.propertyIndex;
    this.relativePropertyIndex = facts.relativePropertyIndex ?? facts.propertyIndex;
    this.revision = facts.revision ?? 0;
    this.isReadable = facts.isReadable ?? valid;
    this.isWritable = facts.isWritable ?? valid;
    this.isResettable = facts.isResettable ?? false;
    this.isConstant = facts.isConstant ?? false;
    this.isFinal = facts.isFinal ?? false;
    this.isRequired = facts.isRequired ?? false;
    this.isBindable = facts.isBindable ?? false;
    defineFlag(this, "isStored", facts.isStored ?? valid);
    defineFlag(this, "isDesignable", facts.isDesignable ?? valid);
    defineFlag(this, "isScriptable", facts.isScriptable ?? valid);
    defineFlag(this, "isUser", facts.isUser ?? false);
    this.enumerator = isFlag === undefined ? undefined : Object.freeze({ isFlag, keys: keys!, values: values! });
    this.isEnumType = isFlag !== undefined;
    this.isFlagType = isFlag === true;
    this.hasNotifySignal = facts.hasNotifySignal ?? facts.notifySignal !== undefined;
    this.notifySignal = facts.notifySignal;
    this.notifySignalIndex = facts.notifySignalIndex ?? -1;
    this.#ofGadget = facts.ofGadget ?? false;
    Object.freeze(this);
  }

  read(object: object): unknown {
    if (this.#ofGadget) return this.readOnGadget(object);
    return this.isReadable ? wrapperFor(object).get(this.name) : undefined;
  }

  /** Converts and writes `value`, and returns whether that worked. `undefined` resets, or else sets the default. */
  write(object: object, value: unknown): boolean {
    if (this.#ofGadget) return this.writeOnGadget(object, value);
    if (value === undefined && this.isResettable) return this.reset(object);
    const wrapper = wrapperFor(object);
    return (
      this.isWritable &&
      succeeds(() => {
        wrapper.set(this.name, value === undefined ? this.type?.create() : value);
        // The answer is due now, so the setter cannot wait for the end of a batch.
        wrapper.root(this.name).deliverNow();
      })
    );
  }

  /** Returns whether the property could be reset. */
  reset(object: object): boolean {
    if (this.#ofGadget) return this.resetOnGadget(object);
    const wrapper = wrapperFor(object);
    return this.isResettable && succeeds(() => wrapper.reset(this.name));
  }

  /** Reads the field from a struct: a plain one, or a reference. */
  readOnGadget(gadget: object): unknown {
    return this.#ofGadget ? Reflect.get(assertObject(gadget), this.name) : undefined;
  }

  /** Like `write`. A plain struct is edited in place, and a reference writes back. */
  writeOnGadget(gadget: object, value: unknown): boolean {
    const { name, type } = this;
    assertObject(gadget);
    return (
      this.#ofGadget &&
      succeeds(() =>
        Reflect.set(gadget, name, value === undefined ? type!.create() : convertedCopy(value, type, [name])),
      )
    );
  }

  /** Gives the field its default. */
  resetOnGadget(gadget: object): boolean {
    return this.writeOnGadget(gadget, undefined);
  }
}

function assertObject(object: object): object {
  if (isPrimitive(object)) {
    fail(
      "TYPE_MISMATCH",
      ["A meta-property"],
      `works on an object, not ${formatValue(object)}. Pass it first, as in write(object, value).`,
    );
  }
  return object;
}

function wrapperFor(object: object): Wrapper {
  return wrapperOf(object) ?? defaultWrapper(assertObject(object));
}
