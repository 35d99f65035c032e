/** The location of code that runs outside any statement. */
export const NOWHERE = 0;

/** One execution of one statement. A "statement" reference writes back only while the location that made it is current. */
export let currentLocation: number = NOWHERE;

let lastLocation: number = NOWHERE;

/** Makes a location that no other execution has had. */
export function nextLocation(): number {
  return ++lastLocation;
}

/** Makes `location` current, and returns the one that was. */
export function switchLocation(location: number): number {
  const previous = currentLocation;
  currentLocation = location;
  return previous;
}
