// The methods by which a wrapper knows a `Signal` and a `Property`, without importing them.

/** Our own signals have these methods. They add a listener ahead of the others, and say whether one is there. */
export const CONNECT_FIRST: unique symbol = Symbol();
export const HAS_LISTENER: unique symbol = Symbol();
/** A `Property` has this method, which is a `Connect`. It tells of a change before any listener runs. */
export const WATCH: unique symbol = Symbol();
