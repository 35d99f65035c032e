// What a library built on this one exports. The package check emits declarations for it.
import {
  defineCodec,
  defineObject,
  defineValueType,
  detach,
  metaObject,
  Property,
  scope,
  sequenceOf,
  snapshot,
  types,
  wrap,
} from "writeback";

export const Edges = types.flags("Top", "Bottom");
export const Style = defineValueType({
  name: "Style",
  fields: { font: types.font, theme: types.enumeration("light", "dark") },
});
export const Styles = sequenceOf(Style);
export const IsoDate = defineCodec({ name: "IsoDate", decode: (text: string) => new Date(text), encode: String });
export const Dated = sequenceOf(defineValueType({ name: "Dated", fields: { at: IsoDate, title: "" } }));
export const dated = wrap({ at: "2030-01-31" }, { properties: { at: IsoDate } });
export const color = types.color;

export const Item = defineObject({
  name: "Item",
  properties: { style: { type: Style }, count: { default: 1, readOnly: true } },
  signals: ["clicked"],
  methods: { first: () => 1 },
});
export const Group = defineObject({ name: "Group", extends: Item, properties: { child: { type: Item } } });
export class Special extends Item {}

export const group = new Group();
export const wrapper = wrap({ a: 1 }, { properties: { b: { get: () => 1 } } });
export const property = new Property({ list: [1] });
export const frozen = snapshot(group.style);
export const names = scope(group, { extra: 1 });
export const { enumerator } = metaObject(Style).property("theme");

export const Tree = defineObject({
  name: "Tree",
  properties: { parent: { type: "self" }, font: { type: types.font } },
});
export const { parent, font, destroyed } = new Tree();
export const spread = { ...group };
export const copy = detach(snapshot(group));
export const page = wrap({ at: null }, { properties: { at: types.point } });
export function copyOf<T>(value: T) {
  return detach(value);
}
