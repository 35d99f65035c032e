/** Why an operation was refused. */
export type ErrorCode =
  | "READ_ONLY"
  | "UNKNOWN_PROPERTY"
  | "TYPE_MISMATCH"
  | "STALE_REFERENCE"
  | "NO_LOCATION"
  | "BINDING_LOOP"
  | "LIMIT";

/** The name of a host, then the keys that lead from it to a value. */
export type Place = readonly [label: string, ...keys: unknown[]];

/** The deepest nesting that is followed, copied or compared. */
export const MAX_DEPTH = 1000;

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

/** Throws an error whose message begins with the place. */
export function fail(code: ErrorCode, place: Place, problem: string): never {
  throw new WritebackError(code, `${formatPlace(place)} ${problem}`, place.slice(1));
}

export function failTooDeep(place: Place): never {
  fail("LIMIT", place, `is nested more than ${MAX_DEPTH} levels deep. Flatten it, or declare it as types.opaque.`);
}

/** `places` begins and ends with the same property. */
export function failLoop(places: Place[]): never {
  fail("BINDING_LOOP", places[0]!, `is in a loop: ${places.map(formatPlace).join(" → ")}. Remove one of these links.`);
}

export function formatPlace([label, ...keys]: Place): string {
  // A runaway path would bury the rest of the message.
  const steps = keys.slice(0, 12).map((key) => {
    return typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${formatValue(key)}]`;
  });
  return label + steps.join("") + (keys.length > 12 ? "…" : "");
}

export function formatValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (Object(value) !== value) return String(value);
  return Array.isArray(value) ? "a list" : typeof value === "function" ? "a function" : "an object";
}

/** A sentence that offers the known name nearest to a wrong one, or nothing if there is none. */
export function suggest(wrong: unknown, names: Iterable<unknown>): string {
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    if (typeof name !== "string") continue;
    const distance = editDistance(String(wrong).toLowerCase(), name.toLowerCase());
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}
