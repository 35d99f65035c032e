import { beginWrite, endWrite } from "./batch.js";
import type { ReferenceObject } from "./reference-object.js";

/**
 * Runs one operation that writes through `node`. The operation is given the reference to work on,
 * which for a "statement" copy within its location is the live reference behind it.
 */
export function mutate<T extends object, R>(node: ReferenceObject<T>, operation: (target: ReferenceObject<T>) => R): R {
  const { root } = node;
  const target = root.target(node) as ReferenceObject<T>;
  beginWrite();
  try {
    const result = operation(target);
    if (target !== node) root.retake();
    return result;
  } catch (error) {
    target.root.forget();
    throw error;
  } finally {
    endWrite();
  }
}
