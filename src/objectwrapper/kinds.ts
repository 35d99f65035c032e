import type { Kind, KindOf } from "../reference/kind.js";
import { arrayKind } from "../sequence/array.js";
import { typedArrayKind } from "../sequence/typed-array.js";
import { dateKind } from "../valuetype/date.js";
import { declaredKinds } from "../valuetype/declared.js";
import { mapKind } from "../valuetype/map.js";
import { dictionaryKind, recordKind } from "../valuetype/record.js";
import { setKind } from "../valuetype/set.js";
import { undeclaredKind } from "../valuetype/undeclared.js";

/** The built-in kinds, the commonest first. A new kind of value is one file, and one entry here. */
const kinds = [arrayKind, recordKind, dictionaryKind, dateKind, mapKind, setKind, typedArrayKind] as Kind[];

/** Objects whose state is out of a Proxy's reach, and which are neither values nor hosts. */
export function isOpaque(object: object): boolean {
  const tag = Object.prototype.toString.call(object);
  return (
    /^\[object (?:Promise|Error|RegExp|Weak\w+|\w*ArrayBuffer|DataView|\w*Generator|\w+ Iterator)]$/.test(tag) ||
    typeof (object as PromiseLike<unknown>).then === "function"
  );
}

export const kindOf: KindOf = (value, type) => {
  if (type !== undefined) {
    if (type.role !== undefined) return undefined;
    const declared = type.kindOf?.(value);
    if (declared !== undefined) return declared;
  }
  for (const kind of kinds) if (kind.recognise(value)) return kind;
  for (let link = Object.getPrototypeOf(value); link !== null; link = Object.getPrototypeOf(link)) {
    const declared = declaredKinds.get(link);
    if (declared !== undefined) return declared;
  }
  return isOpaque(value) ? undefined : undeclaredKind;
};
