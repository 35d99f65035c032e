import { expect, test } from "vitest";
import { statement, types, wrap } from "writeback";
import { compareSemantics } from "writeback/testing";
import { label } from "./hosts.js";

const Label = label();
const create = () => new Label();

test("a direct write, a held write and a held read each differ where the semantics say", async () => {
  const comparison = await compareSemantics(create, (w) => {
    const held = statement(() => w.font);
    statement(() => (w.font.size = 20));
    statement(() => (held.style.bold = true));
    return { size: held.size, family: held.family };
  });
  expect(comparison.differences).toEqual([
    { at: "result.size", copy: 12, reference: 20, statement: 12 },
    { at: "host.font.size", copy: 12, reference: 20, statement: 20 },
    { at: "host.font.style.bold", copy: false, reference: true, statement: false },
  ]);
  expect(String(comparison).split("\n")).toEqual([
    "                      copy   reference  statement",
    "result.size           12     20         12",
    "host.font.size        12     20         20",
    "host.font.style.bold  false  true       false",
  ]);
});

test("a program that only assigns whole values is the same under all three", async () => {
  const comparison = await compareSemantics(create, async (w) => {
    await Promise.resolve();
    w.font = { ...w.font, size: 1 };
    return w.font;
  });
  expect(comparison.differences).toEqual([]);
  expect(comparison.outcomes.copy.result.size).toBe(1);
  expect(String(comparison)).toContain("the same under all three");
});

test("a write with no location is shown as an error, with the remedy", async () => {
  const comparison = await compareSemantics(create, (w) => void w.font.fallbacks.push("Mono"));
  expect(comparison.differences).toEqual([
    { at: "error", copy: undefined, reference: undefined, statement: "NO_LOCATION" },
    { at: "host.font.fallbacks", copy: ["Serif"], reference: ["Serif", "Mono"], statement: ["Serif"] },
  ]);
  expect(String(comparison)).toContain("use writeback");
});

test("create may wrap the host itself, with options", async () => {
  const properties = { days: { type: types.date } };
  const wrapped = (semantics) => wrap({ days: new Date(0) }, { semantics, properties });
  const { differences } = await compareSemantics(wrapped, (w) => void statement(() => w.days.setTime(5)));
  expect(differences).toEqual([{ at: "host.days", copy: new Date(0), reference: new Date(5), statement: new Date(5) }]);
});

test("a wrapper that ignores the semantics, and what is not a function, are refused", async () => {
  await expect(
    compareSemantics(
      () => wrap(create()),
      () => {},
    ),
  ).rejects.toThrow("ignores the semantics");
  await expect(compareSemantics(create)).rejects.toThrow('takes a function as "program"');
});
