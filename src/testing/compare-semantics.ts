import { metaObject } from "../objectwrapper/meta/meta-object.js";
import { wrap } from "../objectwrapper/wrap.js";
import { wrapperOf } from "../objectwrapper/wrapper.js";
import { fail, failTakes, WritebackError } from "../reference/diagnostics/errors.js";
import type { Semantics } from "../reference/root/chain-root.js";
import { isFunction } from "../reference/support/guards.js";
import { assertCreate, assertCreated } from "./create.js";
import { alike } from "./difference.js";
import { picture } from "./picture.js";
import { type Fields, formOf, partAt, partsOf } from "./plain.js";
import { partSource, toSource } from "./source.js";

const SEMANTICS = ["copy", "reference", "statement"] as const;

/** How one run ended, as plain data. */
interface Outcome {
  /** What the program returned. */
  readonly result: unknown;
  /** What it threw: the code of a `WritebackError`, or else the text of the exception. */
  readonly error: string | undefined;
  /** Every property of the host afterwards. */
  readonly host: Record<string, unknown>;
}

/** One spot where the runs disagree, such as "host.font.bold", "result" or "error", with what each had there. */
type Disagreement = { readonly at: string } & Readonly<Record<Semantics, unknown>>;

/**
 * What `compareSemantics` saw. As a string, it is a table of the differences.
 *
 * @example
 * console.log(String(await compareSemantics(create, program)));
 */
export interface SemanticsComparison {
  readonly outcomes: Readonly<Record<Semantics, Outcome>>;
  readonly differences: readonly Disagreement[];
  toString(): string;
}

type Create = (semantics: Semantics) => object | PromiseLike<object>;

function stateOf(wrapper: object): Fields {
  const read = (name: string): unknown => {
    try {
      return picture((wrapper as Fields)[name]);
    } catch (error) {
      return `throws ${String(error)}`;
    }
  };
  return Object.fromEntries(metaObject(wrapper).properties.map(({ name }) => [name, read(name)]));
}

async function runUnder(semantics: Semantics, create: Create, program: (wrapper: object) => unknown): Promise<Outcome> {
  const made = await create(semantics);
  assertCreated(made, "compareSemantics()");
  const wrapped = wrapperOf(made) !== undefined;
  if (wrapped && create.length === 0) {
    fail(
      "TYPE_MISMATCH",
      ["compareSemantics()"],
      "got a wrapper from a `create` that ignores the semantics. Return the host, or write (semantics) => wrap(host, { semantics }).",
    );
  }
  const wrapper = wrapped ? made : wrap(made, { semantics });
  try {
    return { result: picture(await program(wrapper)), error: undefined, host: stateOf(wrapper) };
  } catch (thrown) {
    const error = thrown instanceof WritebackError ? thrown.code : String(thrown);
    return { result: undefined, error, host: stateOf(wrapper) };
  }
}

/** The innermost spots at which the three `values` differ. */
function disagreements(values: readonly unknown[], at: string): Disagreement[] {
  const [copy, reference, statement] = values;
  if (alike(copy, reference) && alike(copy, statement)) return [];
  const form = formOf(copy);
  const sized = (value: unknown): boolean => form !== "list" || partsOf(value).length === partsOf(copy).length;
  const keys = new Set(values.flatMap((value) => partsOf(value).map(([key]) => key)));
  const divisible = /^(?:record|list|map)$/.test(form) && values.every((it) => formOf(it) === form && sized(it));
  const inner = divisible
    ? [...keys].flatMap((key) =>
        disagreements(
          values.map((it) => partAt(it, key)),
          partSource(at, copy, key),
        ),
      )
    : [];
  return inner.length > 0 ? inner : [{ at, copy, reference, statement }];
}

function tabulate(differences: readonly Disagreement[]): string {
  if (differences.length === 0) return "The program does the same under all three semantics.";
  const rows = [
    ["", ...SEMANTICS],
    ...differences.map((it) => [it.at, ...SEMANTICS.map((name) => toSource(it[name]))]),
  ];
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]!.length));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join("  ")
      .trimEnd(),
  );
  if (differences.some(({ at, statement }) => at === "error" && statement === "NO_LOCATION")) {
    lines.push('NO_LOCATION: put each statement in statement(() => …), or begin the file with "use writeback".');
  }
  return lines.join("\n");
}

/**
 * Runs `program` on a new host under "copy", "reference" and "statement" semantics, and shows where the results differ.
 * `create` returns a host, or else a wrapper that it has given the semantics that it is passed.
 *
 * @example
 * const program = (label) => { const { font } = label; font.bold = true; };
 * const { differences } = await compareSemantics(() => new Label(), program);
 */
export function compareSemantics<Host extends object>(
  create: (semantics: Semantics) => Host | PromiseLike<Host>,
  program: (wrapper: Host) => unknown,
): Promise<SemanticsComparison>;
export async function compareSemantics(
  create: Create,
  program: (wrapper: object) => unknown,
): Promise<SemanticsComparison> {
  assertCreate(create, "compareSemantics()");
  if (!isFunction(program)) {
    failTakes(["compareSemantics()"], 'a function as "program"', program, " Pass (wrapper) => { … } after `create`.");
  }
  const outcomes = {} as Record<Semantics, Outcome>;
  for (const semantics of SEMANTICS) outcomes[semantics] = await runUnder(semantics, create, program);
  const differences = (["error", "result", "host"] as const).flatMap((part) =>
    disagreements(
      SEMANTICS.map((semantics) => outcomes[semantics][part]),
      part,
    ),
  );
  return { outcomes, differences, toString: () => tabulate(differences) };
}
