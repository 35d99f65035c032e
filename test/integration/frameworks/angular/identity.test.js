// Angular compares these by identity. Each case shows that a reference goes stale, and that its snapshot does not.
import "@angular/compiler";
import { DatePipe, NgClass, NgStyle } from "@angular/common";
import { ChangeDetectionStrategy, Component, computed, VERSION } from "@angular/core";
import { describe, expect, onTestFinished, test } from "vitest";
import { connectEngine, snapshot } from "writeback";
import { engine } from "writeback/angular";
import { Host, notified } from "../../../unit/hosts.js";
import { watchConsole } from "../editor-suite.js";
import { createZoneless } from "./application.js";

connectEngine(engine);
watchConsole();

const changeDetection = ChangeDetectionStrategy.OnPush;

const Size = Component({ selector: "font-size", inputs: ["font"], template: "{{ text }}", changeDetection })(
  class {
    ngOnChanges() {
      this.text = `${this.font.size}px`;
    }
  },
);

let pages = 0;

/** Renders `template` on a new task, and gives the function that makes an edit and returns the page's `<p>`. */
async function render(template) {
  const { value: task } = notified(
    new Host({
      due: new Date(2020, 5),
      style: { display: "none" },
      classes: { late: true },
      font: { size: 10 },
      tags: new Set(["a"]),
      steps: [{ id: 1 }, { id: 2 }],
    }),
  );
  const imports = [DatePipe, NgClass, NgStyle, Size];
  const Page = Component({ selector: `page-${pages++}`, template, imports, changeDetection })(
    class {
      snapshot = snapshot;
      task = task;
      steps = task.steps;
      tags = task.tags;
      computedSteps = computed(() => task.steps);
      computedSnapshot = computed(() => snapshot(task.steps));
    },
  );
  const element = document.createElement("div");
  const app = await createZoneless();
  onTestFinished(() => app.destroy());
  app.bootstrap(Page, element);
  return async (edit) => {
    edit(task);
    await app.whenStable();
    return element.querySelector("p");
  };
}

const loop = (list) => `<p>@for (step of ${list}; track step.id) {<b>{{ step.id }}</b>}</p>`;

const YEARS = {
  shown: (p) => p.textContent,
  edits: [(task) => (task.due = new Date(2021, 5)), (task) => task.due.setFullYear(2022)],
  expected: ["2020", "2021", "2022"],
};
const STYLES = {
  shown: (p) => p.style.cssText,
  edits: [(task) => (task.style = { color: "red" }), (task) => (task.style.color = "blue")],
  expected: ["display: none;", "color: red;", "color: blue;"],
};
const CLASSES = {
  shown: (p) => p.className,
  edits: [(task) => (task.classes = { done: true }), (task) => (task.classes.done = false)],
  expected: ["late", "done", ""],
};
const SIZES = {
  shown: (p) => p.textContent,
  edits: [(task) => (task.font = { size: 11 }), (task) => task.font.size++],
  expected: ["10px", "11px", "12px"],
};
const STEPS = {
  shown: (p) => p.textContent,
  edits: [(task) => task.steps.reverse(), (task) => task.steps.push({ id: 3 })],
  expected: ["12", "21", "213"],
};

async function shownAfterEach(template, { shown, edits }) {
  const afterEdit = await render(template);
  const seen = [];
  for (const edit of [() => {}, ...edits]) seen.push(shown(await afterEdit(edit)));
  return seen;
}

describe.for([
  ["a pure pipe", (due) => `<p>{{ ${due} | date: "y" }}</p>`, "task.due", YEARS],
  ["[style]", (style) => `<p [style]="${style}"></p>`, "task.style", STYLES],
  ["[ngStyle]", (style) => `<p [ngStyle]="${style}"></p>`, "task.style", STYLES],
  ["[class]", (classes) => `<p [class]="${classes}"></p>`, "task.classes", CLASSES],
  ["[ngClass]", (classes) => `<p [ngClass]="${classes}"></p>`, "task.classes", CLASSES],
  ["the input of an OnPush component", (font) => `<p><font-size [font]="${font}" /></p>`, "task.font", SIZES],
])("%s", ([, template, reference, steps]) => {
  test("goes stale on a reference", async () => {
    const [first, second] = await shownAfterEach(template(reference), steps);
    expect([first, second]).toEqual([steps.expected[0], steps.expected[0]]);
  });

  test("follows its snapshot", async () => {
    expect(await shownAfterEach(template(`snapshot(${reference})`), steps)).toEqual(steps.expected);
  });
});

test.for(["steps", "computedSteps()"])("@for over %s follows the list only from Angular 21 on", async (list) => {
  const expected = Number(VERSION.major) >= 21 ? STEPS.expected : ["12", "12", "12"];
  expect(await shownAfterEach(loop(list), STEPS)).toEqual(expected);
});

test.for(["snapshot(steps)", "computedSnapshot()"])("@for over %s follows the list", async (list) => {
  expect(await shownAfterEach(loop(list), STEPS)).toEqual(STEPS.expected);
});

test.for([
  ["tags", "a"],
  ["snapshot(tags)", "ab"],
])("after an addition to a Set in a field, @for over %s shows %j", async ([set, expected]) => {
  const afterEdit = await render(`<p>@for (tag of ${set}; track tag) {<b>{{ tag }}</b>}</p>`);
  await afterEdit(() => {});
  expect((await afterEdit((task) => task.tags.add("b"))).textContent).toBe(expected);
});

test("a value that may be null is taken from the snapshot of what holds it", async () => {
  const edits = [(task) => (task.due = null), ...YEARS.edits];
  const shown = await shownAfterEach(`<p>{{ snapshot(task).due | date: "y" }}</p>`, { ...YEARS, edits });
  expect(shown).toEqual(["2020", "", "2021", "2022"]);
});

test("@for follows the slice of a field, whose rows can be edited", async () => {
  const template = `<p>@for (step of steps.slice(); track step) {<b (click)="step.id = 9">{{ step.id }}</b>}</p>`;
  const afterEdit = await render(template);
  const p = await afterEdit((task) => task.steps.reverse());
  p.querySelector("b").click();
  await afterEdit((task) => expect(task.steps).toEqual([{ id: 9 }, { id: 1 }]));
  expect(p.textContent).toBe("91");
});
