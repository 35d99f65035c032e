import loadClipper from "clipper2-wasm";
import { expect, test, vi } from "vitest";
import { batch, defineValueType, dispose, reference, types, unwrap, wrap } from "writeback";
import { runRecipe } from "./recipe.js";

async function setUp() {
  const clipper = await loadClipper();
  const paths = new clipper.PathsD();
  paths.push_back(new clipper.PathD());
  return { clipper, paths, point: new clipper.PointD(1, 2, 0) };
}

test("push_back reaches the host, also if the class is not declared", async () => {
  const { paths, point } = await setUp();
  const set = vi.fn((host, path) => (host.clear(), host.push_back(path)));
  const w = wrap(paths, { properties: { list: { get: (host) => host.get(0), set } } });
  w.list.push_back(point);
  batch(() => [1, 2].forEach(() => w.list.push_back(point)));
  expect([w.list.size(), w.list.get(2).y, paths.get(0).size(), set.mock.calls.length]).toEqual([3, 2, 3, 2]);
});

/** The allocator reuses what was freed, so the address of a large block shows how much is in use. */
function topOfHeap(clipper) {
  const block = new clipper.PathD();
  block.assign(new Float64Array(3000));
  const address = block.view().byteOffset;
  block.delete();
  return address;
}

test("with a codec the vector is an array, and 10,000 edits leave memory flat", async () => {
  const { clipper, paths } = await setUp();
  const { outline } = await runRecipe("webassembly", "An embind vector", { clipper, paths });
  const held = outline[0];
  outline.unshift({ x: 5, y: 6 });
  const before = topOfHeap(clipper);
  for (let edit = 0; edit < 10_000; edit++) held.x++;
  expect(topOfHeap(clipper) - before).toBeLessThan(1024);
  dispose(outline);
  expect([...paths.get(0).view()]).toEqual([5, 6, 0, 10_001, 2, 0]);
});

test("with its class declared, 100,000 edits leave memory flat, and the host's vector whole", async () => {
  const { clipper, paths, point } = await setUp();
  const clone = (path) => clipper.TranslatePathD(path, 0, 0);
  defineValueType({ name: "PathD", class: clipper.PathD, clone, release: (path) => path.delete() });
  const outline = reference({ get: () => paths.get(0), set: (path) => (paths.clear(), paths.push_back(path)) });
  const before = topOfHeap(clipper);
  for (let edit = 0; edit < 50_000; edit++) {
    outline.clear();
    outline.push_back(point);
  }
  dispose(outline);
  expect(topOfHeap(clipper) - before).toBeLessThan(1024);
  expect([...paths.get(0).view()]).toEqual([1, 2, 0]);
});

test("an enum value keeps its identity once it is unwrapped or declared", async () => {
  const { NonZero } = (await setUp()).clipper.FillRule;
  const host = { rule: NonZero };
  expect(wrap(host).rule === NonZero).toBe(false);
  expect(unwrap(wrap(host).rule)).toBe(NonZero);
  expect(wrap(host, { properties: { rule: types.opaque } }).rule).toBe(NonZero);
});
