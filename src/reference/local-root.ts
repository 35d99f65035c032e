import { ChainRoot, type Owner, type Semantics } from "./chain-root.js";
import type { Place } from "./errors.js";
import type { ReferenceObject } from "./reference-object.js";

/** The root of a chain that has a value of its own and no host: writes change that value only. */
export class LocalRoot extends ChainRoot {
  node!: ReferenceObject;
  /** The undo list of the write that cut this chain loose. If that write is refused, the moves made here go back too. */
  outerUndo: ChainRoot["undo"] = undefined;

  /** The value came from `key` of `origin`, or from `origin` itself if there is no key. */
  constructor(
    readonly origin: ReferenceObject,
    private readonly key: unknown,
    from: ReferenceObject,
    semantics: Semantics,
  ) {
    super(from.root.rules, from.type, semantics);
  }

  top(): ReferenceObject {
    return this.node;
  }

  place(): Place {
    return this.origin.place(this.key);
  }

  refresh(): void {}

  renew(): void {}

  assertWritable(_owner: Owner, _key?: unknown): void {}

  deliver(): void {
    this.pending = false;
    this.finish();
    this.flag.announce(true);
  }

  override finish(): void {
    this.undo?.forEach((restore, parent) => this.outerUndo?.has(parent) || this.outerUndo?.set(parent, restore));
    super.finish();
  }

  peek(): unknown {
    return peekAt(this.origin.root, this.origin, this.key);
  }

  isSoleCopy(): boolean {
    return true;
  }
}

/** Cuts `node` from its parent. It keeps its value, and writes to it no longer go anywhere. */
export function cutLoose(node: ReferenceObject): void {
  const from = node.root;
  const root = new LocalRoot(node.parent!, node.key, node, from.semantics);
  from.keeper?.leaving(node);
  root.node = node;
  root.outerUndo = from instanceof LocalRoot ? from.outerUndo : from.defers() ? from.undo : undefined;
  root.value = node.value;
  root.borrowed = from.borrowed;
  node.move(root, undefined, undefined);
}

/** Reads the source of `root` once more, and walks down to `key` of `parent`. */
export function peekAt(root: ChainRoot, parent: ReferenceObject | undefined, key: unknown): unknown {
  if (parent === undefined) return root.peek();
  const container = peekAt(root, parent.parent, parent.key);
  if (key === undefined) return container;
  const fits = Object(container) === container && root.rules.kindOf(container as object, parent.type) === parent.kind;
  return fits ? parent.kind.read(container as object, key, root) : undefined;
}
