import { failLoop, WritebackError } from "../../reference/diagnostics/errors.js";
import type { Place } from "../../reference/diagnostics/format.js";

export type ErrorHandler = (error: unknown) => void;

/**
 * Deals with an error from a binding or a listener. The write that caused the run has landed and other observers are
 * waiting, so it is not thrown at the writer. A loop is: it is thrown on, until it reaches whoever closed it.
 */
export function report(error: unknown, handler: ErrorHandler | undefined): void {
  if (error instanceof WritebackError && error.code === "BINDING_LOOP") throw error;
  (handler ?? console.error)(error);
}

/** How a `Property` with no name of its own is called, before its number. */
export const UNNAMED = "Property#";

export function failBindingLoop(places: Place[]): never {
  const hasUnnamed = places.some(([label]) => label.startsWith(UNNAMED));
  failLoop(places, hasUnnamed ? ' To tell which is which, name them: Property.bound(fn, { name: "width" }).' : "");
}
