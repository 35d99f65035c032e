import type { Kind } from "../reference/kind.js";
import { callOnCopy, callReader, isBuiltIn, type Method, methodTable, refuseProperty } from "./method.js";

const sameTime = (a: Date, b: Date): boolean => Object.is(a.getTime(), b.getTime());

const method = /* @__PURE__ */ methodTable<Date>((name) =>
  String(name).startsWith("set") ? callOnCopy<Date>((node, copy) => () => !sameTime(node.value, copy)) : callReader,
);

export const dateKind: Kind<Date> = {
  family: "Date",
  recognise: (value) => isBuiltIn(value, "Date"),
  copy: (value) => new Date(value.getTime()),
  equals: sameTime,
  keys: () => [],
  has: () => false,
  read: () => undefined,
  write: () => false,
  get(node, key) {
    // A Proxy has no date slot, so `Object.prototype.toString` needs telling.
    if (key === Symbol.toStringTag) return "Date";
    const member: unknown = Reflect.get(node.value, key);
    return typeof member === "function" ? method(key, member as Method) : undefined;
  },
  set: refuseProperty,
  delete: refuseProperty,
};
