import { bind, defineObject, Property, scope, sequenceOf, snapshot, types } from "writeback";
import { exact } from "./exact.js";

const Item = defineObject({
  name: "Item",
  properties: {
    id: { type: types.int, constant: true, required: true },
    width: { default: 10, validate: (width) => Math.max(width, 0) },
    tags: { type: sequenceOf(types.string) },
  },
  signals: ["clicked"],
});

const Label = defineObject({
  name: "Label",
  extends: Item,
  properties: {
    text: { type: types.string },
    font: { type: types.font, default: { bold: true } },
    theme: { type: types.enumeration("light", "dark"), reset: true },
    buddy: { type: Item },
    kind: { default: "label", readOnly: true },
    area: { type: types.real, computed: (self) => self.width * self.font.pixelSize },
    upper: { type: types.string, get: (self) => self.text.toUpperCase(), set: (self, value) => (self.text = value) },
  },
  signals: { moved: (_x: number, _y: number) => {} },
  methods: {
    grow(by: number) {
      this.font.pixelSize += by;
      this.moved.emit(by, by);
      return this.area;
    },
  },
});

const label = new Label({ id: "1", text: "a", font: { italic: true }, buddy: new Item({ id: 2 }) });
exact<number>()(label.width);
exact<string>()(label.kind);
exact<string[]>()(label.tags);
exact<"light" | "dark">()(label.theme);
exact<number | undefined>()(label.buddy?.id);
exact<number>()(label.grow(1));
label.textChanged.connect((text) => exact<string>()(text));
label.moved.connect((x) => exact<number>()(x));
label.clicked.emit();
label.upper = "b";
label.destroy();

// @ts-expect-error a required property is missing
new Label({ text: "a" });
// @ts-expect-error a misspelt first value
new Label({ id: 1, txet: "a" });
// @ts-expect-error a constant
label.id = 2;
// @ts-expect-error a read-only property
label.kind = "b";
// @ts-expect-error a computed property
label.area = 2;
// @ts-expect-error a constant has no signal
void label.idChanged;
// @ts-expect-error a misspelt option
defineObject({ name: "A", properties: { a: { type: types.int, readonly: true } } });
// @ts-expect-error a computed value of the wrong type
defineObject({ name: "A", properties: { a: { type: types.int, computed: () => [] } } });
// @ts-expect-error a misspelt property in a callback
defineObject({ name: "A", properties: { a: { type: types.int, computed: (self) => self.b } } });

// Without a type, a computed property has that of its function.
const Box = defineObject({
  name: "Box",
  properties: { side: { default: 1 }, area: { computed: (self) => self.side ** 2 } },
});
exact<number>()(new Box().area);

const zoom = new Property(1);
exact<string>()(Property.bound(() => zoom.value.toFixed()).value);
{
  using _ = bind(label.font, "pixelSize", () => 12 * zoom.value);
}
// @ts-expect-error a misspelt member
bind(label.font, "pixelsize", () => 1);
// @ts-expect-error a binding of the wrong type
bind(label, "text", () => 1);

exact<readonly string[]>()(snapshot(label.tags));
// @ts-expect-error a snapshot is frozen
snapshot(label.font).bold = true;
exact<string>()(scope(label, { extra: 1 }).text);
