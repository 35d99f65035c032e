import { expect, test } from "vitest";
import { statement } from "writeback";
import { observe, programs } from "./harness.js";

test("all 600 recorded programs are here", () => {
  expect(programs).toHaveLength(600);
});

test.for(programs)("$id gives what Qt gave, with and without NOTIFY", ({ semantics, program, out, changed }) => {
  const lines = semantics === "statement" ? program.map((line) => `statement(() => { ${line} });`) : program;
  const compiled = new Function("statement", "a", "b", "out", `let v0, v1, v2;\n${lines.join("\n")}`);
  for (const notifies of [false, true]) {
    expect(observe(semantics, notifies, compiled.bind(null, statement))).toEqual({ out, changed });
  }
});
