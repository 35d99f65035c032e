import { describe, expect, test } from "vitest";
import { defineValueType, wrap } from "writeback";
import { builds } from "./compilers.js";

const SOURCES = {
  Playlist: `class Playlist {
    name = "mix";
    #songs = [];
    add(song) { this.#songs.push(song); }
    songs() { return [...this.#songs]; }
    clone() { const copy = new Playlist(); copy.name = this.name; copy.#songs = [...this.#songs]; return copy; }
  }`,
  Counter: `class Named { name = ""; }
  class Counter extends Named { #count = 0; constructor(step) { super(); this.step = step; } add() { this.#count++; } }`,
  Todo: `const DEFAULTS = { done: false, tags: null };
  function show(todo, format) { return format(todo.title); }
  class Row { constructor(title) { this.title = title; } describe(format) { return show(this, format); } }
  class Todo extends Row {
    priority = 0;
    constructor(title, options) { super(title); Object.assign(this, DEFAULTS, options); }
    get isOpen() { return !this.done; }
    finish() { this.done = true; return this.describe(String); }
    reset() { Object.assign(this, DEFAULTS); }
    describe(format) { return super.describe(format) + show(this, format); }
  }`,
  ...subclassSources("Array", "push(item)"),
  ...subclassSources("Set", "add(item)"),
  ...subclassSources("Map", "set(item, item)"),
};

function subclassSources(builtIn, insertion) {
  const source = (prefix, field) => `class ${prefix}${builtIn} extends ${builtIn} {
    ${field} = 0;
    put(item) { this.${field}++; this.${insertion}; }
    puts() { return this.${field}; }
  }`;
  return { [`Open${builtIn}`]: source("Open", "count"), [`Private${builtIn}`]: source("Private", "#count") };
}

function hostOf(value, give = (held) => held) {
  return {
    held: value,
    sets: 0,
    get value() {
      return give(this.held);
    },
    set value(next) {
      this.held = next;
      this.sets++;
    },
  };
}

describe.for(builds)("a class that was built by %s", ([, build]) => {
  const load = (name) => build(SOURCES[name], name);

  test("writes back what a method does to its private state, and is copied by its own clone() once declared", () => {
    const Playlist = load("Playlist");
    const copying = hostOf(new Playlist(), (list) => list.clone());
    wrap(copying).value.add("a");
    expect([wrap(copying).value.songs(), copying.sets]).toEqual([["a"], 1]);

    defineValueType({ name: "Playlist", class: Playlist });
    const sharing = hostOf(copying.held);
    wrap(sharing).value.name = "road";
    wrap(sharing).value.add("b");
    expect([sharing.held.name, sharing.held.songs(), copying.held.songs()]).toEqual(["road", ["a", "b"], ["a"]]);
  });

  test("is a host if it is shared and has private state, and cannot be declared without a clone", () => {
    const Counter = load("Counter");
    const host = hostOf(new Counter(1));
    wrap(host).value.step = 2;
    expect([host.held.step, host.sets]).toEqual([2, 0]);
    expect(() => defineValueType({ name: "Counter", class: Counter })).toThrow("`clone`");
  });

  test("reaches the setter if it has only plain fields", () => {
    const host = hostOf([new (load("Todo"))("a")]);
    const [todo] = wrap(host).value;
    todo.priority = 1;
    expect([todo.describe(String), todo.finish(), host.sets]).toEqual(["aa", "aa", 2]);
  });

  test.for(["Array", "Set", "Map"])("extends %s, and is copied on write unless it has private state", (builtIn) => {
    for (const prefix of ["Open", "Private"]) {
      const first = new (load(prefix + builtIn))();
      const host = hostOf(first);
      wrap(host).value.put("a");
      expect([[...host.held.values()], wrap(host).value.puts(), host.sets]).toEqual([["a"], 1, 1]);
      expect(host.held === first).toBe(prefix === "Private");
    }
  });
});
