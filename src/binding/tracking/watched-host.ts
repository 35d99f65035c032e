import type { Source } from "../../reference/root/chain-root.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";

const watchedHosts = new WeakMap<object, WatchedHost>();

/** The observed chains of one host. The host keeps them alive, so that `wrap(host)` finds the same wrapper again. */
export class WatchedHost {
  private readonly fields = new Set<HostRoot>();
  private readonly getters = new Set<HostRoot>();

  static of(host: object): WatchedHost {
    return getOrCreate(watchedHosts, host, () => new WatchedHost());
  }

  add(root: HostRoot): void {
    const group = root.source.access === "field" ? this.fields : this.getters;
    group.add(root);
  }

  delete(root: HostRoot): void {
    this.fields.delete(root);
    this.getters.delete(root);
  }

  /** `written` has been set, or else a method has run. The properties that cannot notify may have changed with it. */
  static suspectOthers(host: object, written: Source | undefined): void {
    const watched = watchedHosts.get(host);
    if (watched === undefined) return;
    suspect(watched.getters, written);
    // Storing a field runs no code, so it changes no other field.
    if (written?.access !== "field") suspect(watched.fields, written);
  }
}

function suspect(roots: Set<HostRoot>, written: Source | undefined): void {
  for (const root of roots) {
    const tellsByItself = root.source === written || root.flag.connected || root.ownStorage !== undefined;
    if (!tellsByItself) root.flag.watcher?.suspect();
  }
}
