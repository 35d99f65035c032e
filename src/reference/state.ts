import { ReferenceObject } from "./reference-object.js";
import { stateBehind } from "./support/brand.js";

/** The state behind the Proxy of an object with identity: a wrapper, or a method read from one. */
export interface HostState {
  readonly proxy: object;
  readonly host: object;
}

export function stateOf(value: unknown): ReferenceObject | HostState | undefined {
  return stateBehind(value) as ReferenceObject | HostState | undefined;
}

/** The state behind `value`, if that is a reference. */
export function nodeOf(value: unknown): ReferenceObject | undefined {
  const state = stateOf(value);
  return state instanceof ReferenceObject ? state : undefined;
}

/** The object behind `value`, if that is a wrapper or a method read from one. */
export function hostOf(value: unknown): object | undefined {
  const state = stateOf(value);
  return state instanceof ReferenceObject ? undefined : state?.host;
}

/** What a value stands for when it is used for its identity, as a key or a member is. */
export function identityOf(value: unknown): unknown {
  return hostOf(value) ?? nodeOf(value)?.current() ?? value;
}
