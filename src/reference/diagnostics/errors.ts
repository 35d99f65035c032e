import { isOurProxy } from "../support/brand.js";
import { isFunction, isObject } from "../support/guards.js";
import { MAX_DEPTH } from "../support/limits.js";
import { formatPlace, formatValue, type Place } from "./format.js";
import { suggest } from "./suggest.js";
import { usageOf } from "./usage.js";

/**
 * Why an operation was refused.
 *
 * @example
 * const code: ErrorCode = error.code; // "READ_ONLY"
 */
export type ErrorCode =
  | "READ_ONLY"
  | "UNKNOWN_PROPERTY"
  | "TYPE_MISMATCH"
  | "STALE_REFERENCE"
  | "NO_LOCATION"
  | "BINDING_LOOP"
  | "LIMIT";

/**
 * Every error that the library itself raises. A host's own exceptions pass through unchanged.
 *
 * @example
 * try { label.font.pixelsize = 12; } catch (error) {
 *   if (error instanceof WritebackError) console.log(error.code, error.path); // UNKNOWN_PROPERTY ["font", "pixelsize"]
 * }
 */
export class WritebackError extends Error {
  readonly code: ErrorCode;
  /** The keys from the host to the place. */
  readonly path: readonly unknown[];

  constructor(code: ErrorCode, message: string, path: readonly unknown[] = []) {
    super(message);
    this.name = "WritebackError";
    this.code = code;
    this.path = path;
  }
}

/** Engines record ten frames, and the library's own calls would use them all up before the user's line. */
const LIBRARY_FRAMES = 30;

/** Makes an error whose message begins with the place. */
function createError(code: ErrorCode, place: Place, problem: string): WritebackError {
  const message = `${formatPlace(place)} ${problem}`;
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  if (typeof limit !== "number" || limit === 0) return new WritebackError(code, message, place.slice(1));
  Reflect.set(Error, "stackTraceLimit", limit + LIBRARY_FRAMES);
  const error = new WritebackError(code, message, place.slice(1));
  Reflect.set(Error, "stackTraceLimit", limit);
  return error;
}

export function fail(code: ErrorCode, place: Place, problem: string): never {
  throw createError(code, place, problem);
}

/** The remedy for a wrong value: `hint`, unless the value is a promise, which may well hold a right one. */
export function remedyForValue(given: unknown, hint: string): string {
  return given instanceof Promise ? " Await the promise first." : hint;
}

/** Throws because `place` was given something other than `wanted`. Without a hint, it shows a right call. */
export function failTakes(place: Place, wanted: string, given: unknown, hint = ""): never {
  const remedy = remedyForValue(given, hint || usageOf(place[0]));
  fail("TYPE_MISMATCH", place, `takes ${wanted}, not ${formatValue(given)}.${remedy}`);
}

export function assertFunction(given: unknown, caller: string, hint = ""): void {
  if (!isFunction(given)) failTakes([caller], "a function", given, hint);
}

/** Like `failTakes`, for a function that may have been given a host in place of its wrapper. */
export function failNeedsWrapper(caller: string, wanted: string, given: unknown): never {
  failTakes([caller], wanted, given, hintForTarget(given));
}

function hintForTarget(given: unknown): string {
  if (!isObject(given) || isOurProxy(given)) return "";
  if (Object.isFrozen(given)) return " If that is a snapshot, pass what it was taken of.";
  return Array.isArray(given) ? "" : " For a host, pass what wrap() gives for it.";
}

/** Throws because the last key of `place` is not among `names`, which are each `what`. */
export function failUnknown(place: Place, what: string, names: Iterable<unknown> = []): never {
  fail("UNKNOWN_PROPERTY", place, `is not ${what}.${suggest(place.at(-1), names)}`);
}

export function failNeedsName(caller: string): never {
  fail("TYPE_MISMATCH", [caller], `needs a name.${usageOf(caller)}`);
}

export function failTooDeep(place: Place = ["The value"]): never {
  fail("LIMIT", place, `is nested more than ${MAX_DEPTH} levels deep. Flatten it, or declare it as types.opaque.`);
}

/** `places` begins and ends with the same property. */
export function failLoop(places: Place[], hint = ""): never {
  fail(
    "BINDING_LOOP",
    places[0]!,
    `is in a loop: ${places.map(formatPlace).join(" → ")}. Remove one of these links.${hint}`,
  );
}

/** Why a merge dropped an edit: the host removed its place, or it removes one of several objects that look alike. */
export type DropCause = "removed" | "alike";

export interface DroppedEdit {
  readonly place: Place;
  readonly cause: DropCause;
}

const DROPS = {
  removed: "was removed by its host while an edit to it was waiting. That edit was dropped",
  alike:
    "cannot be told from others like it, whose number its host has changed. Give each an id. Its removal was dropped",
};

/** The error for edits that a merge dropped. There is at least one. */
export function droppedEditError(edits: readonly DroppedEdit[]): WritebackError {
  const { place, cause } = edits[0]!;
  const others = edits.length > 1 ? `, as were the edits to ${edits.length - 1} more places` : "";
  return createError("STALE_REFERENCE", place, `${DROPS[cause]}${others}. The rest was written.`);
}
