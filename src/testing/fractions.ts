import { nameOf } from "./access.js";
import { formOf, partAt, partsOf } from "./plain.js";
import { partSource } from "./source.js";
import { createStep } from "./step.js";
import type { Subject } from "./subject.js";
import { type Rig, Trial } from "./trial.js";

// A number with no declared type that starts whole gets whole numbers, since it may be an integer. If it is not meant
// to be one, a setter that rounds it would go unseen. So each is also given one fraction, which can lead only to a
// note.

/** Each costs a new host. */
const MAX_PLACES = 20;

interface WholeNumber {
  readonly path: readonly unknown[];
  readonly at: string;
  readonly number: number;
}

function wholeNumbersIn(value: unknown, path: readonly unknown[], at: string): WholeNumber[] {
  if (Number.isInteger(value)) return [{ path, at, number: value as number }];
  const form = formOf(value);
  if (form !== "record" && form !== "list") return [];
  // The elements of a list are taken to be alike.
  const parts = form === "list" ? partsOf(value).slice(0, 1) : partsOf(value);
  return parts.flatMap(([key, part]) => wholeNumbersIn(part, [...path, key], partSource(at, value, key)));
}

function tryFraction(subject: Subject, trial: Trial, { path, at, number }: WholeNumber): string[] {
  const fraction = number + 0.5;
  const key = path.at(-1) as string | number;
  const step = createStep(path.slice(0, -1), String, { action: "assign", key, args: [fraction] });
  subject.moveOf(step).run(trial.wrapper);
  const held = path.slice(1).reduce(partAt, subject.look(trial.host));
  if (held === fraction) return [];
  return [`${at} was given ${fraction}, and holds ${String(held)}. If it is an integer, declare it as types.int.`];
}

/** Says which whole numbers in the property do not keep a fraction. */
export async function notesOnFractions(rig: Rig, subject: Subject): Promise<string[]> {
  const { name, member, look, shape } = subject;
  const first = await Trial.run(rig, undefined, ({ host }) => look(host));
  if (shape.fixed && formOf(first) === "scalar") return [];
  const places = wholeNumbersIn(first, [name], nameOf(member)).slice(0, MAX_PLACES);
  const notes: string[] = [];
  for (const place of places) {
    // A host may refuse a fraction in any way, and has then lost nothing in silence.
    notes.push(...(await Trial.run(rig, undefined, (trial) => tryFraction(subject, trial, place)).catch(() => [])));
  }
  return notes;
}
