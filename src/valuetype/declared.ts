import type { Kind } from "../reference/kind.js";

/** The kind of each class that `defineValueType` has declared, by prototype. */
export const declaredKinds: WeakMap<object, Kind> = new WeakMap();
