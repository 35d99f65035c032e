import { type Weak, weakly } from "../../reference/support/weak.js";
import type { Sighting } from "./sighting.js";

/** The sightings of one instance. A constant may be seen in any number of hosts, so only the latest is kept alive. */
export class Sightings {
  /** By host, and then by the name of the property. */
  private readonly earlier = new WeakMap<object, Map<unknown, Sighting>>();
  private hosts: Weak<object>[] = [];
  /** Hosts that have been collected are taken off the list each time that it has doubled. */
  private pruneAt = 8;

  constructor(public latest: Sighting) {}

  add(sighting: Sighting): void {
    if (sighting.root === this.latest.root) return this.latest.moveTo(sighting);
    this.remember(this.latest);
    this.latest = sighting;
  }

  /** The instance has been assigned to a property. The latest sighting stays the one that it was read from. */
  addAssigned(sighting: Sighting): void {
    const { host, place } = sighting.root.source;
    const isKnown = sighting.root === this.latest.root || this.earlier.get(host)?.get(place[1])?.root === sighting.root;
    if (!isKnown) this.remember(sighting);
  }

  /** One for each property, with the latest first. */
  all(): Sighting[] {
    if (this.hosts.length === 0) return [this.latest];
    const { host, place } = this.latest.root.source;
    this.earlier.get(host)?.delete(place[1]);
    const hosts = this.hosts.map((weak) => weak.deref()).filter((alive) => alive !== undefined);
    return [this.latest, ...hosts.flatMap((alive) => [...this.earlier.get(alive)!.values()])];
  }

  private remember(sighting: Sighting): void {
    const { host, place } = sighting.root.source;
    if (!this.earlier.has(host)) this.addHost(host);
    this.earlier.get(host)!.set(place[1], sighting);
  }

  private addHost(host: object): void {
    this.earlier.set(host, new Map());
    this.hosts.push(weakly(host));
    if (this.hosts.length < this.pruneAt) return;
    this.hosts = this.hosts.filter((weak) => weak.deref() !== undefined);
    this.pruneAt = 2 * this.hosts.length;
  }
}
