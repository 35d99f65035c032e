import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { expect, onTestFinished, test } from "vitest";
import { settled } from "writeback/remote";
import { runRecipe } from "../hosts/recipe.js";

function start() {
  const worker = new Worker(new URL("worker.js", import.meta.url), { execArgv: [] });
  onTestFinished(() => worker.terminate());
  return runRecipe("storage", "An object in a worker", { worker: nodeEndpoint(worker) });
}

test("a nested edit through Comlink alone changes a copy", async () => {
  const { engine } = await start();
  (await engine.scene).camera.zoom = 2;
  expect((await engine.report()).scene.camera.zoom).toBe(1);
});

test("the edits of one job reach the worker in one setter call, and a clamped value reads back", async () => {
  const { engine, scene } = await start();
  scene.camera.zoom = 500;
  scene.shapes.push({ name: "circle" });
  await settled(scene);
  const stored = { camera: { zoom: 10 }, shapes: [{ name: "circle" }], frame: 0 };
  expect(await engine.report()).toEqual({ scene: stored, setterCalls: 1 });
  expect(scene.camera.zoom).toBe(10);
});

test("edits spread over time all arrive", async () => {
  const { engine, scene } = await start();
  for (let edit = 0; edit < 50; edit++) {
    scene.frame++;
    await new Promise(setImmediate);
  }
  await settled(scene);
  expect((await engine.report()).scene.frame).toBe(50);
});

test("an edit keeps what the worker has changed, and follows its row", async () => {
  const { engine, scene } = await start();
  scene.shapes.push({ name: "circle" });
  const [circle] = scene.shapes;
  await settled(scene);
  await engine.step();
  circle.color = "red";
  await settled(scene);
  const shapes = [{ name: "shape of frame 1" }, { name: "circle", color: "red" }];
  expect((await engine.report()).scene).toMatchObject({ frame: 1, shapes });
  expect(scene.shapes[1]).toBe(circle);
});
