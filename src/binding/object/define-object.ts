import type { InferOnly } from "../../objectwrapper/infer-only.js";
import { createMetaObject, knownMetaObjects } from "../../objectwrapper/meta/meta-object.js";
import { wrapperOf } from "../../objectwrapper/wrapper.js";
import { guardAssignments } from "../../reference/diagnostics/assignment-guard.js";
import { fail, failTakes } from "../../reference/diagnostics/errors.js";
import type { Place } from "../../reference/diagnostics/format.js";
import { untracked } from "../../reference/observer.js";
import { plainCopy } from "../../reference/proxy.js";
import { INSPECT, VUE_SKIP } from "../../reference/support/brand.js";
import { isObject } from "../../reference/support/guards.js";
import { readVueFlag, VUE_RAW } from "../../reference/support/vue-flags.js";
import type { Type } from "../../reference/type.js";
import { defineField } from "../../valuetype/kinds/descriptors.js";
import { inheritedEntry } from "../../valuetype/reflection.js";
import { mismatch } from "../../valuetype/types/scalars.js";
import { startTracking } from "../tracking/tracking.js";
import {
  type ClassDefinition,
  classDefinitionOf,
  dependsOnObject,
  factsOf,
  type RawSpec,
  ROOT_DEFINITION,
} from "./object-spec.js";
import { ObjectState } from "./object-state.js";
import type {
  ClassOf,
  Draft,
  Flat,
  FormInCallback,
  Having,
  Instance,
  ObjectClass,
  Option,
  PropertySpec,
  Signals,
  ValueInCallback,
  With,
} from "./object-types.js";

type AnyClass = new (init?: unknown) => object;

/** By prototype: the definition of each class, and the accessors that its objects get. */
const classes = new WeakMap<object, { definition: ClassDefinition; accessors: PropertyDescriptorMap }>();

function classOf(prototype: unknown): ReturnType<typeof classes.get> {
  return isObject(prototype) ? inheritedEntry(classes, prototype) : undefined;
}

/** The accessors find the state under this key, so they also work when `this` is an heir or a Proxy of the object. */
const STATE = Symbol("state");

function objectStateOf(object: object): ObjectState {
  return (object as { [STATE]: ObjectState })[STATE];
}

/** Vue's `markRaw` leaves an object alone only if it has the flag as its own. */
const vueFlags: PropertyDescriptorMap = /* @__PURE__ */ Object.fromEntries(
  [VUE_SKIP, VUE_RAW].map((name) => [
    name,
    {
      get(this: object) {
        return readVueFlag(name, objectStateOf(this), (state) => state.trackAll());
      },
    },
  ]),
);

/** An object gets a meta-object of its own if any flag is a function of it. */
function describeObject(object: object, { name, properties }: ClassDefinition): void {
  const all = [...properties.values()];
  if (!all.some(dependsOnObject)) return;
  const facts = all.map((property) => ({ ...property.facts, ...factsOf(property, object) }));
  knownMetaObjects.set(object, createMetaObject(name, facts));
}

let rootClass: AnyClass | undefined;

function createRootClass(): AnyClass {
  class Root {
    constructor(init: unknown = {}) {
      const { definition, accessors } = classOf(new.target.prototype)!;
      if (!isObject(init)) {
        failTakes(
          [definition.name],
          "an object of first values",
          init,
          ` Write new ${definition.name}({ name: value }).`,
        );
      }
      const state = new ObjectState(this, definition);
      // Own accessors, so that spreading, `Object.keys` and `JSON.stringify` see the properties.
      Object.defineProperties(this, { ...accessors, ...vueFlags, [STATE]: { value: state } });
      describeObject(this, definition);
      untracked(() => state.initialise(init as Record<string, unknown>));
    }

    get destroyed(): unknown {
      return objectStateOf(this).signal("destroyed");
    }

    destroy(): void {
      objectStateOf(this).dispose();
    }

    [INSPECT](depth: number, options: object, inspect: (value: unknown, options: object) => string): string {
      const state = objectStateOf(this);
      if (depth < 0) return `[${state.label}]`;
      const values = untracked(() => state.names().map((name) => [name, plainCopy.call(state.get(name))]));
      return `${state.label} ${inspect(Object.fromEntries(values), { ...options, depth: Math.min(depth ?? 8, 8) })}`;
    }
  }
  guardAssignments(Root.prototype, (name, self) => wrapperOf(self)?.failUnknown(name));
  return Root;
}

/** Makes a class that is also a type, for properties that hold one of its objects or null. */
function createClass(name: string, Base: AnyClass): AnyClass & Type {
  const Class = Object.defineProperty(class extends Base {}, "name", { value: name });
  return Object.assign(Class, {
    kindOf: () => undefined,
    isHost: true,
    create: () => null,
    convert: (value: unknown, at: () => Place) =>
      value === null || value instanceof Class ? value : mismatch(value, `a ${name} or null`, at),
  });
}

/**
 * Defines a class of objects with typed, bindable properties. Its objects are wrapped already.
 *
 * @example
 * const Label = defineObject({
 *   name: "Label",
 *   properties: {
 *     text: { type: types.string },
 *     font: { type: types.font },
 *     width: { type: types.real, computed: (self) => (self.text.length * self.font.pixelSize) / 2 },
 *   },
 * });
 * const label = new Label({ text: "a" });
 * label.font.pixelSize = 20;
 */
export function defineObject<
  Types,
  Defaults,
  Required,
  ReadOnly,
  Constant,
  Notify,
  Computed,
  Names,
  const SignalSpec = [],
  Methods = unknown,
  Base = unknown,
  BaseInit = unknown,
>(spec: {
  readonly name: string;
  readonly extends?: ObjectClass<Base, BaseInit>;
  readonly properties:
    | InferOnly<
        Names,
        Option<Types, "type"> &
          Option<Defaults, "default"> &
          Option<Required, "required"> &
          Option<ReadOnly, "readOnly"> &
          Option<Constant, "constant"> &
          Option<Notify, "notify"> &
          Option<Computed, "computed">
      >
    | {
        readonly [Key in keyof Names]: PropertySpec<
          NoInfer<ValueInCallback<Types, Defaults, Base, Key>>,
          NoInfer<Draft<Types, Defaults, Base>>,
          NoInfer<FormInCallback<Types, Defaults, Base, Key>>
        >;
      };
  readonly signals?: SignalSpec;
  readonly methods?: Methods & ThisType<Draft<Types, Defaults, Base, Flat<Signals<SignalSpec>> & Methods>>;
}): ClassOf<
  Instance<
    Types,
    Defaults,
    Computed,
    With<ReadOnly, true> | With<Constant, true> | Having<Computed>,
    With<Constant, true> | With<Notify, false>,
    Flat<Signals<SignalSpec>> & Methods,
    Base
  >,
  Types,
  Defaults,
  Having<Computed>,
  With<Required, true>,
  BaseInit
>;
export function defineObject(given: object): unknown {
  const spec = given as RawSpec & { extends?: AnyClass };
  startTracking();
  rootClass ??= createRootClass();
  const Base = spec?.extends ?? rootClass;
  const inherited = Base === rootClass ? ROOT_DEFINITION : classOf(Base.prototype)?.definition;
  if (inherited === undefined) {
    fail(
      "TYPE_MISMATCH",
      [spec.name],
      "can extend only a class made by defineObject(). For any other class, wrap() its objects.",
    );
  }
  const Class = createClass(spec?.name, Base);
  const definition = classDefinitionOf(spec, inherited, Class);
  const { name } = definition;
  defineSignals(Class.prototype, name, definition.signals.slice(inherited.signals.length));
  for (const [key, value] of Object.entries(spec.methods ?? {})) {
    defineField(Class.prototype, key, value, false);
  }
  const accessors = accessorsFor(definition);
  classes.set(Class.prototype, { definition, accessors });
  const facts = [...definition.properties.values()].map((property) => property.facts);
  knownMetaObjects.set(Class.prototype, createMetaObject(name, facts));
  return Class;
}

function accessorsFor(definition: ClassDefinition): PropertyDescriptorMap {
  const accessors: PropertyDescriptorMap = {};
  for (const name of definition.properties.keys()) {
    accessors[name] = {
      enumerable: true,
      get(this: object) {
        return objectStateOf(this).get(name);
      },
      set(this: object, value: unknown) {
        objectStateOf(this).set(name, value);
      },
    };
  }
  return accessors;
}

function defineSignals(prototype: object, className: string, names: readonly string[]): void {
  for (const name of names) {
    Object.defineProperty(prototype, name, {
      get(this: object) {
        return objectStateOf(this).signal(name);
      },
      set() {
        fail("READ_ONLY", [className, name], "is a signal. Connect to it instead.");
      },
    });
  }
}
