import { callOnCopy, callReader, getMember, type KindWithMethods } from "./method.js";
import { objectTraps } from "./object.js";
import { isBuiltIn } from "./reflection.js";

export const dateKind: KindWithMethods<Date> = {
  ...objectTraps,
  family: "Date",
  recognise: (value) => isBuiltIn(value, "Date"),
  copy: (value) => new Date(value),
  compare: (a, b) => Object.is(+a, +b),
  // A Proxy has no date slot, so `Object.prototype.toString` needs telling.
  get: (node, name) => (name === Symbol.toStringTag ? "Date" : getMember(node, name)),
  invoke: (node, args, native, name) => (name.startsWith("set") ? callOnCopy : callReader)(node, args, native),
};
