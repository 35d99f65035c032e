import { afterJob } from "../../reference/support/job.js";
import type { Atom, Engine } from "../graph/engine.js";
import { scheduleAtom, settle } from "../graph/scheduler.js";

/** What an atom stands for. */
export interface AtomOwner {
  dropAtom(atom: EngineAtom): void;
}

/** An atom of an outside engine, with what is known of whether anyone still depends on it. */
export class EngineAtom {
  private readonly atom: Atom;
  private reads = 0;
  /** The count of reads at the last change that has been looked into, and at the last one whose job has ended. */
  private readsAtChange = -1;
  private readsAtEarlierChange = -1;

  constructor(
    readonly engine: Engine,
    public owner: AtomOwner,
  ) {
    this.atom = engine.createAtom(() => this.unobserved());
  }

  read(): void {
    this.reads++;
    this.atom.read();
  }

  /** Tells the engine of a change, once the stages before it have run. */
  schedule(): void {
    const { reads } = this;
    scheduleAtom(this.engine, this.atom);
    if (!this.engine.reusesAtoms || this.readsAtChange === reads) return;
    this.readsAtChange = reads;
    afterJob(() => {
      this.readsAtEarlierChange = reads;
    });
  }

  /**
   * Whether a reader may still depend on the atom after one more change. An effect ignores only the changes that it
   * makes while it runs. So if nothing has read the atom since a change in an earlier job, this change reaches them
   * all.
   */
  outlastsChange(): boolean {
    return this.engine.reusesAtoms === true && this.readsAtEarlierChange !== this.reads;
  }

  /** Engines call this at moments when they allow no writes, and often read the atom again right after. */
  private unobserved(): void {
    const { reads } = this;
    void Promise.resolve().then(() => {
      if (this.reads !== reads) return;
      this.owner.dropAtom(this);
      settle();
    });
  }
}
