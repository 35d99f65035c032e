import { WriterIndex } from "../binding/property/writer-index.js";
import type { Plan } from "../binding/restore/patcher.js";
import { putBack, type Slot, slotAt, slotOf } from "../binding/restore/slots.js";
import { liveTarget } from "../binding/tracking/original.js";
import { cellOf } from "../binding/tracking/watcher.js";
import { Wrapper } from "../objectwrapper/wrapper.js";
import { keyOfElements, matchElements } from "../reference/matching/match.js";
import type { Provenance } from "../reference/matching/record.js";
import { proxyOf, readProperty } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import type { HostRoot } from "../reference/root/host-root.js";
import type { Type } from "../reference/type.js";
import { assignWhole } from "../reference/values/assignment.js";

/** The value of a property that its host does not have, and of a reference whose place is gone. */
export const ABSENT: unique symbol = Symbol("absent");

/** What a history reads and writes of one chain: the whole property, or the part that one reference stands for. */
export interface Place {
  readonly root: HostRoot;
  readonly type: Type | undefined;
  /** The same place in the chain that has it now. After `dispose` of just a reference, its wrapper starts another. */
  live(): Place;
  /** What it holds in the value that the root has now. */
  held(): unknown;
  /** What it holds in `base`, out of which `edits` made the value of the root. */
  heldIn(base: unknown, edits: Provenance | undefined): unknown;
  /** Whether `value` can be written here without ending a binding. */
  takes(value: unknown): boolean;
  write(value: unknown, plan: Plan): void;
}

export class WholeProperty implements Place {
  readonly type: Type | undefined;
  /** There if the property has a name, which its host may gain or lose. */
  private readonly wrapper: Wrapper | undefined;
  private readonly name: string;

  constructor(readonly root: HostRoot) {
    const { owner, place } = root.source;
    this.type = root.type;
    this.name = place[1] as string;
    this.wrapper = owner instanceof Wrapper && owner.roots.get(this.name) === root ? owner : undefined;
  }

  live(): Place {
    const { root, wrapper, name } = this;
    const next = root.disposed ? (wrapper?.root(name) ?? root.source.reopen?.()) : undefined;
    return next === undefined ? this : new WholeProperty(next);
  }

  held(): unknown {
    return this.heldIn(this.root.value);
  }

  heldIn(value: unknown): unknown {
    return value === undefined && this.wrapper?.has(this.name) === false ? ABSENT : value;
  }

  takes(): boolean {
    const owner = cellOf(this.root) ?? WriterIndex.ifAny(this.root)?.onWhole()[0];
    return owner?.binding === undefined;
  }

  write(value: unknown, plan: Plan): void {
    const { wrapper, name } = this;
    if (value === ABSENT) wrapper!.reset(name);
    else if (this.held() === ABSENT) wrapper!.set(name, value);
    else putBack(wrapper === undefined ? this.slot() : slotAt(wrapper, name), value, plan);
  }

  private slot(): Slot {
    const { root, type } = this;
    return {
      place: root.place(),
      type,
      read: () => liveTarget(readProperty(root) as object),
      assign: (value) => assignWhole(root, value),
    };
  }
}

export class PartOfProperty implements Place {
  readonly type: Type | undefined;

  constructor(
    readonly root: HostRoot,
    private readonly node: ReferenceObject,
  ) {
    this.type = node.type;
  }

  live(): Place {
    return this;
  }

  held(): unknown {
    const { node } = this;
    const value = node.synced();
    return node.root === this.root && !node.isStale ? value : ABSENT;
  }

  heldIn(base: unknown, edits: Provenance | undefined): unknown {
    return this.held() === ABSENT ? ABSENT : earlierValueOf(this.node, base, edits);
  }

  /** A reference cannot bring its own place back, nor remove it. */
  takes(value: unknown): boolean {
    return value !== ABSENT && this.held() !== ABSENT;
  }

  write(value: unknown, plan: Plan): void {
    putBack(slotOf(proxyOf(this.node), "undo()"), value, plan);
  }
}

/** What the synced `node` stood for while its root held `base`. */
function earlierValueOf(node: ReferenceObject, base: unknown, edits: Provenance | undefined): unknown {
  const { parent, root } = node;
  const holder = parent === undefined ? undefined : earlierValueOf(parent, base, edits);
  if (holder === ABSENT) return ABSENT;
  const value = parent === undefined ? base : earlierPartOf(node, parent, holder as object, edits);
  return root.kindOf(value, node.type)?.family === node.kind.family ? value : ABSENT;
}

function earlierPartOf(node: ReferenceObject, parent: ReferenceObject, holder: object, edits?: Provenance): unknown {
  const { kind, root, type } = parent;
  const atSameKey = kind.getPart(holder, node.key, root);
  if (kind.keyedBy === "key" || atSameKey === edits?.originOf(node.value)) return atSameKey;
  const byPosition = kind.keyedBy === "index";
  const itemsOf = (value: object): readonly unknown[] => (byPosition ? (value as unknown[]) : kind.keys(value));
  const [before, after] = [itemsOf(holder), itemsOf(parent.value)];
  const options = { kindOf: root.kindOf, type: node.type, identify: keyOfElements(type), byPosition, edits };
  const position = byPosition ? (node.key as number) : after.indexOf(node.key);
  return before[matchElements(before, after, options).indexOf(position)];
}
