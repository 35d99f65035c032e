import type { ReferenceObject } from "./reference-object.js";

/** Reading this key from one of the library's objects gives the state behind it. */
export const STATE: unique symbol = Symbol("writeback");

/** Node's console skips the traps of a Proxy and calls this method of its target. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** The state behind a stand-in for an object with identity: a wrapper, or a method read from one. */
export interface StandIn {
  readonly proxy: object;
  readonly host: object;
}

export function stateOf(value: unknown): ReferenceObject | StandIn | undefined {
  if (typeof value === "object" ? value === null : typeof value !== "function") return undefined;
  const state = (value as { [STATE]?: ReferenceObject | StandIn })[STATE];
  // Another library's Proxy, or an heir of ours, passes the key on but is not ours.
  return state?.proxy === value ? state : undefined;
}

export function nodeOf(value: unknown): ReferenceObject | undefined {
  const state = stateOf(value);
  return state === undefined || "host" in state ? undefined : state;
}

/** What a value stands for when it is used for its identity, as a key or a member is. */
export function identityOf(value: unknown): unknown {
  const state = stateOf(value);
  return state === undefined ? value : "host" in state ? state.host : state.current();
}
