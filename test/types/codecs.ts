import {
  defineCodec,
  defineHost,
  defineObject,
  defineValueType,
  Property,
  reference,
  sequenceOf,
  types,
  wrap,
} from "writeback";
import { remote } from "writeback/remote";
import { exact } from "./exact.js";

type Point = { x: number; y: number };
type StoredTask = { title: string; due: string };

declare class Vector {
  constructor(points: Point[]);
  points(): Point[];
  delete(): void;
}

declare class Shape {
  outline: Vector;
  due: string;
  tasks: StoredTask[];
  width: number;
  getPath(): Vector;
  setPath(path: Vector): void;
}

declare const shape: Shape;

const path = defineCodec({
  name: "Path",
  decode: (vector: Vector) => vector.points(),
  encode: (points, previous) => (exact<Vector | undefined>()(previous), new Vector(points)),
  release: (vector) => vector.delete(),
});
const due = defineCodec({
  name: "IsoDate",
  type: types.date,
  decode: (text: string) => new Date(text),
  encode: (date) => date.toISOString(),
});
const tasks = sequenceOf(defineValueType({ name: "Task", fields: { title: "", due } }));
const json = defineCodec({
  name: "Json",
  type: tasks,
  decode: (text: string) => JSON.parse(text),
  encode: (value) => (exact<StoredTask[]>()(value), JSON.stringify(value)),
});

export function properties(): void {
  const w = wrap(shape, { properties: { outline: path, due: { type: due }, tasks, width: types.int } });
  exact<Point[]>()(w.outline);
  exact<Date>()(w.due);
  exact<{ title: string; due: Date }[]>()(w.tasks);
  exact<number>()(w.width);
  w.outline = [{ x: 1, y: 2 }];
  w.due = new Date();
  // @ts-expect-error Only the plain form is assigned.
  w.outline = new Vector([]);

  const parsed = defineCodec({ name: "Parsed", decode: (text: string) => JSON.parse(text), encode: () => "" });
  wrap(shape, { properties: { due: parsed } }).due.anything = 1;

  const added = wrap(shape, {
    properties: { path: { type: path, get: (host) => host.getPath(), set: (host, next) => host.setPath(next) } },
  });
  exact<Point[]>()(added.path);
  exact<Point[]>()(wrap(shape, { pairs: { getPath: { type: path } } }).getPath());
  defineHost({ class: Shape, properties: { path: { type: path, set: (host, next) => host.setPath(next) } } });
}

export async function places(): Promise<void> {
  exact<Point[]>()(reference({ type: path, get: () => shape.getPath(), set: (next) => shape.setPath(next) }));
  exact<Date>()(reference({ get: () => shape.due, set: (next) => exact<string>()(next), type: due }));
  exact<Date>()(reference({ type: json, get: () => localStorage.getItem("tasks") })[0]!.due);
  exact<Date>()(reference({ get: () => shape.tasks, set: (next: StoredTask[]) => next, type: tasks })[0]!.due);
  // @ts-expect-error The getter gives the host's form.
  reference({ type: due, get: () => new Date() });

  const list = await remote({ type: tasks, get: async () => shape.tasks, set: (next) => exact<StoredTask[]>()(next) });
  exact<Date>()(list[0]!.due);
  await remote({ type: json, get: () => "[]", update: (change) => exact<string>()(change("[]")), default: [] });
}

export function ownStorage(): void {
  exact<Date>()(new Property(new Date(), { type: due }).value);
  const Item = defineObject({
    name: "Item",
    properties: { made: { type: due }, due: { type: due, get: () => shape.due, set: (_, next) => (shape.due = next) } },
  });
  exact<Date>()(new Item().made);
  exact<Date>()(new Item().due);
}

// @ts-expect-error `encode` gives another form than `decode` takes.
defineCodec({ name: "Wrong", decode: (text: string) => [text], encode: (list) => list.length });
// @ts-expect-error `decode` does not give its type.
defineCodec({ name: "Wrong", type: types.point, decode: (text: string) => text, encode: () => "" });
