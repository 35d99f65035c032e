import { expect, test } from "vitest";
import { evaluate, marked } from "../transform/run.js";
import { observe, programs } from "./harness.js";

const recorded = programs.filter(({ semantics }) => semantics === "statement");

test("300 of the recorded programs have statement semantics", () => {
  expect(recorded).toHaveLength(300);
});

test.for(recorded)("$id gives what Qt gave, through the transform alone", ({ program, out, changed }) => {
  // On one line, so that nothing but the parser can tell the statements apart.
  const source = `let v0, v1, v2; ${program.join(" ")}`;
  for (const layout of [source, `(function () { ${source} })();`, `(function* () { ${source} })().next();`]) {
    const code = marked(layout);
    for (const notifies of [false, true]) {
      expect(observe("statement", notifies, (a, b, out) => evaluate(code, { a, b, out }))).toEqual({ out, changed });
    }
  }
});
