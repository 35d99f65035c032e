import type { HostRoot } from "../reference/root/host-root.js";
import type { Name } from "../reference/support/guards.js";
import { WeakValueMap } from "../reference/support/weak.js";

/** The roots of one wrapper, by the names of their properties. */
export class RootTable {
  private readonly roots = new Map<Name, HostRoot>();
  /** The roots of deleted properties. Each lasts only while a reference or an observer still uses it. */
  private released: WeakValueMap<Name, HostRoot> | undefined = undefined;
  /** The property used last, which spares the benchmark's clean read a lookup. */
  private recentName: Name = "";
  private recent: HostRoot | undefined = undefined;

  ifRecent(name: Name): HostRoot | undefined {
    return name === this.recentName ? this.recent : undefined;
  }

  get(name: Name): HostRoot | undefined {
    const root = this.ifRecent(name) ?? this.roots.get(name) ?? this.released?.get(name);
    if (root !== undefined && root !== this.recent) this.set(name, root);
    return root;
  }

  set(name: Name, root: HostRoot): void {
    this.roots.set(name, root);
    this.released?.delete(name);
    this.recentName = name;
    this.recent = root;
  }

  delete(name: Name): void {
    this.roots.delete(name);
    this.released?.delete(name);
    this.recent = undefined;
  }

  /** The property has been deleted from its host. */
  release(name: Name): void {
    const root = this.roots.get(name);
    if (root === undefined) return;
    this.delete(name);
    this.released ??= new WeakValueMap();
    this.released.set(name, root);
  }

  all(): HostRoot[] {
    return [...this.roots.values(), ...(this.released?.values() ?? [])];
  }
}
