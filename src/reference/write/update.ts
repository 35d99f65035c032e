import { failTakes } from "../diagnostics/errors.js";
import { formatPlace } from "../diagnostics/format.js";
import { withUsage } from "../diagnostics/usage.js";
import { warnOnce } from "../diagnostics/warnings.js";
import { areComparable } from "../kind.js";
import { muted } from "../observer.js";
import { proxyOf } from "../proxy.js";
import type { ReferenceObject } from "../reference-object.js";
import type { ChainRoot } from "../root/chain-root.js";
import { HostRoot } from "../root/host-root.js";
import { nodeOf } from "../state.js";
import { isOurProxy } from "../support/brand.js";
import { isFunction, isObject, isThenable } from "../support/guards.js";
import { unchanged } from "../values/compare.js";
import { deliverWaiting } from "./batch.js";
import { mutate } from "./mutate.js";

const UPDATE = /* @__PURE__ */ withUsage("update()", "update(wrap(host).font, (font) => { … })");

const FOR_WRAPPER = " For a host use batch(). For a shared instance, declare its class with defineValueType().";

/**
 * Makes several edits as one: one read, one write, and nothing written if the recipe throws.
 * The recipe edits its argument; what it returns is ignored.
 *
 * @example
 * update(label.font, (font) => { font.bold = true; font.pixelSize += 2; });
 */
export function update<T extends object>(ref: T, recipe: (draft: T) => unknown): void {
  const node = nodeOf(ref);
  if (node === undefined) {
    failTakes([UPDATE], "a reference such as label.font", ref, isOurProxy(ref) ? FOR_WRAPPER : "");
  }
  if (!isFunction(recipe)) failTakes([UPDATE], "a function that edits its argument", recipe);
  mutate(node, (target) => {
    const { root } = target;
    // Edits to hidden state cannot be taken back one by one, so those that were made before this call go first.
    if (root instanceof HostRoot && root.source.rules.hasHiddenState(root.source)) deliverWaiting(root.host);
    target.beginWrite();
    atomically(root, () => {
      const { version } = root;
      const result = recipe(proxyOf(target) as T);
      warnOfMisuse(target, result, root.version !== version);
    });
  });
}

function atomically(root: ChainRoot, edit: () => void): void {
  const write = root.write!;
  const savepoint = root.takeSavepoint();
  try {
    muted(root, edit);
  } catch (error) {
    root.backTo(savepoint);
    throw error;
  } finally {
    write.releaseSavepoint();
  }
  const mayCancelOut = !savepoint.changesData && !write.editsInPlace && !write.hasDroppedEdits();
  if (mayCancelOut && unchanged(root.kindOf, write.base.value, root.value, root.type)) root.forgetEdits();
}

function warnOfMisuse(node: ReferenceObject, result: unknown, hasEdited: boolean): void {
  const warn = (topic: string, problem: string): void =>
    warnOnce(node.root.source, topic, `The recipe of update() on ${formatPlace(node.place())} ${problem}`);
  if (!isObject(result) || isOurProxy(result)) return;
  if (isThenable(result)) {
    warn(
      "async recipe",
      "is asynchronous, and its edits after the first await are separate writes. Await first, then update.",
    );
  } else if (!hasEdited && looksLikeReplacement(node, result)) {
    warn(
      "returning recipe",
      "edited nothing and returned a new value, which is ignored. Edit the argument, or assign the place.",
    );
  }
}

/** `(font) => (font.tags = [])` returns an object too, so only a value of the draft's own shape counts. */
function looksLikeReplacement(node: ReferenceObject, result: object): boolean {
  const { kindOf } = node.root;
  if (!areComparable(node.kind, kindOf(result, node.type))) return false;
  const keys = node.kind.keys(result);
  return keys.length > 0 && (node.kind.keyedBy !== "key" || keys.some((key) => node.kind.has(node.value, key)));
}
