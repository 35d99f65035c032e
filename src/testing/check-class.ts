import { detach, equals } from "../objectwrapper/values.js";
import { WritebackError } from "../reference/diagnostics/errors.js";
import { assertion, missing } from "./difference.js";
import type { Check, Fault } from "./finding.js";
import { borrow, freeCopy } from "./handles.js";
import { picture } from "./picture.js";
import { formOf, MAX_DEPTH, partsOf } from "./plain.js";
import { nameSource, toSource } from "./source.js";
import type { Subject } from "./subject.js";
import type { Move } from "./trial.js";

/** The outermost class instances in a value, apart from hosts. */
function instancesIn(value: unknown, hosts: Subject["hosts"], depth = 0): unknown[] {
  if (formOf(value) === "instance") return hosts.has(Object.getPrototypeOf(value)) ? [] : [value];
  return depth < MAX_DEPTH ? partsOf(value).flatMap(([, part]) => instancesIn(part, hosts, depth + 1)) : [];
}

/** Whether the value has instances, all of which have a `clone` and show something by which to judge it. */
export function hasClones({ read, hosts, hasCodec }: Subject, host: object): boolean {
  if (hasCodec) return false;
  const judged = (instance: unknown): boolean => {
    try {
      const copy = detach(instance);
      freeCopy(instance, copy);
      return copy !== instance && partsOf(picture(instance, hosts)).length > 0;
    } catch (error) {
      // A `clone` that the library rejects shows up as an edit that throws.
      if (error instanceof WritebackError) return false;
      throw error;
    }
  };
  const areJudged = (value: unknown): boolean => {
    const instances = instancesIn(value, hosts);
    return instances.length > 0 && instances.every(judged);
  };
  return borrow(() => read(host), undefined, areJudged);
}

interface Cloned {
  readonly original: object;
  /** A picture of the original, from before it was cloned. */
  readonly before: unknown;
  readonly copy: object;
}

/** Tries `move` on a clone, with no wrapper: the original must stay, and `equals` must tell the two apart. */
function tryOnClone(subject: Subject, value: unknown, move: Move): Fault | undefined {
  const original = { [subject.name]: value };
  const before = picture(original, subject.hosts);
  const copy = detach(original);
  const fault = faultOfClone(subject, { original, before, copy }, move);
  // A faulty clone may share its memory.
  if (fault === undefined) freeCopy(original, copy);
  return fault;
}

function faultOfClone(
  { name, source, hosts }: Subject,
  { original, before, copy }: Cloned,
  move: Move,
): Fault | undefined {
  const lines = [`const original = { ${nameSource(name)}: ${source} };`, "const copy = detach(original);"];
  const fault = (kind: Fault["kind"], message: string, test: string): Fault => ({
    kind,
    message,
    lines: [...lines, test],
  });
  const loss = missing(before, picture(copy, hosts), "copy");
  if (loss) return fault("clone-drops", "A clone differs from its original.", assertion(loss));
  if (!equals(original, copy)) {
    return fault("equals-wrong", "`equals` tells a value from its own clone.", "assert.ok(equals(original, copy));");
  }
  try {
    move.run(copy);
  } catch {
    // It was refused, or it is an action that needs the whole host.
    return undefined;
  }
  lines.push(`${move.source("copy")};`);
  const leak = missing(before, picture(original, hosts), "original");
  if (leak) return fault("clone-shares", "Editing a clone changed its original.", assertion(leak));
  const change = missing(before, picture(copy, hosts), "copy");
  if (!change || !equals(original, copy)) return undefined;
  return fault(
    "equals-wrong",
    "`equals` takes two different values for the same, so a write from one to the other is skipped.",
    `assert.ok(!equals(original, copy)); // ${change.at} went from ${toSource(change.expected)} to ${toSource(change.actual)}`,
  );
}

/** Checks the `clone` and `equals` of the declared classes in a value. */
export function checkClass(subject: Subject): Check {
  return (trial, move) => {
    const read = (): unknown => subject.read(trial.host);
    const fault = borrow(read, undefined, (value) => tryOnClone(subject, value, move.step ?? move));
    if (fault !== undefined) return { ...fault, lines: [...trial.lines, ...fault.lines] };
    trial.make(move);
    return undefined;
  };
}
