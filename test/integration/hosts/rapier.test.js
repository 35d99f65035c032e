import RAPIER from "@dimforge/rapier2d-compat";
import { expect, test, vi } from "vitest";
import { batch, invalidate, Property } from "writeback";
import { runRecipe } from "./recipe.js";

// Rapier does not export its memory, so it is picked up as the module is instantiated.
const instantiate = vi.spyOn(WebAssembly, "instantiate");
await RAPIER.init();
const { memory } = (await instantiate.mock.results[0].value).instance.exports;
instantiate.mockRestore();

const setUp = () => runRecipe("webassembly", "Rapier");

test("an edit of one coordinate moves the body and keeps the other", async () => {
  const { body, rigidBody } = await setUp();
  rigidBody.translation().y = -1;
  body.translation().x = 3;
  expect({ ...rigidBody.translation() }).toEqual({ x: 3, y: 10 });
});

test("an edit wakes a sleeping body, and reads back as the 32-bit float that Rapier holds", async () => {
  const { body, rigidBody } = await setUp();
  body.sleep();
  expect(rigidBody.isSleeping()).toBe(true);
  body.translation().x = 0.1;
  expect(rigidBody.isSleeping()).toBe(false);
  expect(body.translation().x).toBe(Math.fround(0.1));
});

test("a held reference follows the simulation, and its edit keeps the progress", async () => {
  const { body, rigidBody, world } = await setUp();
  const position = body.translation();
  for (let step = 0; step < 30; step++) world.step();
  const { x, y } = rigidBody.translation();
  expect(x).toBeCloseTo(1);
  expect(position.x).toBe(x);
  position.x = 0;
  expect({ ...rigidBody.translation() }).toEqual({ x: 0, y });
});

test("invalidate reruns a binding after a step", async () => {
  const { body, rigidBody, world } = await setUp();
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const seen = [];
  Property.bound(() => body.translation().x).onValueChanged((x) => seen.push(x));
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("invalidate()"));
  warn.mockRestore();
  world.step();
  invalidate(body);
  expect(seen).toEqual([rigidBody.translation().x]);
});

test("a method called in a batch sees the edits before it", async () => {
  const { body } = await setUp();
  const seen = batch(() => {
    body.translation().x = 5;
    return body.nextTranslation().x;
  });
  expect(seen).toBe(5);
});

test("100,000 edits leave linear memory as it was", async () => {
  const { body, rigidBody } = await setUp();
  const before = memory.buffer.byteLength;
  for (let edit = 0; edit < 100_000; edit++) body.translation().x += 1;
  expect(rigidBody.translation().x).toBe(100_000);
  expect(memory.buffer.byteLength).toBe(before);
});
