import type { Translator } from "../../../reference/coding.js";
import type { GetterRoot } from "../../../reference/root/getter-root.js";
import type { PendingWrite } from "../../../reference/write/pending-write.js";
import { nativeMemory } from "../../native/native-memory.js";
import { hasRelease } from "./codec.js";
import { Decoding, type PlainData } from "./decoding.js";
import { Encoding } from "./encoding.js";
import { OwnedHandles } from "./owned-handles.js";

/** Keeps the last read of one property, for `previous`, and frees its handles when they have served. */
export class PropertyTranslator implements Translator {
  private readonly data: PlainData;
  private readonly owned: OwnedHandles | undefined;
  private last: Decoding | undefined = undefined;
  /** How many calls of the setter are running. Their listeners may read, but what the setter has must not be freed. */
  private sending = 0;

  constructor(
    private readonly root: GetterRoot,
    private readonly get: () => unknown,
  ) {
    this.data = { kindOf: root.kindOf, pass: (value) => value };
    this.owned = hasRelease(root.type) ? new OwnedHandles(root) : undefined;
  }

  read(): unknown {
    this.last = undefined;
    const decoding = this.decode();
    try {
      const { plain } = decoding.result();
      // A root that was disposed of takes no writes, and would never free what it kept.
      if (!this.root.disposed) this.last = decoding;
      return plain;
    } finally {
      this.freeUnused();
    }
  }

  peek(): unknown {
    const decoding = this.decode();
    this.freeUnused();
    return decoding.result().plain;
  }

  private decode(): Decoding {
    const decodeOnce = (): Decoding => new Decoding(this.data, this.get(), this.root.type);
    const first = decodeOnce();
    if (first.handles.size === 0) return first;
    // Only a second call shows which handles the getter makes anew.
    const second = decodeOnce();
    this.owned!.addReads(first.handles, second.handles);
    nativeMemory?.releaseSecondRead(this.root, first.decoded.plain, second.decoded.plain);
    return first;
  }

  send(value: unknown, write: PendingWrite): unknown {
    const { source, type } = this.root;
    const encoding = new Encoding({ ...this.data, edits: write.base.edits });
    // An edit to a scratch object counts as blind, but was made straight after a read.
    const startsFromRead = !write.isBlind || write.editsInPlace;
    this.sending++;
    try {
      return source.set!(encoding.encode(value, type, startsFromRead ? this.last?.result() : undefined));
    } finally {
      this.sending--;
      this.freeAfterWrite(encoding);
    }
  }

  private freeAfterWrite({ handles }: Encoding): void {
    this.owned?.add(handles);
    this.last = undefined;
    if (this.owned === undefined || this.owned.isEmpty()) return;
    try {
      // Only the getter can tell whether the host kept what its setter was given. Its call frees the rest.
      this.root.callGetter();
    } catch {
      // The next read reports the getter's error. Until one succeeds, nothing can be freed safely.
    }
  }

  private freeUnused(): void {
    if (this.sending === 0) this.owned?.free(this.last?.handles);
  }

  close(): void {
    this.last = undefined;
    this.freeUnused();
  }
}
