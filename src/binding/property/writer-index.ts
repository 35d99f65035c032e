import type { Place } from "../../reference/diagnostics/format.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";

/** A binding that writes to `key` of `node`, or else to the whole value of its chain. */
export interface Indexed {
  readonly node: ReferenceObject | undefined;
  readonly key: unknown;
  readonly binding: () => unknown;
  /** It is writing. It survives that write, and any correction that a listener makes to it. */
  readonly isDelivering: boolean;
  stop(): void;
}

const indexes = new WeakMap<HostRoot, WriterIndex>();

/** The bindings that write to one chain. It ends those that another write overlaps. */
export class WriterIndex {
  /** By reference rather than by path, because the index of an element changes when it moves. */
  private readonly byNode = new Map<ReferenceObject | undefined, Map<unknown, Set<Indexed>>>();

  private constructor(private readonly root: HostRoot) {
    root.addWriteListener((place) => {
      const overwritten = this.overlapping(place).filter((writer) => !writer.isDelivering);
      return () => {
        for (const writer of overwritten) writer.stop();
      };
    });
  }

  static of(root: HostRoot): WriterIndex {
    return getOrCreate(indexes, root, () => new WriterIndex(root));
  }

  static ifAny(root: HostRoot): WriterIndex | undefined {
    return indexes.get(root);
  }

  add(writer: Indexed): void {
    const byKey = getOrCreate(this.byNode, writer.node, () => new Map());
    getOrCreate(byKey, writer.key, () => new Set()).add(writer);
  }

  delete(writer: Indexed): void {
    const byKey = this.byNode.get(writer.node);
    const writers = byKey?.get(writer.key);
    writers?.delete(writer);
    if (writers?.size === 0) byKey!.delete(writer.key);
    if (byKey?.size === 0) this.byNode.delete(writer.node);
  }

  all(): Indexed[] {
    return [...this.byNode.keys()].flatMap((node) => this.on(node));
  }

  /** The bindings on the whole value. */
  onWhole(): Indexed[] {
    return this.on(undefined);
  }

  private on(node: ReferenceObject | undefined): Indexed[] {
    return [...(this.byNode.get(node)?.values() ?? [])].flatMap((writers) => [...writers]);
  }

  private within(node: ReferenceObject): Indexed[] {
    const below = (node.children?.all() ?? []).flatMap((child) => this.within(child));
    return this.on(node).concat(below);
  }

  /** The bindings on `place`, on what contains it, and within it. */
  private overlapping(place: Place): Indexed[] {
    const keys = place.slice(this.root.place().length);
    if (keys.length === 0) return this.all();
    const found = this.onWhole();
    let node = this.root.top();
    for (const key of keys) {
      if (node === undefined) break;
      found.push(...(this.byNode.get(node)?.get(key) ?? []));
      node = node.children?.get(key);
    }
    return node === undefined ? found : found.concat(this.within(node));
  }
}
