// Compiled, not run.
import fc from "fast-check";
import { sequenceOf, types } from "writeback";
import { arbitraryEdits, arbitraryValue, checkHost, classify, compareSemantics } from "writeback/testing";

declare class Slider {
  range: { min: number; max: number };
  position(): { x: number };
  reset(): void;
}
const create = () => new Slider();

await checkHost({
  create: async () => new Slider(),
  destroy: (slider) => slider.reset(),
  options: { properties: { handle: { get: (slider) => slider.position() }, range: { notify: "range" } } },
  properties: ["range", "handle"],
  adjusts: { range: ({ min, max }) => ({ min, max: Math.max(min, max) }), handle: true },
  actions: { reset: (slider) => slider.reset(), nudge: (slider) => slider.handle.x++ },
});
// @ts-expect-error There is no such property.
await checkHost({ create, properties: ["ragne"] });
// @ts-expect-error There is no such property.
await checkHost({ create, adjusts: { ragne: true } });
// @ts-expect-error There is no such option.
await checkHost({ create, run: 1 });

classify(create(), { properties: { handle: { get: (slider) => slider.position() } } });
const bare = { rows: sequenceOf(types.point) };
classify(create(), { properties: { ...bare, handle: { get: (slider) => slider.position() } } });
await checkHost({ create, options: { properties: { rows: sequenceOf(types.point) } }, properties: ["rows"] });
// @ts-expect-error That is neither a type nor settings.
classify(create(), { properties: { rows: 1 } });
declare class Line {
  getPoints(): number[];
  setPoints(points: number[]): void;
  get(key: string): { n: number };
  set(key: string, value: { n: number }): void;
}
await checkHost({
  create: () => new Line(),
  options: { pairs: { getPoints: { set: (line, points) => line.setPoints(points) }, get: { keys: 1 } } },
  properties: ["getPoints", ["get", "a"]],
  adjusts: { getPoints: (points) => points.map(Math.round) },
});
classify(new Line(), { pairs: { getPoints: true }, notify: "change" });
// @ts-expect-error There is no such method.
classify(new Line(), { pairs: { getPoint: true } });
await compareSemantics(create, (slider) => slider.range.max++);
fc.property(arbitraryValue(types.font), arbitraryEdits(types.font), (font, edits) => {
  for (const edit of edits) edit.fit(font)?.run(font);
  return font.pixelSize.toFixed() !== "";
});
