import { describe, expect, test } from "vitest";
import {
  batch,
  defineHost,
  defineObject,
  defineValueType,
  detach,
  isReference,
  Property,
  reference,
  unwrap,
  wrap,
} from "writeback";
import { remote, settled } from "writeback/remote";
import { Sprite } from "./hosts.js";
import { expectCode, same, wrapped } from "./support.js";

const sharing = (value) => wrapped({ value }, { copy: same });

describe("the options of a declared class", () => {
  test("apply in wrap, at any depth and in subclasses, with one wrapper", () => {
    class Shape extends Sprite {}
    class Circle extends Shape {}
    defineHost({ class: Shape, pairs: { getAt: true } });
    const [circle, sprite] = [new Circle(), new Sprite()];
    const found = sharing({ layers: [new Map([["top", circle]])] }).w.value.layers[0].get("top");
    found.getAt().x = 1;
    wrap(circle).getAt().y = 2;
    wrap(sprite).getAt().x = 1;
    expect([circle.getAt(), sprite.sets]).toEqual([{ x: 1, y: 2 }, 0]);
    expect([found === wrap(circle), found === wrap({ circle }).circle, unwrap(found) === circle]).not.toContain(false);
  });

  test("apply behind a paired getter, and not behind another method", () => {
    class Shape extends Sprite {}
    defineHost({ class: Shape, pairs: { getAt: true } });
    const shape = new Shape();
    const layer = { getShape: () => shape, setShape: () => expect.unreachable(), first: () => shape };
    const w = wrap(layer, { pairs: { getShape: true } });
    w.getShape().getAt().x = 1;
    expect([shape.getAt().x, w.first() === shape]).toEqual([1, true]);
  });

  test("name an event once, and each instance listens to its own", () => {
    class Shape extends Sprite {}
    defineHost({ class: Shape, pairs: { getAt: true }, notify: "change" });
    const shapes = [new Shape(), new Shape()];
    const w = wrap({ shapes }, { notify: false });
    const seen = [];
    Property.bound(() => w.shapes.map((shape) => shape.getAt().x).join()).subscribe((text) => seen.push(text));
    shapes[1].setAt({ x: 5, y: 0 });
    expect(seen).toEqual(["0,0", "0,5"]);
  });

  test("give way name by name to a nearer class, and to the options of wrap", () => {
    const calls = [];
    const says = (word) => ({ get: () => word });
    const logs = (word) => ({ set: () => calls.push(word) });
    class Base extends Sprite {
      read = () => ({ n: 0 });
    }
    class Derived extends Base {}
    defineHost({ class: Derived, properties: { b: says("near"), c: says("near") }, pairs: { read: logs("near") } });
    const properties = { a: says("far"), b: says("far"), c: says("far") };
    defineHost({ class: Base, properties, pairs: { getAt: true, read: logs("far") } });
    const host = new Derived();
    const w = wrap(host, { properties: { c: says("wrap") } });
    w.getAt().x = 1;
    w.read().n = 1;
    wrap(new Base()).read().n = 1;
    wrap(host, { semantics: "copy" }).getAt().x = 2;
    expect([w.a, w.b, w.c, wrap(host).c, wrap(new Base()).b]).toEqual(["far", "near", "wrap", "near", "far"]);
    expect([host.getAt().x, calls]).toEqual([1, ["near", "far"]]);
    expect(wrap(host, { properties: { getAt: says("wrap") } }).getAt).toBe("wrap");
  });

  test("stand where wrap is given undefined", () => {
    class Shape extends Sprite {}
    defineHost({ class: Shape, pairs: { getAt: true }, semantics: "copy" });
    const shape = new Shape();
    const at = wrap(shape, { semantics: undefined, pairs: { getAt: undefined } }).getAt();
    at.x = 1;
    expect([isReference(at), shape.sets]).toEqual([true, 0]);
  });

  test("reach an instance that was wrapped before, and leave the wrappers of other classes alone", () => {
    class Shape extends Sprite {}
    class Other {}
    defineHost({ class: Other });
    const [shape, other] = [new Shape(), new Other()];
    const before = [wrap(shape), wrap(other)];
    defineHost({ class: Shape, pairs: { getAt: true } });
    wrap(shape).getAt().x = 1;
    expect([shape.getAt().x, wrap(other) === before[1]]).toEqual([1, true]);
  });
});

describe("an instance of a declared class", () => {
  class Todo {
    done = false;
  }
  class Registry extends Map {
    done = false;
  }
  class Job {
    done = false;
    // oxlint-disable-next-line unicorn/no-thenable
    then() {}
  }

  test.for([Todo, Registry, Job])("is a host, and no setter above it runs: $name", (Class) => {
    defineHost({ class: Class });
    const instance = new Class();
    const list = sharing([instance]);
    const place = { get: () => instance, set: () => expect.unreachable() };
    list.w.value[0].done = true;
    wrap({}, { properties: { first: place }, onWarning() {} }).first.done = "again";
    expect([instance.done, list.sets, list.w.value[0] === wrap(instance)]).toEqual(["again", 0, true]);
    expect(detach(list.w.value)[0]).toBe(instance);
  });

  test("has its one wrapper in reference(), and while it waits in a batch", () => {
    defineHost({ class: Todo });
    const todo = new Todo();
    const list = sharing([]);
    batch(() => {
      list.w.value.push(todo);
      list.w.value[0].done = true;
    });
    reference({ get: () => todo, set: () => expect.unreachable() }).done = "again";
    expect([list.data.value[0] === todo, todo.done, list.sets]).toEqual([true, "again", 1]);
  });

  test("goes to the setter if the getter makes it anew at each read", () => {
    defineHost({ class: Todo });
    const { w, data } = wrapped({ todo: new Todo() }, { copy: (todo) => Object.assign(new Todo(), todo) });
    w.todo.done = true;
    expect(data.todo.done).toBe(true);
  });

  describe("that the getter makes anew", () => {
    class Line {
      #points;
      #marks;
      constructor(points, marks) {
        [this.#points, this.#marks] = structuredClone([points, marks]);
      }
      getPoints() {
        return structuredClone(this.#points);
      }
      setPoints(points) {
        this.#points = points;
      }
      get(key) {
        return this.#marks[key];
      }
      set(key, value) {
        this.#marks[key] = value;
      }
      clone() {
        return new Line(this.#points, this.#marks);
      }
    }

    function create(notify) {
      defineHost({ class: Line, pairs: { getPoints: true, get: { keys: 1 } } });
      return wrapped({ line: new Line([{ x: 1 }], { tags: [] }) }, { copy: (line) => line.clone(), notify });
    }

    test.for([false, true])("keeps its pairs, whose edits reach the setter (NOTIFY: %s)", (notify) => {
      const state = create(notify);
      const { w, data } = state;
      const points = w.line.getPoints();
      const [first] = points;
      expect([state.sets, w.line.getPoints() === points]).toEqual([0, true]);
      points.unshift({ x: 0 });
      first.x++;
      w.line.get("tags").push("new");
      expect([data.line.getPoints(), data.line.get("tags"), state.sets]).toEqual([[{ x: 0 }, { x: 2 }], ["new"], 3]);
    });

    test.for([false, true])("joins them in a batch, and a binding follows them (NOTIFY: %s)", (notify) => {
      const state = create(notify);
      const { w, data } = state;
      const seen = [];
      if (notify) Property.bound(() => w.line.getPoints()[0].x).subscribe((x) => seen.push(x));
      batch(() => {
        w.line.getPoints()[0].x++;
        w.line.getPoints()[0].x++;
        w.line.get("tags").push("new");
      });
      expect([data.line.getPoints(), data.line.get("tags"), state.sets]).toEqual([[{ x: 3 }], ["new"], 1]);
      w.line = new Line([{ x: 9 }], {});
      expect(seen).toEqual(notify ? [1, 3, 9] : []);
    });

    test("calls the setter for each edit and for no read, whatever its pairs return", () => {
      class Named extends Line {
        name = "a";
        setPoints(points) {
          super.setPoints(points);
          return true;
        }
      }
      const state = wrapped({ line: new Named([], {}) }, { copy: (line) => new Named(line.getPoints(), {}) });
      defineHost({ class: Line, pairs: { getPoints: true, get: { keys: 1 } } });
      expect([state.w.line.get("missing"), state.sets]).toEqual([undefined, 0]);
      state.w.line.getPoints().push(1);
      expect([state.data.line.getPoints(), state.sets]).toEqual([[1], 1]);
    });

    test("gives the function that is its `set` the copy itself", () => {
      const { w, data } = create(false);
      const set = (line, points) => Line.prototype.setPoints.call(line, points);
      defineHost({ class: Line, pairs: { getPoints: { set } } });
      w.line.getPoints().pop();
      expect(data.line.getPoints()).toEqual([]);
    });

    test("is refused if it lacks the paired setter", () => {
      const { w } = create(false);
      defineHost({ class: Line, pairs: { getPoints: { set: "setPoint" } } });
      expect(expectCode(() => w.line.getPoints(), "UNKNOWN_PROPERTY").message).toContain('Did you mean "setPoints"?');
    });
  });

  describe("with plain fields and a pair", () => {
    function create() {
      class Pin {
        at = { x: 0 };
        getAt() {
          return { ...this.at };
        }
        setAt(at) {
          this.at = at;
        }
      }
      defineHost({ class: Pin, pairs: { getAt: true } });
      return new Pin();
    }

    test("keeps the pair if it is declared a value after all", () => {
      const pin = create();
      defineValueType({ name: "Pin", class: pin.constructor });
      const { w, data } = sharing(pin);
      w.value.getAt().x = 1;
      expect([data.value.at.x, pin.at.x]).toEqual([1, 0]);
    });

    test("keeps the pair in a remote", async () => {
      let stored = [create()];
      const pins = await remote({ get: async () => stored, set: async (next) => (stored = next) });
      pins[0].getAt().x = 1;
      await settled(pins);
      expect(stored[0].at.x).toBe(1);
    });
  });

  test("is a value if a nearer class says so, and the other way round", () => {
    class Far {}
    class Value extends Far {
      n = 0;
    }
    class Near extends Value {}
    defineHost({ class: Far });
    defineValueType({ name: "Value", class: Value });
    defineHost({ class: Near });
    expect([...sharing([new Far(), new Value(), new Near()]).w.value].map(isReference)).toEqual([false, true, false]);
  });
});

describe("defineHost refuses", () => {
  class Shape extends Sprite {}

  test.for([
    ["TYPE_MISMATCH", "Call it as defineHost({ class", undefined],
    ["TYPE_MISMATCH", "Call it as defineHost({ class", Shape],
    ["TYPE_MISMATCH", "Pass the class itself", { class: new Shape() }],
    ["TYPE_MISMATCH", "Pass the class itself", { class: () => new Shape() }],
    ["TYPE_MISMATCH", "cannot take Object", { class: Object }],
    ["TYPE_MISMATCH", "Give the options to wrap()", { class: Map }],
    ["TYPE_MISMATCH", "Declare the class that holds one", { class: class extends Array {} }],
    ["TYPE_MISMATCH", "wrappers already", { class: defineObject({ name: "Item", properties: { n: { default: 0 } } }) }],
    ["TYPE_MISMATCH", 'Did you mean "copy"?', { class: Shape, semantics: "cpoy" }],
    ["TYPE_MISMATCH", "Shape.getAt takes true", { class: Shape, pairs: { getAt: 5 } }],
    ["UNKNOWN_PROPERTY", "Shape.at.gett is not an option", { class: Shape, properties: { at: { gett() {} } } }],
    ["UNKNOWN_PROPERTY", 'Did you mean "pairs"?', { class: Shape, pair: {} }],
  ])("with %s: %s", ([code, message, spec]) => {
    expect(expectCode(() => defineHost(spec), code).message).toContain(message);
  });

  test("a pair that an instance lacks, when that is wrapped", () => {
    class Misspelt extends Sprite {}
    defineHost({ class: Misspelt, pairs: { getAtt: true } });
    expect(expectCode(() => wrap(new Misspelt()), "UNKNOWN_PROPERTY").message).toContain('Did you mean "getAt"?');
  });
});
