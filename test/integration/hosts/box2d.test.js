import { readFileSync } from "node:fs";
import loadWebIdl from "box2d-wasm";
import loadEmbind from "box2d3-wasm";
import { describe, expect, test, vi } from "vitest";
import { batch, defineValueType, detach, dispose, equals, reference, wrap } from "writeback";
import { runRecipe } from "./recipe.js";

// Each load of box2d-wasm adds listeners to the process.
process.setMaxListeners(30);

const xy = ({ x, y }) => [x, y];

describe.for([false, true])("box2d-wasm (b2Vec2 declared: %s)", (isDeclared) => {
  const wasmBinary = readFileSync(new URL("../node_modules/box2d-wasm/dist/es/Box2D.simd.wasm", import.meta.url));

  /** Each module has classes of its own, so one test's declaration does not reach another. */
  async function setUp() {
    const box2d = await loadWebIdl({ wasmBinary });
    if (isDeclared) await runRecipe("webassembly", "Box2D vectors as values", { box2d });
    const [world, moon] = [10, 2].map((y) => new box2d.b2World(new box2d.b2Vec2(0, y)));
    const { physics } = await runRecipe("webassembly", "Box2D with the WebIDL binder", { world });
    const gravities = () => [world, moon].map((each) => xy(each.GetGravity()));
    return { box2d, world, physics, lunar: wrap(moon, { pairs: { GetGravity: true } }), gravities };
  }

  test("an edit and a method reach the world", async () => {
    const { physics, lunar, gravities } = await setUp();
    lunar.GetGravity().Set(3, 4);
    expect([physics.GetGravity().y, lunar.GetGravity().Length()]).toEqual([10, 5]);
    expect(gravities()).toEqual([
      [5, 10],
      [3, 4],
    ]);
  });

  test("two worlds keep their own values in a batch", async () => {
    const { physics, lunar, gravities } = await setUp();
    batch(() => {
      physics.GetGravity().x = 1;
      lunar.GetGravity().x = physics.GetGravity().y;
      physics.GetGravity().y += lunar.GetGravity().y;
    });
    expect(gravities()).toEqual([
      [1, 12],
      [10, 2],
    ]);
  });

  test("an edit inside a transform moves the body's shapes too", async () => {
    const { box2d, world } = await setUp();
    const raw = world.CreateBody(new box2d.b2BodyDef());
    const transform = { get: (b) => b.GetTransform(), set: (b, { p, q }) => b.SetTransform(p, q.GetAngle()) };
    const body = wrap(raw, { properties: { transform } });
    body.transform.p.x = 3;
    body.transform.q.Set(0.5);
    // Only SetTransform updates the centre and the angle.
    expect(xy(raw.GetWorldCenter())).toEqual([3, 0]);
    expect(raw.GetAngle()).toBeCloseTo(0.5);
  });

  test("a temporary inside a new object reaches the setter", async () => {
    const { world, gravities } = await setUp();
    const settings = reference({
      get: () => ({ gravity: world.GetGravity() }),
      set: (next) => world.SetGravity(next.gravity),
    });
    settings.gravity.y = 1;
    expect(gravities()[0]).toEqual([5, 1]);
  });

  test("100,000 edits leave no vector behind, and destroy none of the world's", async () => {
    const { box2d, world, physics, gravities } = await setUp();
    const handles = () => Object.keys(box2d.getCache(box2d.b2Vec2)).length;
    const [temporary, before, bytes] = [world.GetGravity(), handles(), box2d.HEAP8.length];
    for (let edit = 0; edit < 100_000; edit++) physics.GetGravity().x++;
    dispose(physics);
    expect([gravities()[0], handles(), box2d.HEAP8.length]).toEqual([[100_005, 10], before, bytes]);
    // The binder forgets a handle that is destroyed.
    expect(world.GetGravity() === temporary).toBe(true);
  });

  test.runIf(isDeclared)("vectors at different addresses are compared by value", async () => {
    const { physics, lunar, gravities } = await setUp();
    expect(equals(physics.GetGravity(), detach(physics.GetGravity()))).toBe(true);
    lunar.SetGravity(physics.GetGravity());
    expect(gravities()).toEqual([
      [5, 10],
      [5, 10],
    ]);
  });
});

describe("box2d3-wasm", () => {
  async function setUp() {
    const box2d = await loadEmbind();
    const capsule = new box2d.b2Capsule();
    capsule.radius = 3;
    const { shape } = await runRecipe("webassembly", "Box2D with embind", { box2d, capsule });
    return { box2d, capsule, shape, bytesInUse: () => box2d.GetMemoryStats().uordblks };
  }

  test("reading a view frees nothing", async () => {
    const { capsule, shape, bytesInUse } = await setUp();
    const before = bytesInUse();
    expect([shape.center1.x, shape.center1.x, shape.center2.x]).toEqual([2, 2, 0]);
    dispose(shape);
    expect([bytesInUse(), capsule.center1.x, capsule.radius]).toEqual([before, 2, 3]);
  });

  test("100,000 edits of a view leave the memory in use as it was", async () => {
    const { capsule, shape, bytesInUse } = await setUp();
    const before = bytesInUse();
    for (let edit = 0; edit < 100_000; edit++) shape.center1.y++;
    dispose(shape);
    expect([bytesInUse(), xy(capsule.center1), capsule.radius]).toEqual([before, [2, 100_000], 3]);
  });

  test("the copies that a function returns are freed", async () => {
    const { box2d, bytesInUse } = await setUp();
    const body = box2d.b2CreateBody(box2d.b2CreateWorld(box2d.b2DefaultWorldDef()), box2d.b2DefaultBodyDef());
    const rotation = box2d.b2MakeRot(0);
    const before = bytesInUse();
    const position = reference({
      get: () => box2d.b2Body_GetPosition(body),
      set: (p) => box2d.b2Body_SetTransform(body, p, rotation),
    });
    for (let edit = 0; edit < 1000; edit++) position.x++;
    batch(() => {
      for (let edit = 0; edit < 1000; edit++) position.Set(position.x, position.y + 1);
    });
    dispose(position);
    expect([bytesInUse(), xy(box2d.b2Body_GetPosition(body))]).toEqual([before, [1000, 1000]]);
  });

  test("an undeclared view is edited where it is, and goes to a declared setter", async () => {
    const box2d = await loadEmbind();
    const capsule = new box2d.b2Capsule();
    const set = vi.fn();
    const shape = wrap(capsule, { properties: { start: { get: (c) => c.center1, set } } });
    shape.center2.x = 1;
    shape.start.y = 2;
    expect([capsule.center2.x, capsule.center1.y, set.mock.calls.length]).toEqual([1, 2, 1]);
    expect(shape.start === shape.start).toBe(true);
  });

  test("embind's own clone() is refused, and the capsule stays as it was", async () => {
    const box2d = await loadEmbind();
    const capsule = new box2d.b2Capsule();
    defineValueType({ name: "b2Vec2", class: box2d.b2Vec2, clone: (v) => v.clone(), release: (v) => v.delete() });
    const before = box2d.GetMemoryStats().uordblks;
    expect(() => (wrap(capsule).center1.x = 1)).toThrow("another handle");
    expect([capsule.center1.x, box2d.GetMemoryStats().uordblks]).toEqual([0, before]);
  });
});
