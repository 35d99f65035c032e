import type { ListHistory } from "../binding/restore/patcher.js";
import { Survey } from "../binding/restore/survey.js";
import { fail } from "../reference/diagnostics/errors.js";
import type { KindOf } from "../reference/kind.js";
import { EditRecord } from "../reference/matching/record.js";
import { merge } from "../reference/merge/merge.js";
import type { MergeOptions } from "../reference/merge/options.js";
import type { Type } from "../reference/type.js";
import { looksSame } from "../reference/values/compare.js";
import type { PendingWrite } from "../reference/write/pending-write.js";
import type { Link } from "../remote/link.js";
import type { RemoteRoot } from "../remote/remote-root.js";
import type { Copies } from "./copies.js";
import { Builder, type Delta } from "./delta.js";
import { diff, type DiffOptions } from "./diff.js";
import { ABSENT, type Place } from "./place.js";
import { type Version, Versions } from "./versions.js";

/** What one or more calls of a setter made of one place. */
export interface Change {
  readonly track: Track;
  after: Version;
  /** Leads from `after` to the value before. */
  back: Delta;
  /** The `after` of the change that this one began from, if no one else wrote between the two. */
  follows: Version | undefined;
  /** A later change to the same place has a higher one. */
  readonly serial: number;
  /** A remote has not stored it. */
  isRefused?: boolean;
}

/** A place before and after some changes, and how the first is made out of the second. */
export interface Span {
  readonly before: unknown;
  readonly after: unknown;
  readonly edits: EditRecord;
}

/** Records the changes to one place, and takes them back. It keeps private copies, since a host may edit in place. */
export class Track {
  /** The setter is running. What its listeners write to the same place is part of what the host makes of the write. */
  isRecording = false;
  readonly kindOf: KindOf;
  readonly type: Type | undefined;
  private readonly versions: Versions;
  private changeCount = 0;
  /** What the last write left: as the host gave it, as a copy, and as a version. */
  private last: { readonly held: unknown; readonly copy: unknown; readonly version: Version } | undefined = undefined;

  constructor(
    readonly place: Place,
    private readonly copies: Copies,
  ) {
    this.kindOf = place.root.kindOf;
    this.type = place.type;
    this.versions = new Versions(this.kindOf, this.type);
  }

  /** There if the place is in a remote, which may refuse a write later. */
  get link(): Link | undefined {
    // Importing the class would put all of `remote` in the bundle.
    const { root } = this.place;
    return "link" in root ? (root as RemoteRoot).link : undefined;
  }

  // Recording

  /** Call before the setter gets `write`. What this returns gives the change, once the setter has ended. */
  begin(write: PendingWrite): (() => Change | undefined) | undefined {
    const { place, last } = this;
    const { root } = place;
    // Such a write is to a getter that throws, or to an object that its getter would refill. Neither can be asked.
    if (write.isBlind && root.ownStorage === undefined) return undefined;
    // A reset and a blind write have not read the host, and an edit in place has spoilt what was read.
    const hasBase = write.changesData && !write.isBlind && !write.editsInPlace;
    const edits = write.changesData ? (root.edits ?? write.base.edits) : undefined;
    const base = place.heldIn(hasBase ? write.base.value : root.callGetter(), edits);
    const sent = write.changesData ? place.held() : base;
    const isElsewhere = hasBase && base === sent && sent !== root.value;
    if (isElsewhere) return undefined;

    // Storage of our own is never edited in place, so an object that it still has need not be compared.
    const known = root.source.holdsPlainForm ? last?.held : last?.copy;
    const before = this.copyOf(base, known, last?.copy);
    const follows = before === last?.copy ? last?.version : undefined;
    // Our edits are made again to the copy, which keeps the record of them even if the setter alters what it is sent.
    const record = new EditRecord();
    const expected = this.remake(before, base, sent, record, { edits, copy: this.copies.of(root, "look") });
    return () => {
      root.loadForRead();
      const held = place.held();
      // A mere field runs no code that could have edited what was sent.
      const isSentIntact = hasBase && root.source.access === "field";
      const after = this.copyOf(held, isSentIntact ? sent : expected, expected, record);
      return this.add({ before, after, edits: record }, held, follows);
    };
  }

  /** A private copy of `held`. It shares what it can with `copy`, which looks as `known` does. */
  private copyOf(held: unknown, known: unknown, copy: unknown, record?: EditRecord): unknown {
    return this.remake(copy, known, held, record, { copy: this.copies.of(this.place.root, "give") });
  }

  /** Does to `value` what makes `to` out of `from`. */
  private remake(value: unknown, from: unknown, to: unknown, record: EditRecord | undefined, how: How): unknown {
    return new Builder(this.kindOf, record).apply(value, this.diff(from, to, how), this.type);
  }

  private diff(from: unknown, to: unknown, how: How): Delta | undefined {
    return diff(from, to, this.type, { kindOf: this.kindOf, ...how });
  }

  private add(span: Span, held: unknown, follows: Version | undefined): Change | undefined {
    const version = this.versions.add(span.after);
    this.last = { held, copy: span.after, version };
    return this.changeOf(span, version, follows);
  }

  private changeOf({ before, after, edits }: Span, version: Version, follows?: Version): Change | undefined {
    const back = this.diff(after, before, { edits });
    // Rows that look alike may have changed places, and that is no change.
    const isSame = back === undefined || looksSame(this.kindOf, after, before, this.type);
    return isSame ? undefined : { track: this, after: version, back, follows, serial: this.changeCount++ };
  }

  // Changes that were recorded

  /** Each of `run` follows the one before it. */
  spanOf(run: readonly Change[]): Span {
    const after = this.versions.valueOf(run.at(-1)!.after);
    const edits = new EditRecord();
    const builder = new Builder(this.kindOf, edits);
    const before = run.reduceRight((value, { back }) => builder.apply(value, back, this.type), after);
    return { before, after, edits };
  }

  /** One change for two, or none if the second takes the first back. */
  join(first: Change, second: Change): Change | undefined {
    return this.changeOf(this.spanOf([first, second]), second.after, first.follows);
  }

  /** Whether all that `change` edited lay in something that another writer has removed. */
  wasDropped(change: Change): boolean {
    const { kindOf, type, place } = this;
    const { before, after, edits } = this.spanOf([change]);
    place.root.loadForRead();
    const held = place.held();
    let isMissing = false;
    const again = merge(before, after, held, { kindOf, type, edits, onDropped: () => (isMissing = true) });
    return held === ABSENT || (isMissing && looksSame(kindOf, again, held, type));
  }

  /** Makes `later` what it would have been without `refused`. Returns whether it still changes anything. */
  leaveOut(refused: Change, later: Change): boolean {
    const [undone, span] = [this.spanOf([refused]), this.spanOf([later])];
    const [before, after] = [this.undoIn(span.before, undone), this.undoIn(span.after, undone)];
    const change = this.changeOf({ before, after, edits: new EditRecord() }, this.versions.add(after));
    if (change === undefined) return false;
    later.after = change.after;
    later.back = change.back;
    later.follows = undefined;
    return true;
  }

  /** Writes back what `run` changed, where that still stands. The write may still be waiting in a batch. */
  takeBack(run: readonly Change[]): void {
    const { type } = this;
    const place = this.place.live();
    const { root } = place;
    if (root.isInUpdate()) fail("LIMIT", root.place(), "cannot be undone inside update(). Use batch() instead.");
    root.flag.raise();
    root.loadForRead();
    const span = this.spanOf(run);
    if (!place.takes(span.before)) return;
    const histories = new Map<object, ListHistory>();
    const held = place.held();
    const wanted = this.undoIn(held, span, {
      owner: root,
      onList(list, { theirs }, rows) {
        const sources = rows.map((row) => row.theirs);
        histories.set(list, { original: theirs as unknown[], sources, overrulesKey: true });
      },
    });
    if (Object.is(wanted, held)) return;
    const survey = new Survey();
    if (wanted !== ABSENT) survey.add(wanted, type, root.place());
    place.write(wanted, { histories, shared: survey.shared });
  }

  /** An undo is an edit from `after` to `before`, which is merged into `value` and gives way to whatever else that has. */
  private undoIn(value: unknown, { before, after, edits }: Span, options?: Partial<MergeOptions>): unknown {
    const { kindOf, type } = this;
    return merge(after, before, value, { kindOf, type, edits, yields: true, onDropped() {}, ...options });
  }
}

type How = Omit<DiffOptions, "kindOf">;
