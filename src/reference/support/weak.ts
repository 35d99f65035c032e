// Some engines have no WeakRef or FinalizationRegistry. There, what would be collected is kept until it is disposed of.

export interface Weak<T> {
  deref(): T | undefined;
}

export function weakly<T extends object>(target: T): Weak<T> {
  return typeof WeakRef === "function" ? new WeakRef(target) : { deref: () => target };
}

interface Finalizer<Held> {
  register(target: object, held: Held): void;
}

export function createFinalizer<Held>(cleanUp: (held: Held) => void): Finalizer<Held> {
  return typeof FinalizationRegistry === "function" ? new FinalizationRegistry(cleanUp) : { register() {} };
}
