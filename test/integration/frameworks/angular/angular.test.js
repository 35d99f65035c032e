import "@angular/compiler";
import { ChangeDetectionStrategy, Component, computed, VERSION } from "@angular/core";
import { FormControl, FormGroup } from "@angular/forms";
import { expect, test } from "vitest";
import { wrap } from "writeback";
import { Host, notified } from "../../../unit/hosts.js";
import { describeEditor, watchConsole } from "../editor-suite.js";
import { createZoneless } from "./application.js";
import { TaskEditor } from "./task-editor.ts";

watchConsole();

test("the version under test is the one that the project asks for", () => {
  expect(VERSION.major).toBe(process.env.ANGULAR_MAJOR ?? "20");
});

let app;

describeEditor({
  async mount(element) {
    app = await createZoneless();
    app.bootstrap(TaskEditor, element);
    return () => {
      app.destroy();
      app = undefined;
    };
  },
  async act(change) {
    await change();
    await app?.whenStable();
    // `ngModel` gives its control a new value a microtask later.
    await new Promise((resolve) => setTimeout(resolve));
  },
});

test("@for follows a nested list, a Set, and the slice that a computed signal gives", async () => {
  const { value } = notified(new Host({ list: [1, 2], set: new Set([3]), sliced: [4] }));
  const loops = ["value.list", "value.set", "sliced()"].map((all) => `@for (n of ${all}; track n) {<b>{{ n }}</b>}`);
  const Lists = Component({ template: loops.join(""), changeDetection: ChangeDetectionStrategy.OnPush })(
    class {
      value = value;
      sliced = computed(() => value.sliced.slice());
    },
  );
  const element = document.createElement("div");
  const lists = await createZoneless();
  lists.bootstrap(Lists, element);
  const shown = [];
  for (const edit of [() => value.list.reverse(), () => value.set.add(0), () => value.sliced.pop()]) {
    edit();
    await lists.whenStable();
    shown.push(element.textContent);
  }
  lists.destroy();
  expect(shown).toEqual(["2134", "21304", "2130"]);
});

test("a FormGroup copies the values that it is given, and Object.assign writes them back", () => {
  const host = new Host({ title: "a" });
  const task = wrap(host).value;
  const form = new FormGroup({ title: new FormControl("") });
  form.setValue(task);
  form.controls.title.setValue("b");
  expect(host.value).toEqual({ title: "a" });
  Object.assign(task, form.getRawValue());
  expect(host.value).toEqual({ title: "b" });
});
