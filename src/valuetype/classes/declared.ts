import type { Kind } from "../../reference/kind.js";

/** By prototype: the kind that `defineValueType` has made for a class, or "host" for a class of `defineHost`. */
const declarations = /* @__PURE__ */ new WeakMap<object, Kind | "host">();

let isAnyDeclared = false;

export function hasDeclaredClasses(): boolean {
  return isAnyDeclared;
}

export function declareKind(prototype: object, kind: Kind): void {
  isAnyDeclared = true;
  declarations.set(prototype, kind);
}

export function declareHost(prototype: object): void {
  declarations.set(prototype, "host");
}

/** What is declared of the class of `value`, or else of the nearest class that it extends. */
function declarationOf(value: object): Kind | "host" | undefined {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null ? undefined : (declarations.get(prototype) ?? declarationOf(prototype));
}

export function isDeclaredHost(value: object): boolean {
  return declarationOf(value) === "host";
}

/** The kind of an instance whose class is declared to be a value. */
export function declaredKindOf(value: object): Kind | undefined {
  const declaration = declarationOf(value);
  return declaration === "host" ? undefined : declaration;
}
