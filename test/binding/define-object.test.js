import { inspect } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { batch, bind, defineObject, metaObject, Property, sequenceOf, types, unwrap, wrap } from "writeback";
import { expectCode, font, wrapped } from "../unit/support.js";

const Item = defineObject({
  name: "Item",
  properties: {
    id: { type: types.int, constant: true, final: true },
    width: { type: types.real, default: 10, reset: true, revision: 2 },
    age: { type: types.int, validate: (age) => (age < 0 ? undefined : Math.min(age, 150)) },
  },
  signals: ["clicked"],
});

const Label = defineObject({
  name: "Label",
  extends: Item,
  properties: {
    text: { type: types.string, required: true, user: true },
    font: { type: types.font },
    tags: { type: sequenceOf(types.string) },
    buddy: { type: Item },
    length: { type: types.int, computed: (self) => self.text.length },
    kind: { default: "label", readOnly: true },
    scratch: { notify: false, stored: false, designable: false, scriptable: false },
    align: { type: types.enumeration({ Left: 1, Right: 2 }) },
    edges: { type: types.flags("Top", "Bottom") },
  },
  methods: {
    embolden() {
      this.font.bold = true;
      return this;
    },
  },
});

const create = (init) => new Label({ text: "a", ...init });

describe("a defined object", () => {
  test("converts its first values, and shares no default", () => {
    const [first, second] = [create({ id: "3", age: 200, kind: "title" }), create()];
    first.tags.push(1);
    expect([first.id, first.age, first.kind, first.tags, second.tags]).toEqual([3, 150, "title", ["1"], []]);
    expect([first instanceof Item, wrap(first) === first, unwrap(first) === first]).toEqual([true, true, true]);
  });

  test("emits once for each change of a property, computed ones too", () => {
    const label = create();
    const seen = [];
    label.fontChanged.connect((value) => seen.push(value.bold));
    label.lengthChanged.connect((value) => seen.push(value));
    label.embolden().embolden();
    batch(() => ((label.text = "bb"), (label.text = "ccc")));
    label.text = "ddd";
    expect(seen).toEqual([true, 3]);
  });

  test("validates writes and the results of bindings", () => {
    const [label, source] = [create(), new Property(500)];
    bind(label, "age", () => source.value);
    expect(label.age).toBe(150);
    expectCode(() => (label.age = -1), "TYPE_MISMATCH");
    source.value = 5;
    expect(label.age).toBe(5);
  });

  test("resets on undefined", () => {
    const label = create({ width: 3 });
    label.width = undefined;
    expect(label.width).toBe(10);
  });

  test("holds objects by identity, and bindings reach through them", () => {
    const [label, first, second] = [create(), create(), create({ width: 2 })];
    const width = Property.bound(() => label.buddy?.width);
    const changed = vi.fn();
    label.buddy = first;
    label.buddyChanged.connect(changed);
    label.buddy.width = 1;
    expect([width.value, label.buddy === first, changed.mock.calls.length]).toEqual([1, true, 0]);
    label.buddy = second;
    expect(width.value).toBe(2);
    expectCode(() => (label.buddy = {}), "TYPE_MISMATCH");
  });

  test("has properties with their own getter and setter", () => {
    let stored = { x: 1 };
    const Box = defineObject({
      name: "Box",
      properties: { at: { get: () => ({ ...stored }), set: (_, value) => (stored = value) } },
    });
    const box = new Box({ at: { x: 2 } });
    const x = Property.bound(() => box.at.x);
    const seen = [];
    box.atChanged.connect((value) => seen.push(value.x));
    box.at.x++;
    expect([stored, x.value]).toEqual([{ x: 3 }, 3]);
    stored = { x: 4 };
    box.atChanged.emit();
    expect([x.value, seen]).toEqual([4, [3, 4]]);
  });

  test("can be extended by a class with private fields", () => {
    class Counter extends Label {
      #count = 0;
      step = 2;
      bump() {
        this.font.pixelSize = this.#count += this.step;
      }
    }
    const counter = new Counter({ text: "a" });
    counter.bump();
    expect([counter.font.pixelSize, metaObject(counter).className]).toEqual([2, "Label"]);
  });

  test("shows its properties to JSON and to the console", () => {
    const item = new Item();
    expect([JSON.stringify(item), inspect(item)]).toEqual([
      '{"id":0,"width":10,"age":0}',
      "Item { id: 0, width: 10, age: 0 }",
    ]);
  });

  test("can be wrapped again with other semantics", () => {
    const label = create();
    const copying = wrap(label, { semantics: "copy" });
    copying.font.bold = true;
    batch(() => ((label.text = "b"), expect(copying.text).toBe("b")));
    expect(label.font.bold).toBe(false);
  });

  test("ends its bindings and connections when it is destroyed", () => {
    const [label, source, heard] = [create(), new Property("b"), vi.fn()];
    const held = label.font;
    bind(label, "text", () => source.value);
    label.clicked.connect(heard);
    label.textChanged.connect(heard);
    label.destroyed.connect((object) => heard(object.text));
    label.destroy();
    label.destroy();
    source.value = "c";
    label.clicked.emit();
    expect([heard.mock.calls, label.text, held.bold]).toEqual([[["b"]], "b", false]);
    expectCode(() => (held.bold = true), "STALE_REFERENCE");
    expectCode(() => (label.text = "d"), "STALE_REFERENCE");
  });

  test.for([
    [() => new Label(), "TYPE_MISMATCH"],
    [() => create({ txet: 1 }), "UNKNOWN_PROPERTY"],
    [() => create({ length: 1 }), "READ_ONLY"],
    [() => (create().txet = "b"), "UNKNOWN_PROPERTY"],
    [() => (create().id = 1), "READ_ONLY"],
    [() => (create().kind = "b"), "READ_ONLY"],
    [() => (create().length = 1), "READ_ONLY"],
    [() => (create().textChanged = 1), "READ_ONLY"],
    [() => defineObject({ name: "A", extends: Item, properties: { id: {} } }), "READ_ONLY"],
    [() => defineObject({ name: "A", extends: Map, properties: {} }), "TYPE_MISMATCH"],
    [() => defineObject({ name: "A", properties: { a: { readonly: true } } }), "UNKNOWN_PROPERTY"],
    [() => defineObject({ name: "A", properties: { a: { computed: font, default: 1 } } }), "TYPE_MISMATCH"],
    [() => defineObject({ name: "A", properties: { a: {}, aChanged: {} } }), "TYPE_MISMATCH"],
  ])("%s is refused", ([action, code]) => {
    expectCode(action, code);
  });
});

describe("meta-properties", () => {
  const meta = metaObject(Label);
  const having = (flag, wanted = true) => meta.properties.filter((p) => p[flag] === wanted).map(({ name }) => name);

  test("count inherited properties first", () => {
    expect(metaObject(create())).toBe(meta);
    expect(meta.property("font")).toMatchObject({
      typeName: "font",
      type: types.font,
      propertyIndex: 4,
      relativePropertyIndex: 1,
      notifySignal: "fontChanged",
      notifySignalIndex: 5,
    });
    expect([meta.property(1).name, meta.property("width").revision]).toEqual(["width", 2]);
  });

  test("report each flag", () => {
    expect(having("isReadable", false)).toEqual([]);
    expect(having("isWritable", false)).toEqual(["id", "length", "kind"]);
    expect(having("isBindable", false)).toEqual(["id", "scratch"]);
    expect(having("hasNotifySignal", false)).toEqual(["id", "scratch"]);
    expect(having("isStored", false)).toEqual(["length", "scratch"]);
    expect([having("isDesignable", false), having("isScriptable", false)]).toEqual([["scratch"], ["scratch"]]);
    expect([having("isConstant"), having("isFinal"), having("isResettable")]).toEqual([["id"], ["id"], ["width"]]);
    expect([having("isRequired"), having("isUser")]).toEqual([["text"], ["text"]]);
    expect([having("isEnumType"), having("isFlagType")]).toEqual([["align", "edges"], ["edges"]]);
    expect(meta.property("align").enumerator).toEqual({
      isFlag: false,
      keys: ["Left", "Right"],
      values: { Left: 1, Right: 2 },
    });
  });

  test("write converts and says whether it worked, and undefined resets or sets the default", () => {
    const label = create({ width: 1 });
    const write = (name, value) => meta.property(name).write(label, value);
    expect([write("age", "5"), write("age", "x"), batch(() => write("age", -1)), write("id", 1)]).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect([write("width", undefined), write("text", undefined), meta.property("age").reset(label)]).toEqual([
      true,
      true,
      false,
    ]);
    expect(["age", "width", "text"].map((name) => meta.property(name).read(label))).toEqual([5, 10, ""]);
  });

  test("of an unknown name are invalid and do nothing", () => {
    const missing = meta.property("nothing");
    expect([missing.isValid, missing.propertyIndex, missing.read(create()), missing.write(create(), 1)]).toEqual([
      false,
      -1,
      undefined,
      false,
    ]);
  });

  test("of a struct work on plain values and on references", () => {
    const label = create();
    const size = metaObject(label.font).property("pixelSize");
    for (const gadget of [font(), label.font]) {
      expect([size.writeOnGadget(gadget, "20"), size.writeOnGadget(gadget, "x"), size.readOnGadget(gadget)]).toEqual([
        true,
        false,
        20,
      ]);
      expect([size.resetOnGadget(gadget), gadget.pixelSize]).toEqual([true, 12]);
    }
    expect(metaObject(types.font)).toBe(metaObject(label.font));
  });

  test("of a wrapped host come from reflection", () => {
    const { host } = wrapped({ font: font() }, { notify: true });
    const w = wrap(host, { properties: { font: { type: types.font }, area: { get: () => 1, constant: true } } });
    const reflected = metaObject(w);
    expect(reflected.className).toBe("Host");
    expect(reflected.property("font")).toMatchObject({
      isWritable: true,
      notifySignal: "fontChanged",
      isBindable: false,
    });
    expect(reflected.property("area")).toMatchObject({ isWritable: false, isConstant: true, hasNotifySignal: false });
    expect([reflected.property("font").write(w, { bold: true }), host.font.bold]).toEqual([true, true]);
    expectCode(() => metaObject({}), "TYPE_MISMATCH");
  });
});
