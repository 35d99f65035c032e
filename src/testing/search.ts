import type { Arbitrary } from "fast-check";
import { alike } from "./difference.js";
import { type Edit, editsOf } from "./edits.js";
import { fastCheck } from "./fast-check.js";
import type { Check, Fault } from "./finding.js";
import { memberSource } from "./source.js";
import type { Subject } from "./subject.js";
import { Breakdown, type Move, type Rig, Trial } from "./trial.js";

export type Actions = Readonly<Record<string, (wrapper: object) => unknown>>;

interface PropertyEdit {
  readonly subject: Subject;
  readonly edit: Edit;
}

function anyOf<T>(choices: Arbitrary<T>[]): Arbitrary<T> {
  return choices.length === 1 ? choices[0]! : fastCheck().oneof(...choices);
}

function editsOfProperty(subject: Subject): Arbitrary<PropertyEdit> {
  return editsOf({ fields: new Map([[subject.name, subject.shape]]) }).map((edit) => ({ subject, edit }));
}

/** Edits, and the names of actions. */
type Program = readonly (PropertyEdit | string)[];

/** Runs random programs against new hosts, in search of a fault in one property. */
export class Search {
  /** Whether any move changed the property. If none did, nothing was checked. */
  wasChanged = false;
  /** How many calls of its setter threw. */
  refusals = 0;
  private readonly edited: readonly Subject[];

  constructor(
    private readonly rig: Rig & { readonly actions?: Actions | undefined },
    private readonly subject: Subject,
    edited: readonly Subject[],
  ) {
    this.edited = edited.filter(({ writable }) => writable);
  }

  /** The fault of the smallest program that fails `check`, as `recheck` describes it. */
  async find(check: Check, runs: number, seed: number, recheck = check): Promise<Fault | undefined> {
    const fc = fastCheck();
    let last: Fault | undefined;
    const crashes: unknown[] = [];
    const property = fc.asyncProperty(this.programs(), async (program) => {
      if (crashes.length > 0) return true;
      try {
        const fault = await this.play(program, check);
        last = fault ?? last;
        return fault === undefined;
      } catch (error) {
        // What `create` or a getter throws is the user's to see, and not a finding to shrink.
        crashes.push(error);
        return true;
      }
    });
    const { counterexample } = await fc.check(property, { numRuns: runs, seed });
    if (crashes.length > 0) throw crashes[0];
    return counterexample === null ? undefined : ((await this.play(counterexample[0], recheck)) ?? last);
  }

  private programs(): Arbitrary<Program> {
    const fc = fastCheck();
    const names = Object.keys(this.rig.actions ?? {});
    // An edit draws values for one property only, so that its cost does not grow with the host.
    const moves: Arbitrary<PropertyEdit | string>[] = [];
    if (this.edited.length > 0) moves.push(anyOf(this.edited.map(editsOfProperty)));
    if (names.length > 0) moves.push(fc.constantFrom(...names));
    return moves.length === 0 ? fc.constant([]) : fc.array(anyOf(moves), { minLength: 1, maxLength: 8 });
  }

  private moveFor(item: PropertyEdit | string, host: object): Move | undefined {
    if (typeof item === "string") {
      return { run: this.rig.actions![item]!, source: (target) => `actions${memberSource(item)}(${target})` };
    }
    const { subject, edit } = item;
    const step = edit.fit({ [subject.name]: subject.look(host) });
    return step && subject.moveOf(step);
  }

  private play(program: Program, check: Check): Promise<Fault | undefined> {
    const { subject } = this;
    return Trial.run(this.rig, subject, async (trial) => {
      try {
        for (const item of program) {
          const move = this.moveFor(item, trial.host);
          if (move === undefined) continue;
          const before = this.wasChanged ? undefined : subject.look(trial.host);
          const fault = await check(trial, move);
          if (fault !== undefined) return fault;
          this.wasChanged ||= !alike(before, subject.look(trial.host));
        }
        return undefined;
      } catch (error) {
        if (error instanceof Breakdown) return { kind: "edit-throws", message: error.message, lines: trial.lines };
        throw error;
      } finally {
        this.refusals += trial.refusals;
      }
    });
  }
}
