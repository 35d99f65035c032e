// What the properties share: their inputs, and how many runs they get.
import fc from "fast-check";
import { describe } from "vitest";
import { arbitraryEdits, arbitraryValue } from "writeback/testing";
import { acceptable, declaredKinds, hostKinds } from "./hosts.js";

// To hunt for faults: PROPERTY_SCALE=100 PROPERTY_SEED=7 npx vitest run --project node test/property --testTimeout=0
// PROPERTY_SHRINK=0 reports a failure as it was found, which is much quicker when many tests fail.
const scale = Number(process.env.PROPERTY_SCALE ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** Each call gets a seed of its own, so that the kinds of host do not all see the same inputs. */
function seedFor(name) {
  return [...name].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0, seed);
}

export function runsOf(count, name) {
  const endOnFailure = process.env.PROPERTY_SHRINK === "0";
  return { numRuns: Math.ceil(count * scale), seed: seedFor(name), includeErrorInReport: true, endOnFailure };
}

/** Declares the same tests for each of `kinds`. `holds(...arbitraries, predicate)` checks a property. */
export function forEachKind(kinds, title, declare, runs) {
  describe.each(kinds)(`${title}: a host that $name`, (kind) => {
    declare(kind, (...args) => fc.assert(fc.property(...args), runsOf(runs, title + kind.name)));
  });
}

/** The kinds that need a declaration differ from the others only at the top of the chain, so they get fewer runs. */
export function forEachHost(title, declare, runs = 15) {
  forEachKind(hostKinds, title, declare, runs);
  forEachKind(declaredKinds, title, declare, runs / 3);
}

export const number = fc.noBias(fc.nat(119));
export const edit = arbitraryEdits(undefined, { minLength: 1, maxLength: 1 }).map(([only]) => only);
export const edits = arbitraryEdits(undefined, { minLength: 1 });

const part = arbitraryValue();
const row = fc.oneof(
  { arbitrary: fc.tuple(fc.nat(6), part).map(([a, b]) => ({ a, b })), weight: 3 },
  fc.array(part, { maxLength: 2 }),
  part,
);

/** A host's first value. It always has a list of objects, since lists are where references move. */
export const state = fc
  .tuple(fc.array(row, { maxLength: 5, size: "max" }), part, part)
  .map(([a, b, c]) => acceptable({ a, b, c }));
