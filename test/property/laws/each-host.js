import { subclassKinds } from "../hosts.js";
import { forEachHost as forEachPlainHost, forEachKind } from "../setup.js";

/** Declares a law for the hosts that the model has, and for those that hold subclasses. */
export function forEachHost(title, declare, runs = 15) {
  forEachPlainHost(title, declare, runs);
  forEachKind(subclassKinds, title, declare, runs);
}
