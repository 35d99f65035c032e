import { ReferenceObject } from "../../reference/reference-object.js";
import type { Holder } from "../../reference/root/chain-root.js";
import type { Type } from "../../reference/type.js";
import { hasOnlyPlainFields, isNativeStruct } from "../../valuetype/appearance/plainness.js";
import { declaredKindOf, isDeclaredHost } from "../../valuetype/classes/declared.js";
import { getterCopiesClassOf, originOf } from "./survey.js";

/**
 * How a write to an instance reaches its host.
 *
 * - "declared host": the user has said that it is a host. It has one wrapper, and no setter above it runs.
 * - "declared": it edits a copy, which goes to the setter.
 * - "fresh": it edits the instance that the getter has just made, which goes to the setter.
 * - "given to set": it edits the shared instance straight after a read, and then gives it to the declared `set`.
 * - "plain": it edits the shared instance, and then the setter above it runs.
 * - "host": the instance is taken for a host, and starts a new chain.
 */
export type Treatment = "declared host" | "declared" | "fresh" | "given to set" | "plain" | "host";

/** The treatment of `instance`, which was found at `key` of `holder` in a place that has `type`. */
export function treatmentOf(instance: object, type: Type | undefined, holder: Holder, key: unknown): Treatment {
  const { root } = holder;
  const { source } = root;
  const parent = holder instanceof ReferenceObject ? holder : undefined;
  if (type?.isHost === true) return "declared host";
  if (declaredKindOf(instance) !== undefined) return "declared";
  const origin = originOf(instance, root, parent, key);
  if (origin === "fresh") return "fresh";
  // The host does not have it yet. It will be copied if others of its class are.
  if (origin === "unknown" && getterCopiesClassOf(instance, source)) return "fresh";
  if (isDeclaredHost(instance)) return "declared host";
  // Until the host has it, it must bring its edits along.
  if (origin === "unknown") return "plain";
  const hasDeclaredPair = source.access === "declared" && source.set !== undefined;
  // A getter may put a temporary of its engine in a container of its own making.
  if (hasDeclaredPair && (parent === undefined || isNativeStruct(instance))) return "given to set";
  return hasOnlyPlainFields(instance) ? "plain" : "host";
}
