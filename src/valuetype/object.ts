import type { Kind } from "../reference/kind.js";
import { getMember, refuseProperty } from "./method.js";
import { getPart } from "./record.js";

/** What a kind with methods does unless it says otherwise: its parts are its properties, and cannot be assigned. */
export const objectTraps: Pick<Kind, "has" | "getPart" | "setPart" | "get" | "set" | "delete"> = {
  has: Reflect.has as Kind["has"],
  getPart,
  setPart: Reflect.set as Kind["setPart"],
  get: getMember,
  set: refuseProperty,
  delete: refuseProperty,
};
