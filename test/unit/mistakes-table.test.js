// Ordinary mistakes with every export. Each gets an error with the user's line in its stack, or else one warning.
import { describe, expect, test } from "vitest";
import * as writeback from "writeback";
import { useReference } from "writeback/react";
import { remote, settled } from "writeback/remote";
import { arbitraryEdits, arbitraryValue, checkHost, classify, compareSemantics } from "writeback/testing";
import { warningsOf } from "./hosts.js";

const { applyChanges, batch, bind, bindable, connectEngine, defineObject, defineValueType } = writeback;
const { describeReference, dispose, endPropertyUpdateGroup, invalidate, metaObject, Property, reference } = writeback;
const { restore, scope, sequenceOf, snapshot, statement, subscribe, types, unwrap, update, wrap } = writeback;

const [TYPE, UNKNOWN, STALE] = ["TYPE_MISMATCH", "UNKNOWN_PROPERTY", "STALE_REFERENCE"];
const [READ_ONLY, NO_LOCATION, LIMIT, WARNS] = ["READ_ONLY", "NO_LOCATION", "LIMIT", "a warning"];

class Label {
  #font = { size: 12 };
  get font() {
    return structuredClone(this.#font);
  }
  set font(font) {
    this.#font = font;
  }
  get area() {
    return { w: 1 };
  }
}

const Item = defineObject({
  name: "Item",
  properties: { x: 0, font: types.font, twice: { computed: (self) => self.x * 2 } },
});
const label = () => wrap(new Label());
const withFont = (font) => wrap(new Label(), { properties: { font } });
const store = () => ({ get: async () => ({ font: { size: 1 } }), async set() {} });
const objectWith = (x) => new (defineObject({ name: "Item", properties: { x } }))();
const typed = (type) => objectWith({ type });
const structWith = (a) => defineValueType({ name: "M", fields: { a } });

function disposed(target) {
  dispose(target);
  return target;
}

/** The font of `owner`, held from before `change`. */
function afterwards(owner, change) {
  const { font } = owner;
  change(owner);
  return font;
}

/** By topic: the code, a telling part of the message, and the mistake. */
const mistakes = {
  "wrap and its wrappers": [
    [TYPE, "Make or load", () => wrap(null)],
    [TYPE, "object that holds it", () => wrap("font")],
    [WARNS, "Pass new Label()", () => wrap(Label)],
    [TYPE, "writes back already", () => wrap(label().font)],
    [TYPE, "Call it as wrap(", () => wrap(new Label(), "copy")],
    [UNKNOWN, 'mean "semantics"', () => wrap(new Label(), { semantic: "copy" })],
    [TYPE, '"statement" or "copy"', () => wrap(new Label(), { semantics: "value" })],
    [UNKNOWN, "under `properties`", () => wrap(new Label(), { type: types.font })],
    [TYPE, "settings by name", () => wrap(new Label(), { properties: ["font"] })],
    [TYPE, "Import `types`", () => withFont({ type: "font" })],
    [TYPE, "types.real", () => wrap(new Label(), { properties: { size: { type: Number } } })],
    [TYPE, "call it", () => withFont({ type: types.enumeration })],
    [UNKNOWN, 'mean "get"', () => withFont({ getter() {} })],
    [UNKNOWN, "The options are", () => withFont({ readOnly: true })],
    [TYPE, "Label.font.get", () => withFont({ get: "getFont" })],
    [TYPE, "no signal or event", () => withFont({ notify: "fontChnged" }).font.size],
    [TYPE, "no signal or event", () => wrap(new Label(), { notify: "change" }).font.size],
    [WARNS, "set(host, value)", () => wrap({}, { properties: { box: { set: (box) => box } } })],
    [WARNS, "remote()", () => wrap({}, { properties: { a: { get: async () => 1, set() {} } } }).a],
    [UNKNOWN, 'mean "font"', () => (label().fnot = {})],
    [UNKNOWN, 'mean "pixelSize"', () => (withFont({ type: types.font }).font.pixelsize = 3)],
    [READ_ONLY, "no setter", () => (label().area.w = 3)],
    [STALE, "Wrap its host again", () => (disposed(label()).font = {})],
    [STALE, "Read it again", () => (afterwards(label(), (w) => (w.font = null)).size = 1)],
    [READ_ONLY, "detach()", () => Object.freeze(label().font)],
    [NO_LOCATION, "statement()", () => (wrap(new Label(), { semantics: "statement" }).font.size = 1)],
    [READ_ONLY, "`reset`", () => delete label().font],
    [TYPE, "detach()", () => unwrap(label().font)],
    [TYPE, "what wrap() gives", () => invalidate(new Label())],
    [UNKNOWN, 'mean "font"', () => invalidate(label(), "fnot")],
    [TYPE, 'invalidate(wrapper, "font")', () => invalidate("font", label())],
    [TYPE, "end a subscription", () => dispose(new Property(1))],
    [TYPE, "not a wrapper", () => describeReference(label())],
  ],
  "reference and remote": [
    [
      TYPE,
      "reference({ get",
      () =>
        reference(
          () => ({}),
          () => {},
        ),
    ],
    [TYPE, "reference({ get", () => reference(new Label(), "font")],
    [TYPE, "with wrap()", () => reference({ get: () => 1, set() {} })],
    [TYPE, "remote()", () => (reference({ get: async () => ({ x: 1 }), set() {} }).x = 2)],
    [TYPE, "return the value", () => reference({ get: () => {}, set() {} })],
    [READ_ONLY, "Declare `set`", () => (reference({ get: () => ({ x: 1 }) }).x = 2)],
    [UNKNOWN, 'mean "set"', () => reference({ get: () => ({ x: 1 }), setter() {} })],
    [TYPE, "await remote({", () => remote(new Label())],
    [TYPE, "not a promise", () => remote({ get: Promise.resolve({}), set() {} })],
    [TYPE, "`default`", () => remote({ get: async () => undefined, set() {} })],
    [TYPE, "parse it", () => remote({ get: async () => '{"a":1}', set() {} })],
    [UNKNOWN, 'mean "default"', () => remote({ get: async () => ({}), set() {}, defaults: {} })],
    [WARNS, "await remote", () => (remote(store()).x = 2)],
    [TYPE, "Await", () => settled(remote(store()))],
    [TYPE, "need no waiting", () => settled(label().font)],
    [TYPE, "Await", () => subscribe(remote(store()), () => {})],
    [STALE, "remote() again", async () => (disposed(await remote(store())).font.size = 3)],
  ],
  "update and batches": [
    [TYPE, "wrap(host).font", () => update(new Label().font, () => {})],
    [TYPE, "use batch()", () => update(label(), () => {})],
    [TYPE, "not a function", () => update(() => {}, label().font)],
    [TYPE, "edits its argument", () => update(label().font, { size: 3 })],
    [TYPE, "batch(() =>", () => batch(label(), () => {})],
    [
      WARNS,
      "first await",
      () =>
        batch(async () => {
          await Promise.resolve();
        }),
    ],
    [LIMIT, "beginPropertyUpdateGroup()", () => endPropertyUpdateGroup()],
    [TYPE, "statement(() =>", () => statement("x")],
  ],
  types: [
    [TYPE, "takes names", () => types.enumeration()],
    [TYPE, 'mean "right"', () => (typed(types.enumeration("left", "right")).x = "rihgt")],
    [TYPE, "join them", () => (typed(types.flags("A", "B")).x = "A,B")],
    [TYPE, "Give a number", () => (typed(types.int).x = "12px")],
    [TYPE, "true or false", () => (typed(types.bool).x = "yes")],
    [TYPE, "#rrggbb", () => (typed(types.color).x = "red")],
    [TYPE, "ISO text", () => (typed(types.date).x = "tomorrow")],
    [TYPE, "some of x, y", () => (typed(types.point).x = [1, 2])],
    [TYPE, "Await", () => (typed(types.int).x = Promise.resolve(1))],
    [TYPE, "{ name, fields }", () => defineValueType("M", { top: 0 })],
    [TYPE, "needs a name", () => defineValueType({ fields: { top: 0 } })],
    [TYPE, '"fields" or "class"', () => defineValueType({ name: "M" })],
    [WARNS, "fields: { name: type }", () => defineValueType({ name: "M", fields: ["top"] })],
    [TYPE, "not a list. For a list use sequenceOf()", () => structWith([])],
    [UNKNOWN, "For a struct", () => structWith({ x: 0 })],
    [TYPE, "types.variant", () => structWith(null)],
    [TYPE, "spelling", () => structWith(types.nubmer)],
    [UNKNOWN, 'mean "default"', () => structWith({ type: types.int, defualt: 1 })],
    [TYPE, "{ type: types.int, default: 1 }", () => structWith({ default: 1 })],
    [TYPE, "class itself", () => defineValueType({ name: "M", class: new Label() })],
    [TYPE, "types.string", () => sequenceOf(String)],
    [TYPE, "defineValueType", () => sequenceOf({ id: types.int })],
    [TYPE, "sequenceOf(type, { key })", () => sequenceOf(types.point, "x")],
    [TYPE, "fields are x, y", () => sequenceOf(types.point, { key: "id" })],
    [TYPE, "sequenceOf()", () => typed([types.int])],
    [TYPE, "Give an array", () => (typed(sequenceOf(types.int)).x = 5)],
  ],
  defineObject: [
    [TYPE, "{ name, properties }", () => defineObject("Item", { x: 0 })],
    [UNKNOWN, "The options are", () => defineObject({ name: "I", props: { x: 0 } })],
    [WARNS, "properties: { name: type }", () => defineObject({ name: "I", properties: ["x"] })],
    [WARNS, "{ default:", () => objectWith([])],
    [UNKNOWN, "{ default:", () => objectWith({ a: 1 })],
    [UNKNOWN, 'mean "readOnly"', () => objectWith({ readonly: true })],
    [TYPE, '"validate"', () => objectWith({ set() {} })],
    [TYPE, "wrap() its objects", () => defineObject({ name: "I", extends: Label })],
    [UNKNOWN, 'mean "x"', () => new Item({ xx: 1 })],
    [TYPE, "new Item({", () => new Item(5)],
    [READ_ONLY, "no first value", () => new Item({ twice: 1 })],
    [TYPE, "new I({ x:", () => new (defineObject({ name: "I", properties: { x: { required: true } } }))()],
    [READ_ONLY, "Connect to it", () => (new Item().xChanged = () => {})],
    [STALE, "Make a new object", () => (afterwards(new Item(), (item) => item.destroy()).bold = true)],
    [TYPE, '"validate" returns it', () => (objectWith({ default: 1, validate() {} }).x = 2)],
    [TYPE, "scope(item, parent)", () => scope(null)],
    [TYPE, "what wrap() gives", () => metaObject(new Label())],
    [TYPE, "write(object, value)", () => metaObject(Item).property("x").write(5)],
  ],
  "Property, bind and bindable": [
    [UNKNOWN, "{ type:", () => new Property(1, types.int)],
    [TYPE, "{ name, type }", () => new Property(1, "count")],
    [TYPE, "Property.bound(() =>", () => Property.bound(new Property(1))],
    [TYPE, "setBinding(() =>", () => new Property(1).setBinding(2)],
    [TYPE, "Property.subscribe", () => new Property(1).subscribe()],
    [WARNS, "Assign .value instead", () => (new Property(1).vaule = 2)],
    [WARNS, "Assign .value.x", () => (new Property({ x: 1 }).x = 2)],
    [READ_ONLY, "setBinding(fn)", () => (new Property(1).binding = () => 2)],
    [TYPE, "instance of Label. For a host", () => bind(new Label(), "font", () => 1)],
    [TYPE, 'bind(target, "name",', () => bind(label(), () => 1, "font")],
    [UNKNOWN, 'mean "font"', () => bind(label(), "fnot", () => 1)],
    [UNKNOWN, 'bind(target.font, "size", fn)', () => bind(label(), "font.size", () => 1)],
    [TYPE, "setBinding(fn)", () => bind(new Property(1), () => 2)],
    [READ_ONLY, "computed from", () => bind(new Item(), "twice", () => 1)],
    [TYPE, "the class Item", () => bind(Item, "x", () => 1)],
    [WARNS, "writes a promise", () => bind(label().font, "size", async () => 1)],
    [UNKNOWN, "needs the name", () => bindable(new Item())],
    [TYPE, "not a reference", () => bindable(new Item().font, "bold")],
  ],
  "observing and restoring": [
    [TYPE, "subscribe(target,", () => subscribe(() => {}, label())],
    [TYPE, "subscribe(target,", () => subscribe(label(), "font", () => {})],
    [TYPE, "object that holds it", () => subscribe(label().font.size, () => {})],
    [TYPE, "snapshot", () => subscribe(snapshot(label()), () => {})],
    [TYPE, "what wrap() gives", () => snapshot(new Label())],
    [TYPE, "snapshot", () => restore(snapshot(label()), label())],
    [TYPE, "parse it", () => restore(label(), '{"font":{}}')],
    [UNKNOWN, 'mean "font"', () => restore(label(), { fnot: {} })],
    [TYPE, "Await", () => restore(label().font, Promise.resolve({}))],
    [TYPE, "restore(target, saved)", () => restore(new Property(1))],
    [TYPE, "[{ op:", () => applyChanges(label(), { op: "replace", path: ["font"], value: {} })],
    [TYPE, "list of keys", () => applyChanges(label(), [{ op: "replace", path: "/font/size", value: 1 }])],
    [TYPE, '"replace"', () => applyChanges(label(), [{ op: "update", path: ["font", "size"], value: 1 }])],
    [TYPE, '"writeback/preact"', () => connectEngine("preact")],
    [TYPE, "object that holds it", () => useReference(null)],
    [TYPE, "what wrap() gives", () => useReference(new Label())],
  ],
  "the test kit": [
    [TYPE, "create: () => new Label()", () => checkHost(new Label())],
    [TYPE, "() => new Label()", () => checkHost({ create: Label })],
    [
      TYPE,
      "return the host",
      () =>
        checkHost({
          create: () => {
            new Label();
          },
        }),
    ],
    [UNKNOWN, 'mean "runs"', () => checkHost({ create: () => new Label(), run: 5 })],
    [UNKNOWN, 'mean "font"', () => checkHost({ create: () => new Label(), properties: ["fnot"] })],
    [TYPE, "{ options: { properties } }", () => checkHost({ create: () => new Label(), properties: { font: {} } })],
    [WARNS, "Pass new Label()", () => classify(Label)],
    [WARNS, "Await", () => classify(Promise.resolve(new Label()))],
    [TYPE, "() => new Label()", () => compareSemantics(Label, () => {})],
    [TYPE, "after `create`", () => compareSemantics(() => new Label())],
    [TYPE, "Import `types`", () => arbitraryValue("int")],
    [UNKNOWN, 'mean "maxLength"', () => arbitraryEdits(types.point, { max: 3 })],
  ],
};

/** Awaits the mistake in a frame of this name, so that it shows in the stack of a rejection too. */
async function usersLine(mistake) {
  await mistake();
}

describe.for(Object.entries(mistakes))("%s", ([, rows]) => {
  test.for(rows)("%s, with %j", async ([code, part, mistake]) => {
    if (code === WARNS) {
      const warnings = await warningsOf(mistake);
      expect(warnings.split("\n")).toEqual([expect.stringContaining(part)]);
      return;
    }
    const error = await usersLine(mistake).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(writeback.WritebackError);
    expect(error.code).toBe(code);
    expect(error.message).toContain(part);
    expect(error.stack).toContain("usersLine");
  });
});

test.for([
  ["a field of the user's on a Property", () => (new Property({ x: 1 }).label = "size")],
  [
    "a class with static properties",
    () =>
      wrap(
        class {
          static font = {};
        },
      ),
  ],
  ["a batch that returns a promise", () => batch(() => Promise.resolve())],
  ["React's note on the promise of a remote", () => (remote(store()).status = "pending")],
  ["a bare type as the settings of a property", () => withFont(types.font)],
])("%s is no mistake", async ([, run]) => {
  expect(await warningsOf(run)).toBe("");
});
