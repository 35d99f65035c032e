import { fail } from "../../reference/diagnostics/errors.js";
import { formatValue } from "../../reference/diagnostics/format.js";
import { isFunction } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { hasOnlyPlainFields, mayHideState, shapeOfClass } from "../appearance/plainness.js";
import { showSameState } from "../appearance/visible-state.js";
import { kindOf } from "../kind-of.js";
import type { KindWithMethods } from "../kinds/method.js";
import { isSameInstance } from "../native/handles.js";
import { withRelease } from "../native/ledger.js";
import { descriptorsOf } from "../reflection.js";
import { assertClass, assertFunctions } from "../types/options.js";
import { mismatch } from "../types/scalars.js";
import { declareKind } from "./declared.js";
import { callOnInstance, copyFields, instanceTraps } from "./instance.js";

/** A class whose instances are values. */
export interface ClassSpec<T extends object> {
  readonly name: string;
  /** The class. Its constructor may be private, as those of wasm-bindgen are. */
  readonly class: { readonly prototype: T };
  /** Makes a copy that shares no state with `value`. Plain fields, or a `clone()` method, make it needless. */
  readonly clone?: (value: T) => T;
  /** Without it, instances are compared by their fields and accessors. */
  readonly equals?: (a: T, b: T) => boolean;
  /** Frees a copy that the library owns. */
  readonly release?: (value: T) => void;
}

export function defineClass(spec: ClassSpec<object>): Type<object> {
  const { name, equals, release } = spec;
  assertClass(spec.class, name);
  assertFunctions(spec, ["clone", "equals", "release"], name);
  const Class = spec.class as new () => object;
  const isInstance = (value: unknown): value is object => value instanceof Class;
  const cannotBeCopied = shapeOfClass(Class.prototype).isPrivate && !isFunction(Class.prototype.clone);
  if (spec.clone === undefined && cannotBeCopied) failNeedsClone(name);
  const clone = spec.clone ?? ((value: object) => cloneByItself(value, name));
  const plain: KindWithMethods = {
    ...instanceTraps,
    // The user's own comparison sees state that reflection cannot.
    invoke: equals === undefined ? instanceTraps.invoke : (node, args, method) => callOnInstance(node, args, method),
    copy(value) {
      const copy = clone(value);
      if (isInstance(copy) && !isAlias(copy, value)) return copy;
      const result = isInstance(copy) ? "the same instance, or another handle to it" : formatValue(copy);
      fail(
        "TYPE_MISMATCH",
        [name],
        `has a clone that gave ${result}. Declare a \`clone\` that makes a new ${Class.name}.`,
      );
    },
    compare(a, b, comparer) {
      if (!isInstance(b)) return false;
      if (equals !== undefined) return equals(a, b);
      const isInDoubt = comparer.strictness === "exact" && mayHideState(a);
      return !isInDoubt && showSameState(a, b, comparer);
    },
  };
  const kind = release === undefined ? plain : withRelease(plain, release);
  declareKind(Class.prototype, kind);
  return {
    name,
    create: () => new Class(),
    convert: (value, at) => (isInstance(value) ? value : mismatch(value, name, at)),
    kindOf: (value) => (isInstance(value) ? kind : kindOf(value)),
  };
}

/** The `clone()` of embind gives another handle to the same object, and only `isAliasOf` is sure to show that. */
function isAlias(copy: object, value: object): boolean {
  const { isAliasOf } = copy as { isAliasOf?: unknown };
  return isSameInstance(copy, value) || (isFunction(isAliasOf) && isAliasOf.call(copy, value) === true);
}

/** Copies an instance of a class that was declared with no `clone`. */
function cloneByItself(value: object, name: string): unknown {
  if (!mayHideState(value)) return copyFields(kindOf, value);
  const { clone } = value as { clone?: unknown };
  if (isFunction(clone)) return clone.call(value);
  // Getters that only compute from the fields hide nothing.
  const holdsOnlyData = descriptorsOf(value).every(([, field]) => "value" in field && !isFunction(field.value));
  if (holdsOnlyData && hasOnlyPlainFields(value)) return copyFields(kindOf, value);
  failNeedsClone(name);
}

function failNeedsClone(name: string): never {
  fail(
    "TYPE_MISMATCH",
    [name],
    "may hide state, and has no clone() method. Give defineValueType() a `clone` that copies it.",
  );
}
