import { failTakes } from "../reference/diagnostics/errors.js";
import { withUsage } from "../reference/diagnostics/usage.js";
import type { Type } from "../reference/type.js";
import { failTooLong, isHugeAndSparse } from "../reference/values/sparse.js";
import { assertOptions, assertType } from "../valuetype/types/options.js";
import { mismatch } from "../valuetype/types/scalars.js";
import { fieldsOf } from "../valuetype/types/struct.js";
import { isListLike, type ListType } from "./list.js";

const SEQUENCE_OF = /* @__PURE__ */ withUsage("sequenceOf()", "sequenceOf(type, { key })");

/** The options of `sequenceOf`. */
export interface SequenceOptions<T> {
  /** A field, or a function, that tells elements apart. Held elements follow it when the host reorders the list. */
  readonly key?: (keyof T & string) | ((element: T) => unknown);
}

/**
 * The type of a list whose elements all have one type. It has no holes: empty slots get the element type's default.
 *
 * @example
 * wrap(chart, { properties: { points: sequenceOf(types.point), rows: sequenceOf(Row, { key: "id" }) } });
 */
export function sequenceOf<T, Input, Form = unknown>(
  element: Type<T, Input, Form>,
  options: SequenceOptions<NoInfer<T>> = {},
): Type<T[], readonly Input[], unknown extends Form ? unknown : Form[]> {
  assertType(element, SEQUENCE_OF);
  assertOptions(options, ["key"], SEQUENCE_OF);
  const { key } = options;
  const isField = typeof key === "string" && (fieldsOf(element)?.has(key) ?? true);
  if (key !== undefined && typeof key !== "function" && !isField) {
    const fields = [...(fieldsOf(element)?.keys() ?? [])];
    const hint = fields.length > 0 ? ` The fields are ${fields.join(", ")}.` : "";
    failTakes([SEQUENCE_OF], `a field of ${element.name} or a function as its key`, key, hint);
  }
  const identify = typeof key === "string" ? (item: T) => item[key] : key;
  const name = `list<${element.name}>`;
  const type: ListType<T[], readonly Input[], never> = {
    name,
    element,
    identify,
    coding: element.coding,
    create: () => [],
    part: () => element,
    convert(value, at) {
      if (!isListLike(value)) mismatch(value, name, at, " Give an array.");
      const items = value as unknown[];
      if (isHugeAndSparse(items)) failTooLong(at(), items.length);
      const list = Array.from(items, (item, index) =>
        index in items ? element.convert(item, () => [...at(), index]) : element.create(),
      );
      const conforms = Array.isArray(value) && list.every((item, index) => item === value[index]);
      return conforms ? value : list;
    },
  };
  return type;
}
