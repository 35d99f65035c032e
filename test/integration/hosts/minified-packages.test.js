import loadCanvasKit from "canvaskit-wasm";
import paper from "paper/dist/paper-core.js";
import { describe, expect, test } from "vitest";
import { defineValueType, dispose, wrap } from "writeback";

describe("CanvasKit, whose build renames the fields of embind", () => {
  async function setUp(declaration) {
    const { Paint } = await loadCanvasKit();
    const host = { paint: new Paint() };
    host.paint.setStrokeWidth(1);
    defineValueType({ name: "Paint", class: Paint, ...declaration });
    return [host, host.paint];
  }

  test("its own clone() gives another handle to the same paint, and is refused", async () => {
    const [host, first] = await setUp();
    expect(() => wrap(host).paint.setStrokeWidth(5)).toThrow("another handle to it");
    expect(first.getStrokeWidth()).toBe(1);
  });

  test("with copy() as its clone, the setter gets a paint of its own, and the host's are not freed", async () => {
    const [host, first] = await setUp({ clone: (paint) => paint.copy(), release: (paint) => paint.delete() });
    const w = wrap(host);
    w.paint.setStrokeWidth(5);
    expect(w.paint.getStrokeWidth()).toBe(5);
    dispose(w);
    expect([first.getStrokeWidth(), host.paint.getStrokeWidth()]).toEqual([1, 5]);
  });

  test("a getter that gives a new handle to its paint at each read keeps that paint", async () => {
    const released = [];
    const [host] = await setUp({ clone: (paint) => paint.copy(), release: (paint) => released.push(paint) });
    const w = wrap(host, { properties: { view: { get: ({ paint }) => paint.clone() } } });
    expect(w.view.getStrokeWidth()).toBe(1);
    dispose(w);
    expect(released.filter((paint) => paint.isAliasOf(host.paint))).toEqual([]);
  });
});

test("the children of a paper.js group can be read and edited", () => {
  paper.setup([100, 100]);
  const circle = new paper.Path.Circle([10, 10], 5);
  const [child] = wrap(new paper.Group([circle])).children;
  child.position.x = 30;
  child.strokeWidth = 2;
  child.segments[0].point.y = 12;
  expect(child.position.getDistance([30, 14])).toBeCloseTo(4);
  expect([circle.position.x, circle.strokeWidth, circle.segments[0].point.y]).toEqual([30, 2, 12]);
});
