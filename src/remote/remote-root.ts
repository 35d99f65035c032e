import type { EditRecord, Provenance } from "../reference/matching/record.js";
import { hostClock } from "../reference/root/host-clock.js";
import { HostRoot } from "../reference/root/host-root.js";
import type { RemoteHost } from "./host.js";
import { Link, type View } from "./link.js";
import { PLACE, remoteRules } from "./rules.js";

const REFUSALS = { disposed: "was disposed of, and takes no more writes. Call remote() again." };

/** The root of a remote. Its getter and setter reach only the link's waiting edits, and so answer at once. */
export class RemoteRoot extends HostRoot implements View {
  readonly link: Link;

  constructor(host: RemoteHost, onError: ((error: unknown) => void) | undefined) {
    const get = (): unknown => this.link.waiting.value;
    const set = host.isWritable() ? (value: unknown): void => this.link.edit(value) : undefined;
    super(
      {
        host: {},
        place: PLACE,
        get,
        set,
        access: "field",
        holdsPlainForm: true,
        refusals: REFUSALS,
        rules: remoteRules,
      },
      host.type,
    );
    this.link = new Link(host, this, onError);
  }

  /** Edits outlast their writes here, since they wait for the next exchange. */
  override get edits(): EditRecord {
    return this.link.waiting.record;
  }

  /** No host has the objects of the value, so none can edit them. */
  override get base(): undefined {
    return undefined;
  }

  override invalidate(): void {
    if (!this.disposed) this.link.refresh();
  }

  show(value: unknown, moves: Provenance): void {
    if (value === this.value) return;
    this.followTo(value, undefined, moves);
    hostClock.changes++;
    this.flag.announce("in place");
  }
}
