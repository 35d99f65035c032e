// The option `pairs`, and `defineHost`.
import { defineHost, type Type, types, wrap } from "writeback";
import { exact } from "./exact.js";

type Vector = { x: number; y: number };

declare class Body {
  name: string;
  getAt(): Vector;
  setAt(to: Vector): void;
  translation(): Vector;
  setTranslation(to: Vector, wake: boolean): void;
  cell(row: number, column: string): Vector | undefined;
  put(row: number, column: string, value: Vector): void;
}
declare const body: Body;

exact<Body>()(wrap(body, { pairs: { getAt: true, translation: { set: "setAt", notify: "moved" } }, notify: "change" }));
exact<Body>()(
  wrap(body, {
    pairs: {
      translation: { set: (host, to) => [exact<Body>()(host), exact<Vector>()(to)] },
      cell: {
        keys: 2,
        set: (_, row, column, to) => [exact<number>()(row), exact<string>()(column), exact<Vector>()(to)],
      },
    },
  }),
);
exact<Map<string, string[]>>()(wrap(new Map<string, string[]>(), { pairs: { get: { keys: 1 } } }));

const both = wrap(body, {
  properties: { size: types.size, speed: { get: (host) => host.getAt().x } },
  pairs: { translation: { set: (host, to) => host.setTranslation(to, true) } },
});
both.size.width = both.speed + both.translation().x;

// @ts-expect-error: the host has no such method
wrap(body, { pairs: { getAtt: true } });
// @ts-expect-error: nor is a right name beside it an excuse
wrap(body, { pairs: { getAt: true, getAtt: true } });
// @ts-expect-error: a property is not a method
wrap(body, { pairs: { name: true } });
// @ts-expect-error: nor is it a setter
wrap(body, { pairs: { getAt: { set: "name" } } });
// @ts-expect-error: there is no such setting
wrap(body, { pairs: { cell: { key: 2 } } });
// @ts-expect-error: the value comes after the keys
wrap(body, { pairs: { cell: { keys: 2, set: (_: Body, to: Vector) => to } } });

// A pair with a type gives that type, and is null where the host's method is.
declare const Json: Type<{ recent: string[] }>;
const storage = wrap(localStorage, { pairs: { getItem: { keys: 1, type: Json } } });
exact<{ recent: string[] } | null>()(storage.getItem("prefs"));
exact<number>()(storage.length);
exact<Vector>()(wrap(body, { pairs: { getAt: { type: types.point } }, properties: { n: types.int } }).getAt());

// oxlint-disable typescript/no-unsafe-declaration-merging
declare abstract class Shape {
  protected constructor();
  getAt(): Vector;
  setAt(to: Vector): void;
}

// A name that `defineHost` adds gets its type by merging with the class.
interface Shape {
  at: Vector;
}
defineHost({
  class: Shape,
  pairs: { getAt: { set: (shape, to) => [exact<Shape>()(shape), exact<Vector>()(to)] } },
  properties: { at: { get: (shape) => shape.getAt(), set: (shape, to) => shape.setAt(to) }, size: types.size },
  notify: (changed, shape) => [changed, exact<Shape>()(shape)],
});
declare const shape: Shape;
exact<number>()(wrap(shape).at.x);

// @ts-expect-error: the class has no such method
defineHost({ class: Shape, pairs: { getAtt: true } });
// @ts-expect-error: an instance is no class
defineHost({ class: shape });
// @ts-expect-error: there is no such option
defineHost({ class: Shape, pair: {} });

// A host may hold its own wrapper, whose type then must not depend on every member of the host.
export class Holder {
  font = { size: 1 };
  plain = wrap(this as Holder);
  copying = wrap(this as Holder, { semantics: "copy" });
  paired = wrap(this as Holder, { pairs: { getFont: true } });
  wrapped() {
    return wrap(this);
  }
  getFont(): { size: number } {
    return this.font;
  }
}
