import type { ChainRoot } from "./chain-root.js";
import { unchanged } from "./compare.js";
import { Copier } from "./copy.js";
import { formatPlace, type Place } from "./errors.js";
import { isObject, type Type } from "./kind.js";
import { REPLACED, type ReferenceObject, WARNED } from "./reference-object.js";
import { stateOf } from "./state.js";

/** Turns what the user assigned into a value that a chain can hold, and settles what becomes of the old references. */
export class Assignment extends Copier {
  /** References that stay where they are. Their values keep their identity instead of being copied. */
  readonly kept: Set<ReferenceObject> = new Set();
  /** Moves to make once the assignment is sure to go ahead. */
  readonly moves: (() => void)[] = [];
  private readonly displaced: ReferenceObject[] = [];

  constructor(private readonly root: ChainRoot) {
    super(root.rules.kindOf, "give", root);
  }

  /** Copies and converts `source`, changing nothing yet. `old` is the reference for the place, if it has one. */
  admit(source: unknown, type: Type | undefined, depth: number, at: () => Place, old?: ReferenceObject): unknown {
    if (old !== undefined) this.plan(old, source);
    const copy = this.copy(source, type, undefined, depth);
    return type === undefined ? copy : type.convert(copy, at);
  }

  /** Call just before the admitted value is written, or found to change nothing. */
  commit(changes: boolean): void {
    for (const move of this.moves) move();
    if (!changes) return;
    if (this.lent) this.root.lend();
    for (const node of this.displaced) node.flags |= REPLACED;
  }

  private plan(node: ReferenceObject, source: unknown): void {
    const state = stateOf(source);
    if (state === node) {
      this.kept.add(node);
      return;
    }
    this.displaced.push(node);
    const plain = state === undefined && isObject(source) ? source : undefined;
    if (node.kind.replaced !== undefined) return node.kind.replaced(node, plain, this);
    const kind = plain && this.root.rules.kindOf(plain);
    node.children?.forEach((child) => this.plan(child, kind?.mapParts && kind.read(plain!, child.key)));
  }

  protected override copyReference(node: ReferenceObject, depth: number): unknown {
    if (this.kept.delete(node)) return this.read(node);
    if ((node.flags & (REPLACED | WARNED)) === REPLACED) {
      node.flags |= WARNED;
      node.root.rules.warn(
        `${formatPlace(node.place())} was assigned after this reference to it was taken, so the reference shows ` +
          "the new value. To save, restore or swap a value, take it with detach().",
      );
    }
    return super.copyReference(node, depth);
  }
}

/** `node[key] = source`, for a kind whose keys are places. */
export function assignPart(node: ReferenceObject, key: unknown, source: unknown): void {
  const type = node.type?.part?.(key);
  const old = node.children?.get(key);
  // Most writes put a primitive in an untyped place, and need no copying, converting or planning.
  const simple = old === undefined && type === undefined && typeof source !== "object" && typeof source !== "function";
  if (simple) writePart(node, key, source);
  else admitPart(node, key, source, type, old);
}

function admitPart(node: ReferenceObject, key: unknown, source: unknown, type?: Type, old?: ReferenceObject): void {
  const at = (): Place => node.place(key);
  if (old === undefined && Object(source) !== source)
    return writePart(node, key, type ? type.convert(source, at) : source, type);
  const assignment = new Assignment(node.root);
  writePart(node, key, assignment.admit(source, type, node.depth, at, old), type, assignment);
}

function writePart(node: ReferenceObject, key: unknown, part: unknown, type?: Type, assignment?: Assignment): void {
  const value = node.prepare(key);
  const { kind, root } = node;
  const changes =
    !unchanged(kind.read(value, key, root), part, root.rules.kindOf, type) ||
    (part === undefined && !kind.has(value, key));
  assignment?.commit(changes);
  node.touch(key);
  if (!changes) return root.keep();
  node.put(key, part);
  node.writeBack();
}

/** Takes out the parts whose keys `select` finds in the current value. Returns whether there were any. */
export function removeParts<T extends object>(node: ReferenceObject<T>, select: (value: T) => unknown[]): boolean {
  const value = node.prepare();
  const keys = select(value).filter((key) => node.kind.has(value, key));
  if (keys.length === 0) return false;
  const draft = node.draft();
  for (const key of keys) {
    node.touch(key);
    node.kind.remove!(draft, key);
  }
  node.writeBack();
  return true;
}
