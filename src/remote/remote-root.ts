import type { Origins } from "../reference/matching/origins.js";
import { ReferenceObject } from "../reference/reference-object.js";
import type { Holder } from "../reference/root/chain-root.js";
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

  override noteDraft(draft: object, original: object): void {
    super.noteDraft(draft, original);
    this.link.waiting.noteDraft(draft, original);
  }

  override recordWrite(holder: Holder, key: unknown): void {
    super.recordWrite(holder, key);
    // A list records a write to an index only where one element takes the place of another.
    if (holder instanceof ReferenceObject && typeof key === "number") this.link.waiting.noteOverwrite(holder.value);
  }

  override invalidate(): void {
    if (!this.disposed) this.link.refresh();
  }

  show(value: unknown, predecessors: Origins): void {
    if (value === this.value) return;
    this.followTo(value, undefined, predecessors);
    hostClock.changes++;
    this.flag.announce("in place");
  }
}
