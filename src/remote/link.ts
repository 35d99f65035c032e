import { droppedEditError } from "../reference/diagnostics/errors.js";
import type { Provenance } from "../reference/matching/record.js";
import type { Rebased } from "../reference/merge/rebase.js";
import { afterJob } from "../reference/support/job.js";
import { writing } from "../reference/write/writing.js";
import { Edits, type Stage } from "./edits.js";
import type { RemoteHost } from "./host.js";
import { Outcome, reportUncaught } from "./outcome.js";

/** The references of a remote, as its link sees them. */
export interface View {
  /** Hands over the edits that are waiting in a batch. */
  deliverNow(): void;
  show(value: unknown, moves: Provenance): void;
}

/** One try at a write: what the host had, and what the edits made of that. */
interface Attempt extends Rebased {
  readonly theirs: unknown;
}

function stageBefore({ base, record }: Edits): Stage {
  return { value: base, theirEdits: record };
}

/**
 * Runs the exchanges with one host, one at a time. An exchange takes the waiting edits, and those made during it start
 * from the value that it took. So each edit belongs to one exchange, and is neither lost nor sent twice.
 */
export class Link {
  /** The edits that no exchange has taken yet. Their value is what the references show. */
  waiting: Edits;
  /** There is a reason to read, and no read has begun since. */
  private mustRead = false;
  /** Whether exchanges are running or about to. It starts true, for the first read. */
  private isBusy = true;
  /** While it is not known whether a failed write took effect: the value from before that write. */
  private beforeDoubt: unknown = undefined;
  private running: Outcome | undefined = undefined;
  private next: Outcome | undefined = undefined;

  constructor(
    private readonly host: RemoteHost,
    private readonly view: View,
    private readonly onError: ((error: unknown) => void) | undefined,
  ) {
    this.waiting = new Edits(undefined, host.type);
  }

  /** Makes the first read. Its error goes to the caller. */
  async open(): Promise<void> {
    this.waiting = new Edits(await this.read(), this.host.type);
    afterJob(() => void this.run());
  }

  edit(value: unknown): void {
    this.waiting.value = value;
    this.waiting.record.fileDrafts();
    this.request();
  }

  refresh(): void {
    this.mustRead = true;
    this.request();
  }

  /** Makes sure that another exchange follows. */
  request(): Outcome {
    if (!this.isBusy) afterJob(() => void this.run());
    this.isBusy = true;
    this.next ??= new Outcome();
    return this.next;
  }

  /** Waits for the exchanges that have been asked for so far, and throws the first refusal. */
  async settled(): Promise<void> {
    const outcomes = await Promise.all([this.running?.wait() ?? [], this.next?.wait() ?? []]);
    const refusals = outcomes.flat();
    // The others are lost edits too, so they must be seen.
    const unseen = this.onError === undefined ? refusals.slice(1) : [];
    for (const error of unseen) reportUncaught(error);
    if (refusals.length > 0) throw refusals[0];
  }

  private async run(): Promise<void> {
    while (this.next !== undefined) {
      const outcome = this.next;
      try {
        await this.exchange(outcome);
      } catch (error) {
        outcome.refuse(error);
      }
      this.running = undefined;
      outcome.end(this.onError);
    }
    this.isBusy = false;
  }

  private async exchange(outcome: Outcome): Promise<void> {
    this.running = outcome;
    this.next = undefined;
    this.view.deliverNow();
    const sent = this.waiting;
    this.waiting = new Edits(sent.value, this.host.type);
    if (sent.changesData()) this.show(await this.write(sent, outcome));
    else if (this.mustRead) this.show(await this.readAfter([]));
    outcome.tellOfRefusal();
  }

  private read(): Promise<unknown> {
    this.mustRead = false;
    return this.host.read();
  }

  /** Returns the values that the host has had since `sent`, as far as they are known. */
  private async write(sent: Edits, outcome: Outcome): Promise<Stage[]> {
    let attempt: Attempt | undefined;
    try {
      await this.host.write((theirs) => {
        attempt = { theirs, ...sent.mergeInto({ value: theirs }) };
        return attempt;
      });
    } catch (error) {
      outcome.refuse(error);
      return this.readAfterRefusal(sent, attempt, outcome);
    }
    const { dropped } = attempt!;
    if (dropped.length > 0) outcome.refuse(droppedEditError(dropped));
    return this.readAfter([attempt!]);
  }

  /** Adds what the host has now to `history`, if it answers. */
  private async readAfter(history: Stage[]): Promise<Stage[]> {
    try {
      return [...history, { value: await this.read() }];
    } catch (error) {
      reportUncaught(error, this.onError);
      return history;
    }
  }

  /** A write may fail after it has taken effect, and only the host can tell. */
  private async readAfterRefusal(sent: Edits, attempt: Attempt | undefined, outcome: Outcome): Promise<Stage[]> {
    let held: unknown;
    try {
      held = await this.read();
    } catch {
      // The user hears of the refusal, which says more.
      if (attempt !== undefined) this.beforeDoubt ??= sent.base;
      outcome.isWhollyRefused = true;
      return this.historyWithoutAnswer(sent);
    }
    const now = { value: held };
    const isAsBefore = attempt === undefined || this.host.holdsSame(held, attempt.theirs);
    if (!isAsBefore && this.host.holdsSame(held, attempt.value)) return [attempt, now];
    outcome.isWhollyRefused = true;
    return isAsBefore ? [stageBefore(sent), now] : [now];
  }

  private historyWithoutAnswer(sent: Edits): Stage[] {
    if (this.beforeDoubt === undefined) return [stageBefore(sent)];
    // Waiting edits may concern what the doubtful write stored. Their own exchange follows at once, and finds out.
    return this.waiting.changesData() ? [] : [{ value: this.beforeDoubt }];
  }

  /** Carries the waiting edits and the held elements through `history`. Observers see only the end. */
  private show(history: Stage[]): void {
    if (history.length === 0) return;
    this.beforeDoubt = undefined;
    writing(() => {
      this.view.deliverNow();
      for (const stage of history) this.moveTo(stage);
    });
  }

  private moveTo(stage: Stage): void {
    if (this.waiting.startFrom(stage.value)) return;
    const { value, edits, theirEdits, dropped } = this.waiting.mergeInto(stage);
    this.waiting = new Edits(stage.value, this.host.type, value, edits);
    if (dropped.length > 0) this.request().refuse(droppedEditError(dropped));
    this.view.show(value, theirEdits);
  }
}
