// Recipes that declare classes. A declaration lasts, so these have a file of their own.
import Feature from "ol/Feature.js";
import { GeometryCollection, LineString, MultiPoint, Polygon } from "ol/geom.js";
import paper from "paper/dist/paper-core.js";
import { Group, Mesh, Scene } from "three";
import { describe, expect, test } from "vitest";
import { batch, defineValueType, dispose, equals, invalidate, Property, subscribe, unwrap, wrap } from "writeback";
import { createHistory } from "writeback/history";
import { checkHost, classify } from "writeback/testing";
import { runRecipe } from "./recipe.js";

describe("OpenLayers", () => {
  const createLine = () => new LineString([0, 0, 4, 0], "XY");
  const run = (line) => runRecipe("graphics", "OpenLayers", { feature: new Feature({ geometry: line, tags: [] }) });

  test("classify prints the line to paste", () => {
    expect(classify(createLine()).getCoordinates.advice).toContain("{ pairs: { getCoordinates: true } }");
  });

  test("an edit reaches the geometry, and a binding follows what the map does to it", async () => {
    const line = createLine();
    const { route, end } = await run(line);
    const seen = [];
    end.subscribe((text) => seen.push(text));
    line.translate(1, 1);
    route.getCoordinates()[2][1] = 9;
    expect([seen, line.getFlatCoordinates()]).toEqual([
      ["6,2", "7,3", "7,9"],
      [1, 1, 5, 1, 7, 9],
    ]);
    // The feature has a listener of its own.
    expect(line.getListeners("change")).toHaveLength(2);
    dispose(route);
    expect(line.getListeners("change")).toHaveLength(1);
  });

  test("the declaration serves a polygon inside a feature, and the feature hears of a batch once", async () => {
    await run(createLine());
    const feature = new Feature(new Polygon([0, 0, 2, 0, 0, 2, 0, 0], "XY", [8]));
    const before = feature.getRevision();
    const [ring] = wrap(feature).getGeometry().getCoordinates();
    batch(() => {
      ring.splice(2, 0, [2, 2]);
      ring[1][0] = ring[2][0] = 3;
    });
    expect([feature.getGeometry().getArea(), feature.getRevision() - before]).toEqual([6, 1]);
  });

  test("an attribute writes back, a binding follows another geometry, and undo takes a vertex back", async () => {
    const feature = new Feature({ geometry: createLine(), tags: [] });
    const { route } = await runRecipe("graphics", "OpenLayers", { feature });
    const history = createHistory(route);
    route.getCoordinates().push([8, 8]);
    history.undo();
    const seen = [];
    Property.bound(() => wrap(feature).getGeometry().getCoordinates().length).subscribe((count) => seen.push(count));
    feature.setGeometry(createLine());
    expect([feature.get("tags"), seen]).toEqual([["scenic"], [3, 2]]);
  });

  test("the clones in a collection keep their pair, and are undone beside another writer once they are values", async () => {
    await run(createLine());
    const collection = new GeometryCollection([createLine(), new MultiPoint([1, 2], "XY")]);
    const w = wrap(collection, { pairs: { getGeometries: true } });
    w.getGeometries()[0].getCoordinates().push([6, 2]);
    expect(collection.getGeometries()[0].getLastCoordinate()).toEqual([6, 2]);

    collection.setGeometries([new MultiPoint([1, 2], "XY")]);
    const haveSamePoints = (a, b) => equals(a.getCoordinates(), b.getCoordinates());
    defineValueType({ name: "MultiPoint", class: MultiPoint, equals: haveSamePoints });
    const history = createHistory(w);
    const points = () => collection.getGeometries()[0].getCoordinates();
    w.getGeometries()[0].getCoordinates()[0][0] = 5;
    expect(points()).toEqual([[5, 2]]);
    collection.setGeometries([new MultiPoint([5, 7], "XY")]);
    history.undo();
    expect(points()).toEqual([[1, 7]]);
  });

  test("checkHost finds the declared class sound", async () => {
    await run(createLine());
    // A line adjusts any coordinate that has too few or too many numbers.
    const report = await checkHost({ create: createLine, adjusts: { getCoordinates: true }, seed: 1, runs: 20 });
    expect(report.checked).toEqual(["getCoordinates"]);
  });
});

test("the advice of classify on a point of paper.js is true, before and after it is taken", async () => {
  paper.setup(new paper.Size(100, 100));
  const widthAfter = async (edit) => {
    const group = new paper.Group([new paper.Path.Rectangle([0, 0], [10, 10])]);
    await edit(group);
    return group.bounds.width;
  };
  let before;
  let after;
  expect(await widthAfter((group) => (before = classify(group)))).toBe(10);
  expect(before.scaling).toMatchObject({ bareWrite: "lands", advice: expect.stringMatching(/twice.*Declare Point/) });
  expect(before.getScaling).toBe(undefined);
  expect(await widthAfter((group) => (group.scaling.x = 2))).toBe(20);
  expect(await widthAfter((group) => (wrap(group).scaling.x = 2))).toBe(40);
  expect(await widthAfter((group) => runRecipe("graphics", "paper.js", { paper, group }))).toBe(20);
  expect(await widthAfter((group) => (wrap(group).bounds.width *= 3))).toBe(30);
  await widthAfter((group) => (after = classify(group)));
  expect(after.scaling.advice).toMatch(/^Nothing more to declare/);
});

describe("three.js", () => {
  async function setUp() {
    const real = new Mesh();
    const scene = new Scene().add(new Group().add(real));
    const drawn = [];
    const render = () => drawn.push(real.position.x);
    return { real, scene, drawn, ...(await runRecipe("graphics", "three.js", { scene, render })) };
  }

  test("an edit deep in a scene is reported, undone and redone, and the mesh keeps its own vector", async () => {
    const { real, mesh, history, drawn } = await setUp();
    const { position } = real;
    history.redo();
    mesh.position.set(1, 2, 3);
    expect(real.position.toArray()).toEqual([1, 2, 3]);
    history.undo();
    expect([drawn, real.position.toArray()]).toEqual([
      [5, 0, 5, 1, 5],
      [5, 0, 0],
    ]);
    expect([real.position === position, wrap(real) === mesh, unwrap(mesh) === real]).toEqual([true, true, true]);
  });

  test("rotation, scale and colour are undone too, and typing into one field is one step", async () => {
    const { real, mesh } = await setUp();
    const history = createHistory(mesh, { groupWithin: 60_000 });
    const state = () => [real.rotation.x, real.quaternion.w < 1, real.scale.y, real.material.color.getHex()];
    for (const angle of [1, 1.5]) mesh.rotation.x = angle;
    mesh.scale.y = 2;
    mesh.color = 0x00ff00;
    expect(state()).toEqual([1.5, true, 2, 0x00ff00]);
    for (let step = 0; step < 3; step++) history.undo();
    expect([state(), history.canUndo]).toEqual([[0, false, 1, 0xffffff], false]);
  });

  test("undo spares what other code has changed, and invalidate reports that", async () => {
    const { real, mesh, history } = await setUp();
    const paths = [];
    mesh.position.x = 1;
    subscribe(mesh, (changes) => paths.push(...changes.map(({ path }) => path[0])));
    real.position.y = 7;
    invalidate(mesh);
    history.undo();
    expect([real.position.toArray(), paths]).toEqual([
      [0, 7, 0],
      ["position", "position"],
    ]);
  });
});
