import type { Arbitrary } from "fast-check";
import { fastCheck } from "./fast-check.js";
import { editableParts, operationsOn, pick, type Supply } from "./operations.js";
import { MAX_DEPTH } from "./plain.js";
import type { Shape } from "./shape.js";
import { partSource } from "./source.js";
import { createStep, type Step } from "./step.js";

/**
 * A random edit that fits itself to whatever value it meets, so a program stays valid however it is shrunk.
 *
 * @example
 * edit.fit(detach(label.font))?.run(label.font);
 */
export interface Edit {
  /** The step that this edit makes on the plain `value`, or nothing if no part of that can be edited. */
  fit(value: unknown): Step | undefined;
}

/** A value inside the whole, with the way to it. */
interface Site {
  readonly value: unknown;
  readonly shape: Shape;
  readonly path: readonly unknown[];
  readonly address: (target: string) => string;
}

function* sitesIn(site: Site): Generator<Site> {
  yield site;
  if (site.path.length >= MAX_DEPTH) return;
  for (const [key, value, shape] of editableParts(site.value, site.shape)) {
    const address = (target: string): string => partSource(site.address(target), site.value, key);
    yield* sitesIn({ value, shape, path: [...site.path, key], address });
  }
}

/** Every shape inside `shape` that has values. */
function shapesIn(shape: Shape, found = new Set<Shape>()): Shape[] {
  for (const inner of [...(shape.fields?.values() ?? []), ...(shape.element ? [shape.element] : [])]) {
    if (found.has(inner)) continue;
    found.add(inner);
    shapesIn(inner, found);
  }
  return [...found].filter(({ values }) => values !== undefined);
}

function createEdit(shape: Shape, where: number, what: number, supply: Supply): Edit {
  let fitted: Step | undefined;
  const edit = {
    fit(value: unknown): Step | undefined {
      const choices = [...sitesIn({ value, shape, path: [], address: (target) => target })]
        .map((site) => ({ site, operations: operationsOn(site.value, site.shape, supply) }))
        .filter(({ operations }) => operations.length > 0);
      fitted = undefined;
      if (choices.length === 0) return undefined;
      const { site, operations } = pick(choices, where)!;
      fitted = createStep(site.path, site.address, pick(operations, what)!);
      return fitted;
    },
    // What fast-check prints in a counterexample.
    toString: () => fitted?.source("value") ?? "(no edit)",
  };
  return edit;
}

/** A random choice is a fraction in this many steps, so that it fits any size, and shrinks towards the first. */
const STEPS = 2 ** 30;

/** Single edits of values of `shape`. */
export function editsOf(shape: Shape): Arbitrary<Edit> {
  const fc = fastCheck();
  const shapes = shapesIn(shape);
  // With fast-check's bias towards the ends of a range, the first site and operation would crowd out the others.
  const number = fc.noBias(fc.nat(STEPS - 1)).map((step) => step / STEPS);
  const pairs = fc.tuple(...shapes.map(({ values }) => fc.tuple(values!, values!)));
  return fc.tuple(number, number, fc.tuple(number, number, number), pairs).map(([where, what, numbers, values]) => {
    return createEdit(shape, where, what, { numbers, values: (inner) => values[shapes.indexOf(inner!)] ?? [] });
  });
}
