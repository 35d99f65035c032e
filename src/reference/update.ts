import type { ChainRoot } from "./chain-root.js";
import { unchanged } from "./compare.js";
import { fail, formatValue } from "./errors.js";
import { mutate } from "./mutate.js";
import { muted } from "./observation.js";
import { proxyOf } from "./proxy.js";
import { nodeOf } from "./state.js";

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
    fail("TYPE_MISMATCH", ["update()"], `takes a reference such as label.font, not ${formatValue(ref)}.`);
  }
  mutate(node, (target) => {
    target.prepare();
    atomically(target.root, () => recipe(proxyOf(target) as T));
  });
}

function atomically(root: ChainRoot, edit: () => unknown): void {
  const { value, pending, undo } = root;
  const followUps = root.followUps?.slice();
  root.epoch++;
  root.undo = undefined;
  root.updates++;
  try {
    muted(root, edit);
  } catch (error) {
    const moved = root.undo;
    Object.assign(root, { value, pending, undo, followUps });
    root.epoch++;
    root.rollBack(moved);
    throw error;
  } finally {
    root.updates--;
  }
  // Where both have an entry, the earlier one goes further back.
  if (undo !== undefined) root.undo = new Map([...undo, ...(root.undo ?? []), ...undo]);
  // An undeclared instance is edited in place, so comparing would not show its change.
  const comparable = root.rules.verdicts === undefined;
  if (!pending && comparable && unchanged(value, root.value, root.rules.kindOf, root.type)) {
    Object.assign(root, { value, pending, version: root.version + 1 });
  }
  if (root.pending && root.updates === 0) root.deliver();
  else root.keep();
}
