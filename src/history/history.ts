import { assertObservable } from "../binding/snapshot/snapshot.js";
import { failTakes } from "../reference/diagnostics/errors.js";
import { assertOptions } from "../valuetype/types/options.js";
import { scopeOf, startRecording } from "./scope.js";
import { Steps } from "./steps.js";

const CALLER = "createHistory()";

interface HistoryOptions {
  /** Writes to one leaf that are less than this many milliseconds apart are one step. 0 by default. */
  readonly groupWithin?: number | undefined;
}

/**
 * What `createHistory` gives. Its functions need no `this`, so they can be given to buttons as they are.
 *
 * @example
 * const history: History = createHistory(form);
 */
export interface History {
  /** Whether there is a step to undo. Bindings and engines track it. */
  readonly canUndo: boolean;
  /** Whether there is a step to redo. Bindings and engines track it. */
  readonly canRedo: boolean;
  /** Takes back what the last step changed, where that still stands. If the host refuses, it throws and the step stays. */
  readonly undo: () => void;
  /** Takes back the last `undo` or `cancel`. */
  readonly redo: () => void;
  /** Undoes every step, as one batch. */
  readonly cancel: () => void;
  /** Forgets every step, as after Save. */
  readonly clear: () => void;
  /** Forgets every step, and records no more. */
  readonly dispose: () => void;
}

/**
 * Undo and redo for the writes that are made through a wrapper, a reference or a `Property`. What the host or another
 * writer changes is left alone.
 *
 * @example
 * const history = createHistory(form, { groupWithin: 500 });
 * form.tasks.push({ title: "Pack" });
 * history.undo();
 */
export function createHistory(target: object, options: HistoryOptions = {}): History {
  assertObservable(target, CALLER);
  assertOptions(options, ["groupWithin"], CALLER);
  const { groupWithin = 0 } = options;
  const isDuration = typeof groupWithin === "number" && groupWithin >= 0;
  if (!isDuration) failTakes([CALLER, "groupWithin"], "milliseconds", groupWithin, " Give 0 or more, such as 500.");

  const scope = scopeOf(target);
  const steps = new Steps(scope, groupWithin);
  const stopRecording = startRecording(scope, steps);
  return Object.freeze({
    get canUndo() {
      return steps.canUndo.value;
    },
    get canRedo() {
      return steps.canRedo.value;
    },
    undo: () => steps.undo(1),
    redo: () => steps.redo(),
    cancel: () => steps.undo(Infinity),
    clear: () => steps.clear(),
    dispose() {
      stopRecording();
      steps.clear();
    },
  });
}
