import { ChainRoot, type Semantics } from "./chain-root.js";
import type { Place } from "./errors.js";
import { kindOf } from "./kind.js";
import type { ReferenceObject } from "./reference-object.js";

/** The root of a chain that has a value of its own and no host: writes change that value only. */
export class LocalRoot extends ChainRoot {
  declare node: ReferenceObject;
  /** The value came from `key` of `origin`, or from `origin` itself if there is no key. */
  declare origin: ReferenceObject;
  declare private readonly key: unknown;
  /** For a removed element: the chain whose write removed it, and the undo list of that write. */
  declare outer?: ChainRoot;
  declare outerUndo: ChainRoot["undo"];

  constructor(from: ReferenceObject, semantics?: Semantics, origin: ReferenceObject = from, key?: unknown) {
    super(from.root.source, from.type, semantics);
    this.origin = origin;
    this.key = key;
  }

  top(): ReferenceObject {
    return this.node;
  }

  place(): Place {
    return this.origin.place(this.key);
  }

  peek(): unknown {
    return peekAt(this.origin.root, this.origin, this.key);
  }

  isSoleCopy(): boolean {
    return true;
  }

  deliver(): void {
    this.finish();
    this.flag.announce(true);
  }

  override finish(): void {
    // If the write that removed this element is refused, the moves made here since then go back too.
    if (this.undo && this.outerUndo === this.outer?.undo) this.outerUndo?.push(...this.undo);
    super.finish();
  }
}

/** Makes a chain of its own for `node`, which has left its parent. It keeps its value, and writes to it go nowhere. */
export const cutLoose = (node: ReferenceObject): void => {
  const from = node.root;
  const root = new LocalRoot(node, from.semantics, node.parent, node.key);
  from.keeper?.leaving(node);
  root.node = node;
  root.outer = (!from.updates && (from as LocalRoot).outer) || from;
  root.outerUndo = root.outer.undo;
  root.value = node.value;
  root.borrowed = from.borrowed;
  node.move(root);
};

/** Reads the source of `root` once more, and walks down to `key` of `parent`. */
export const peekAt = (root: ChainRoot, parent: ReferenceObject | undefined, key: unknown): unknown => {
  if (!parent) return root.peek();
  const container = peekAt(root, parent.parent, parent.key);
  if (key === undefined) return container;
  return kindOf(container, parent.type) === parent.kind && parent.kind.getPart(container as object, key, root);
};
