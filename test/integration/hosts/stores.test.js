import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Conf from "conf";
import { buildSync } from "esbuild";
import { List } from "immutable";
import { get, readonly, writable } from "svelte/store";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { batch, dispose, Property, reference, wrap } from "writeback";
import * as Y from "yjs";
import { createStore } from "zustand/vanilla";
import { runRecipe } from "./recipe.js";

function createConf(defaults) {
  const cwd = mkdtempSync(join(tmpdir(), "writeback-conf-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  return { cwd, conf: new Conf({ cwd, defaults }) };
}

test("dates in JSON storage are edited as dates, and the others keep their text", async () => {
  const { conf } = createConf({
    tasks: [
      { title: "Write", due: "2024-02-20" },
      { title: "Test", due: "2024-01-01" },
    ],
  });
  const { tasks } = await runRecipe("../codecs", "Dates in JSON storage", { conf });
  tasks.sort((a, b) => a.due - b.due);
  tasks.push({ title: "Ship", due: "2031-01-01" }, { title: "Rest", due: null });
  const stored = JSON.parse(readFileSync(conf.path, "utf8")).tasks.map(({ due }) => due);
  expect(stored).toEqual(["2024-01-01", "2030-02-20T00:00:00.000Z", "2031-01-01T00:00:00.000Z", null]);
});

test("an Immutable.js List gets Records, and shares every row that was not edited", async () => {
  const { store, state, Todo } = await runRecipe("stores", "Immutable.js");
  const before = store.todos;
  expect(before.equals(List([Todo({ title: "Write", done: true }), Todo({ title: "Test" })]))).toBe(true);
  state.todos.unshift({ title: "Plan" });
  state.todos.reverse();
  state.todos[1].done = false;
  expect(store.todos.equals(List(["Test", "Write", "Plan"].map((title) => Todo({ title }))))).toBe(true);
  expect(store.todos.get(0)).toBe(before.get(1));
  expect(before.get(0).done).toBe(true);
});

test("an edit to what conf.get gives reaches the file, also under a dotted key", async () => {
  const { conf } = createConf({ prefs: { theme: "light", recent: [] }, other: 1 });
  const { settings } = await runRecipe("stores", "conf, by key", { conf });
  const prefs = settings.get("prefs");
  conf.set("prefs.theme", "dark");
  batch(() => {
    settings.get("prefs.recent").push("a");
    prefs.recent.push("b");
  });
  const stored = JSON.parse(readFileSync(conf.path, "utf8"));
  expect(stored).toEqual({ prefs: { theme: "dark", recent: ["notes.txt", "a", "b"] }, other: 1 });
});

describe("a Svelte store", () => {
  const state = (store) => ({ get: () => get(store), set: (_, next) => store.set(next) });

  test.for([
    ["its subscribe, if it is the host", (store) => [store, store.subscribe]],
    ["its subscribe, for another host", (store) => [{}, store.subscribe]],
    ["a function, if it is read-only", (store) => [{}, (changed) => readonly(store).subscribe(changed)]],
  ])("notifies through %s", ([, hostAndNotify]) => {
    const life = [];
    const store = writable({ n: 0 }, () => (life.push("start"), () => life.push("stop")));
    const [host, notify] = hostAndNotify(store);
    const w = wrap(host, { properties: { state: state(store) }, notify });
    const seen = [];
    Property.bound(() => w.state.n).subscribe((n) => seen.push(n));
    w.state.n = 1;
    store.set({ n: 2 });
    dispose(w);
    expect({ seen, life }).toEqual({ seen: [0, 1, 2], life: ["start", "stop"] });
  });

  test("notifies through its subscribe in a minified build", () => {
    const stdin = { contents: 'export { writable } from "svelte/store"', resolveDir: import.meta.dirname };
    const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, globalName: "built", write: false });
    const store = new Function(`${outputFiles[0].text} return built;`)().writable({ n: 0 });
    const w = wrap({}, { properties: { state: state(store) }, notify: store.subscribe });
    expect(w.state.n).toBe(0);
    store.set({ n: 1 });
    expect(w.state.n).toBe(1);
  });
});

describe("conf", () => {
  async function setUp() {
    const { conf, cwd } = createConf({ window: { width: 800, height: 600 }, recent: [] });
    const recipe = { conf, cwd, ...(await runRecipe("stores", "conf", { conf })) };
    expect(conf.store).toEqual({ window: { width: 1024, height: 600 }, recent: ["notes.txt"] });
    conf.clear();
    const writes = vi.fn();
    recipe.conf.events.addEventListener("change", writes);
    return { ...recipe, writes, onDisk: () => JSON.parse(readFileSync(recipe.conf.path, "utf8")) };
  }

  test("a nested edit is lost without a wrapper, and reaches the file with one", async () => {
    const { conf, settings, onDisk, writes } = await setUp();
    conf.store.window.height = 1;
    settings.window.width = 640;
    expect(onDisk().window).toEqual({ width: 640, height: 600 });
    expect(writes).toHaveBeenCalledTimes(1);
  });

  test("a batch writes the file once", async () => {
    const { settings, onDisk, writes } = await setUp();
    batch(() => {
      settings.recent.push("b", "a");
      settings.recent.sort();
      delete settings.window.height;
    });
    expect(onDisk()).toEqual({ window: { width: 800 }, recent: ["a", "b"] });
    expect(writes).toHaveBeenCalledTimes(1);
  });

  test("a held reference keeps what another instance wrote to the file", async () => {
    const { cwd, settings, onDisk } = await setUp();
    const { window } = settings;
    new Conf({ cwd }).set("window.height", 5);
    window.width = 7;
    expect(onDisk().window).toEqual({ width: 7, height: 5 });
  });

  test("a schema's error reaches the edit, and nothing changes", async () => {
    const { cwd, onDisk } = await setUp();
    const schema = { window: { type: "object", properties: { width: { type: "number", minimum: 100 } } } };
    const { window } = wrap(new Conf({ cwd, schema })).store;
    expect(() => (window.width = 1)).toThrow(/schema violation/);
    expect([window.width, onDisk().window.width]).toEqual([800, 800]);
  });

  test("with notify, a binding follows conf.set", async () => {
    const { conf } = await setUp();
    const { store } = wrap(conf, { notify: (changed) => conf.onDidAnyChange(changed) });
    const widths = [];
    Property.bound(() => store.window.width).subscribe((width) => widths.push(width));
    conf.set("window.width", 300);
    expect(widths).toEqual([800, 300]);
  });
});

describe("zustand", () => {
  test("an edit copies its path, shares the rest and leaves the old state alone", async () => {
    const { store } = await runRecipe("stores", "zustand");
    const before = store.getInitialState();
    const after = store.getState();
    expect(after.todos).toEqual([{ done: true }, { done: false }]);
    expect(after.todos[1]).toBe(before.todos[1]);
    expect(after.user).toBe(before.user);
    expect(before.todos[0].done).toBe(false);
  });

  test("reordering a list keeps the identity of its elements, and notifies once", async () => {
    const { store, state } = await runRecipe("stores", "zustand");
    const [first, second] = store.getState().todos;
    const listener = vi.fn();
    store.subscribe(listener);
    state.todos.reverse();
    state.user.name = "Ada";
    expect(store.getState().todos[0]).toBe(second);
    expect(store.getState().todos[1]).toBe(first);
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test("a deleted key leaves the store", async () => {
    const { store, state } = await runRecipe("stores", "zustand");
    delete state.user;
    expect(Object.keys(store.getState())).toEqual(["todos"]);
  });

  test("actions survive an edit, and what they set reaches held references", async () => {
    const { store, state } = await runRecipe("stores", "zustand");
    const rename = (name) => store.setState({ user: { name } });
    store.setState({ rename });
    const { user } = state;
    state.todos.pop();
    state.rename("Grace");
    expect(store.getState().rename).toBe(rename);
    expect([user.name, store.getState().user.name]).toEqual(["Grace", "Grace"]);
  });

  test("an edit from an earlier listener keeps the change that it heard of", () => {
    const store = createStore(() => ({ name: "a", renamed: false }));
    store.subscribe(() => (state.renamed = true));
    const state = reference({ get: store.getState, set: (s) => store.setState(s, true), notify: store.subscribe });
    store.setState({ name: "b" });
    expect(store.getState()).toEqual({ name: "b", renamed: true });
  });
});

describe("Yjs", () => {
  const boxIn = (doc) => doc.getMap("shapes").get("box");

  test("an edit in place never reaches the second document", async () => {
    const { mine, theirs } = await runRecipe("stores", "Yjs");
    boxIn(mine).tags.push("lost");
    expect(boxIn(theirs).tags).toEqual([]);
  });

  test("each edit, and each batch, reaches the second document as one update", async () => {
    const { box, theirs } = await runRecipe("stores", "Yjs");
    const updates = vi.fn();
    theirs.on("update", updates);
    box.tags.push("a");
    batch(() => Object.assign(box.position, { x: 1, y: 2 }));
    expect(boxIn(theirs)).toEqual({ position: { x: 1, y: 2 }, tags: ["a"] });
    expect(updates).toHaveBeenCalledTimes(2);
  });

  test("the second document's edit reaches a binding until the reference is disposed of", async () => {
    const { box, mine, theirs } = await runRecipe("stores", "Yjs");
    theirs.on("update", (update) => Y.applyUpdate(mine, update));
    const seen = [];
    Property.bound(() => box.position.y).subscribe((y) => seen.push(y));
    theirs.getMap("shapes").set("box", { position: { x: 0, y: 5 }, tags: [] });
    dispose(box);
    theirs.getMap("shapes").set("box", { position: { x: 0, y: 6 }, tags: [] });
    expect(seen).toEqual([0, 5]);
  });

  test("undo restores the earlier value", async () => {
    const { box, shapes, theirs } = await runRecipe("stores", "Yjs");
    const history = new Y.UndoManager(shapes);
    box.position.x = 99;
    history.undo();
    expect([box.position.x, boxIn(theirs).position.x]).toEqual([10, 10]);
  });

  test("an edit inside a transaction keeps what the transaction has set", async () => {
    const { box, mine, shapes, theirs } = await runRecipe("stores", "Yjs");
    const { position } = box;
    mine.transact(() => {
      shapes.set("box", { position: { x: 3, y: 0 }, tags: ["set"] });
      position.y = 4;
    });
    expect(boxIn(theirs)).toEqual({ position: { x: 3, y: 4 }, tags: ["set"] });
  });
});
