import { wrap } from "../../objectwrapper/wrap.js";
import { wrapperOf } from "../../objectwrapper/wrapper.js";
import { failTakes, WritebackError } from "../../reference/diagnostics/errors.js";
import { suggest } from "../../reference/diagnostics/suggest.js";
import { nodeOf } from "../../reference/state.js";
import { isFunction, isPrimitive } from "../../reference/support/guards.js";

type Merged<Objects> = Objects extends readonly [infer First, ...infer Rest]
  ? First & Omit<Merged<Rest>, keyof First>
  : unknown;

function ownerFor(object: object): object {
  if (nodeOf(object) !== undefined) return object;
  if (isPrimitive(object) || Array.isArray(object)) {
    failTakes(["scope()"], "objects that own properties", object, " Pass each by itself: scope(item, parent).");
  }
  return wrap(object);
}

/**
 * An object for `with` and for expression evaluators. A name belongs to the first object that has it, or else to the
 * globals, which can be read but not assigned. Any other name throws. It is no sandbox.
 *
 * @example
 * new Function("names", "with (names) { font.pixelSize = Math.max(width / 10, 8) }")(scope(label));
 */
export function scope<Objects extends object[]>(...objects: Objects): Merged<Objects>;
export function scope(...objects: object[]): object {
  const owners = objects.map(ownerFor);
  const ownerOf = (name: string | symbol): object | undefined =>
    typeof name === "symbol" || name in Object.prototype ? undefined : owners.find((owner) => name in owner);
  const isGlobal = (name: string): boolean => name in globalThis && !(name in Object.prototype);
  const isGlobalFunction = (name: string): boolean => isGlobal(name) && isFunction(Reflect.get(globalThis, name));
  const names = (): string[] => [
    ...new Set(owners.flatMap((owner) => wrapperOf(owner)?.names() ?? Object.keys(owner))),
  ];
  const failUnknown = (name: string | symbol): never => {
    throw new WritebackError(
      "UNKNOWN_PROPERTY",
      `${String(name)} is not a property in this scope.${suggest(name, names())}`,
      [name],
    );
  };
  return new Proxy(Object.create(null), {
    // Claiming every name is what keeps an assignment from making a global. Global functions are left to the engine,
    // because many refuse to run with the scope as `this`.
    has: (_, name) => typeof name === "string" && (ownerOf(name) !== undefined || !isGlobalFunction(name)),
    get(_, name) {
      if (typeof name === "symbol") return undefined;
      const owner = ownerOf(name);
      if (owner === undefined) return isGlobal(name) ? Reflect.get(globalThis, name) : failUnknown(name);
      const value: unknown = Reflect.get(owner, name);
      if (typeof value !== "function") return value;
      // `with` would call a method on the scope rather than on its owner.
      return new Proxy(value, { apply: (method, _self, args) => Reflect.apply(method, owner, args) });
    },
    set(_, name, value) {
      return Reflect.set(ownerOf(name) ?? failUnknown(name), name, value);
    },
    deleteProperty(_, name) {
      return Reflect.deleteProperty(ownerOf(name) ?? failUnknown(name), name);
    },
    ownKeys: names,
    getOwnPropertyDescriptor(_, name) {
      const owner = ownerOf(name);
      return owner && { get: () => Reflect.get(owner, name), enumerable: true, configurable: true };
    },
  });
}
