import { Property } from "writeback";
import { createHistory } from "writeback/history";
import { byId, element, radioButtons, show } from "./dom.js";
import { Theme } from "./settings.js";

/** Binds a control both ways to the member `key` of what `owner` returns. */
function link(control, owner, key) {
  const isCheckbox = control.type === "checkbox";
  const name = isCheckbox ? "checked" : "value";
  control.addEventListener("input", () => (owner()[key] = control[name]));
  // A row's bindings may run once more after its task has gone.
  return show(control, name, () => (isCheckbox ? Boolean : String)(owner()?.[key]));
}

/** Returns a property that says why the text in the box was refused, and is empty if it was not. */
function linkAge(settings) {
  const refusal = new Property("");
  const input = byId("age");
  input.addEventListener("input", () => {
    try {
      settings.age = input.value;
      refusal.value = "";
    } catch (error) {
      refusal.value = error instanceof RangeError ? error.message : "Age must be a number.";
    }
  });
  settings.ageChanged.connect(() => (refusal.value = ""));
  show(input, "value", () => String(settings.age));
  show(input, "ariaInvalid", () => String(refusal.value !== ""));
  return refusal;
}

function linkTheme(settings) {
  for (const button of radioButtons(byId("theme"), Theme.keys)) {
    button.addEventListener("input", () => (settings.theme = button.value));
    show(button, "checked", () => settings.theme === button.value);
  }
  show(document.documentElement, "className", () => settings.theme);
}

function taskRow(settings, index) {
  const task = () => settings.tasks[index];
  const done = element("input", { type: "checkbox", ariaLabel: `Task ${index + 1} done` });
  const title = element("input", { type: "text", ariaLabel: `Task ${index + 1} title` });
  const remove = element("button", { type: "button", ariaLabel: `Remove task ${index + 1}` }, "×");
  remove.addEventListener("click", () => {
    settings.tasks.splice(index, 1);
    if (!remove.isConnected) byId("add").focus();
  });
  const row = element("li", {}, done, title, remove);
  const bindings = [link(done, task, "done"), link(title, task, "title")];
  byId("tasks").append(row);
  return () => {
    for (const unbind of bindings) unbind();
    row.remove();
  };
}

// A row stands for a position, so typing never rebuilds it and never loses the focus.
function linkTasks(settings) {
  const removers = [];
  Property.bound(() => settings.tasks.length).subscribe((length) => {
    while (removers.length > length) removers.pop()();
    while (removers.length < length) removers.push(taskRow(settings, removers.length));
  });
  byId("add").addEventListener("click", () => {
    settings.tasks.push({});
    byId("tasks").lastChild.querySelector("[type=text]").focus();
  });
}

function linkFont(settings) {
  const { font } = settings;
  for (const key of ["family", "bold", "italic"]) link(byId(key), () => font, key);
  link(byId("size"), () => font, "pixelSize");
  show(byId("pixels"), "textContent", () => `${font.pixelSize} px`);

  const preview = byId("preview");
  show(preview, "textContent", () => `Hello, ${settings.name}`);
  show(preview.style, "fontFamily", () => font.family);
  show(preview.style, "fontSize", () => `${font.pixelSize}px`);
  show(preview.style, "fontWeight", () => (font.bold ? "bold" : "normal"));
  show(preview.style, "fontStyle", () => (font.italic ? "italic" : "normal"));
}

/** With `disabled`, a button would drop the keyboard's focus as soon as it was pressed. */
function linkButton(id, isEnabled, act) {
  show(byId(id), "ariaDisabled", () => String(!isEnabled()));
  byId(id).addEventListener("click", () => isEnabled() && act());
}

function linkHistory(settings, ageRefusal) {
  const history = createHistory(settings, { groupWithin: 500 });
  linkButton("undo", () => history.canUndo, history.undo);
  linkButton("redo", () => history.canRedo, history.redo);
  const canCancel = () => settings.modified || ageRefusal.value !== "";
  linkButton("cancel", canCancel, () => {
    settings.cancel();
    // A refused age never reached the object, so no binding takes it out of the box.
    byId("age").value = settings.age;
    ageRefusal.value = "";
  });
}

/** Binds the form to `settings`. */
export function startForm(settings) {
  link(byId("name"), () => settings, "name");
  const ageRefusal = linkAge(settings);
  linkTheme(settings);
  linkTasks(settings);
  linkFont(settings);
  linkHistory(settings, ageRefusal);

  const unnamed = () => settings.name.trim() === "";
  const canSubmit = () => settings.canSave && ageRefusal.value === "";
  show(byId("name"), "ariaInvalid", () => String(unnamed()));
  show(byId("problem"), "textContent", () => (unnamed() ? "A name is needed." : ageRefusal.value));
  show(byId("status"), "textContent", () => (settings.modified ? "Unsaved changes" : "Nothing to save"));
  // Enter in a box clicks Save too.
  linkButton("save", canSubmit, () => settings.save());
  byId("settings").addEventListener("submit", (event) => event.preventDefault());
}
