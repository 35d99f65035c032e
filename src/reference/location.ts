import type { ReferenceObject } from "./reference-object.js";

/** The location of code that runs outside any statement. */
export const NOWHERE = 0;

/** One execution of one statement. A "statement" reference writes back only while the location that made it is current. */
export let currentLocation: number = NOWHERE;

let lastLocation: number = NOWHERE;

/** Makes `location` current, and returns the one that was. */
export function switchLocation(location: number): number {
  const previous = currentLocation;
  currentLocation = location;
  return previous;
}

/** What lets a "statement" reference write back. */
export interface Locator {
  /** Takes a copy of the synced `node` that knows where it was taken. */
  take(node: ReferenceObject): ReferenceObject;
  /** The live reference behind `node`, if that is a copy whose location is current. */
  redirect(node: ReferenceObject): ReferenceObject | undefined;
  /** Makes `node` show what the host made of a write that was redirected. */
  retake(node: ReferenceObject): void;
}

/** There once a location has been made. */
export let locator: Locator | undefined;

/** Makes a location that no other execution has had. */
export function nextLocation(using: Locator): number {
  locator = using;
  return ++lastLocation;
}
