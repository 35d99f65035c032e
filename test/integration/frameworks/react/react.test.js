import { act, createElement, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { describe, expect, test } from "vitest";
import { restore, snapshot, unwrap, wrap } from "writeback";
import { useReference } from "writeback/react";
import { Host } from "../../../unit/hosts.js";
import { board } from "../board.js";
import { describeEditor, watchConsole } from "../editor-suite.js";
import { LookedUpInHandler, LookedUpInRender } from "./Rows.jsx?compiled";
import { TaskEditor } from "./TaskEditor.jsx";
import { TaskEditor as CompiledEditor } from "./TaskEditor.jsx?compiled";

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
watchConsole();

function render(Component, element, props) {
  const root = createRoot(element);
  root.render(createElement(StrictMode, null, createElement(Component, props)));
  return () => root.unmount();
}

const actOn = (change) => act(async () => change());

describeEditor({ mount: (element) => render(TaskEditor, element), act: actOn });

describe("under React Compiler", () => {
  test("the recipe is compiled", () => {
    expect(String(CompiledEditor)).toContain("react.memo_cache_sentinel");
  });

  describeEditor({ mount: (element) => render(CompiledEditor, element), act: actOn });

  test.for([
    ["in the handler reaches the host", LookedUpInHandler, true],
    ["during render is lost", LookedUpInRender, false],
  ])("after Remove and Cancel, a write to a row that is looked up %s", async ([, Row, done]) => {
    board.tasks = [{ id: 1, title: "a" }];
    const saved = snapshot(board);
    const element = document.createElement("div");
    const unmount = await actOn(() => render(Row, element, { id: 1 }));
    await actOn(() => board.tasks.pop());
    await actOn(() => restore(board, saved));
    await actOn(() => element.firstChild.click());
    expect([unwrap(board).tasks[0].done, element.textContent]).toEqual([done, String(done)]);
    await actOn(unmount);
  });
});

test("React freezes a style, which a reference refuses and a snapshot allows", async () => {
  const label = wrap(new Host({ color: "red" }));
  const element = document.createElement("div");
  const WithReference = () => createElement("p", { style: label.value });
  const WithSnapshot = () => createElement("p", { style: useReference(label.value) });
  const show = async (Component, where) => await act(async () => render(Component, where));

  await expect(show(WithReference, document.createElement("div"))).rejects.toMatchObject({ code: "READ_ONLY" });
  await show(WithSnapshot, element);
  await act(async () => (label.value.color = "blue"));
  expect(element.firstChild.style.color).toBe("blue");
});
