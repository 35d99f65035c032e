import type { Kind, MayBeHost } from "../reference/kind.js";
import { isObject, isThenable } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { arrayKind } from "../sequence/array.js";
import { isSubclassedList } from "../sequence/raw.js";
import { typedArrayKind } from "../sequence/typed-array.js";
import { declaredKindOf, isDeclaredHost } from "./classes/declared.js";
import { mapKind, nativeMapParts } from "./collections/map.js";
import { nativeSetParts, setKind } from "./collections/set.js";
import { dateKind } from "./kinds/date.js";
import type { KindWithMethods } from "./kinds/method.js";
import { recordKind } from "./kinds/record.js";
import { undeclaredKind } from "./kinds/undeclared.js";
import { builtInClassOf, inheritedBuiltInOf, isBuiltIn, isOpaque, isPlainObject } from "./reflection.js";
import { canBeCopied, subclassKinds } from "./subclasses/subclass.js";

/** By prototype, classes that are known to be neither built in nor opaque. Knowing them speeds up the benchmark's write on Rapier. */
const ordinaryClasses = /* @__PURE__ */ new WeakSet<object>();

/**
 * The kind of a value. Primitives and opaque objects have none.
 * A new kind of value is one file that implements `Kind`, and one line here.
 */
export function kindOf(value: unknown, type?: Type): Kind | undefined {
  if (!isObject(value)) return undefined;
  if (type?.kindOf !== undefined) return type.kindOf(value);
  if (Array.isArray(value)) return isSubclassedList(value) ? subclassKindOf(value, "Array") : (arrayKind as Kind);
  if (isPlainObject(value)) return recordKind as Kind;
  if (ArrayBuffer.isView(value) && "length" in value) return typedArrayKind as Kind;
  if (ordinaryClasses.has(Object.getPrototypeOf(value))) return declaredKindOf(value) ?? instanceKindOf(value);
  if (isBuiltIn(value, "Date")) return dateKind as Kind;
  if (isBuiltIn(value, "Map")) return mapKind as Kind;
  if (isBuiltIn(value, "Set")) return setKind as Kind;
  return declaredKindOf(value) ?? undeclaredKindOf(value);
}

function undeclaredKindOf(value: object): Kind | undefined {
  const builtIn = builtInClassOf(value);
  if (builtIn !== undefined) return isDeclaredHost(value) ? undeclaredKind : subclassKindOf(value, builtIn);
  if (isOpaque(value)) return undefined;
  // An imitation, such as a Proxy around a Map, has the prototype of the real thing.
  const isImitation = inheritedBuiltInOf(value) !== undefined;
  if (!isImitation) ordinaryClasses.add(Object.getPrototypeOf(value));
  return undeclaredKind;
}

/** One instance of an ordinary class may still be given a `then` of its own. */
function instanceKindOf(value: object): Kind | undefined {
  return isThenable(value) ? undefined : undeclaredKind;
}

/** A shared collection that has no setter above it can only be changed as a host is. */
const mayBeHost: MayBeHost = {
  isValue: (value, root, parent, key) =>
    root.source.set !== undefined || undeclaredKind.mayBeHost!.isValue(value, root, parent, key),
};

const subclasses = {
  Array: subclassKinds(arrayKind as KindWithMethods, kindOf),
  Date: subclassKinds(dateKind as KindWithMethods, kindOf),
  Set: subclassKinds({ ...setKind, ...nativeSetParts, mayBeHost } as KindWithMethods, kindOf),
  // A Map that is edited in place may keep track of its entries, so they go through its own `set` and `delete`.
  Map: subclassKinds({ ...mapKind, ...nativeMapParts, mayBeHost } as KindWithMethods, kindOf, {
    setPart: mapKind.setPart,
    container: mapKind.container,
  }),
};

function subclassKindOf(value: object, builtIn: keyof typeof subclasses): Kind {
  const { copied, inPlace } = subclasses[builtIn];
  return canBeCopied(value) ? copied : inPlace;
}
