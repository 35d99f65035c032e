import { type Weak, weakly } from "../../reference/support/weak.js";
import type { Sighting } from "./sighting.js";

/** The sightings of one instance. A constant may be seen in any number of hosts, so only the latest is kept alive. */
export class Sightings {
  /** By host, and then by the name of the property. */
  private readonly earlier = new WeakMap<object, Map<unknown, Sighting>>();
  private hosts: Weak<object>[] = [];
  private pruneAt = 8;

  constructor(public latest: Sighting) {}

  add(sighting: Sighting): void {
    if (sighting.root === this.latest.root) return this.latest.moveTo(sighting);
    this.remember(this.latest);
    this.latest = sighting;
  }

  /** One for each property, with the latest first. */
  all(): Sighting[] {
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
