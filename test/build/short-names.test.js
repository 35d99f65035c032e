import { expect, test } from "vitest";
import { defineObject, metaObject, Property, Signal, sequenceOf, types, WritebackError } from "writeback";
import { findClash, findClashSets, shortNames } from "../../scripts/short-names.js";

const sets = findClashSets();

test.for([
  ["two members of a class", "children", "level"],
  ["members of a class and of its subclass", "version", "readAt"],
  ["members of two subclasses", "held", "origin"],
  ["a member, and one that an interface lets callers ask for", "level", "pins"],
  ["members of an interface and of its extension", "mapParts", "finder"],
])("%s may not share a short name", ([, a, b]) => {
  expect(findClash({ ...shortNames, [a]: "same", [b]: "same" }, sets)?.toSorted()).toEqual([a, b].toSorted());
});

test("no short name is on an object that users may extend", () => {
  const Item = defineObject({ name: "Item", properties: { size: types.int } });
  const extensible = [
    new Signal(),
    new Property(1),
    new WritebackError("LIMIT", ""),
    new Item(),
    Item,
    metaObject(Item),
    metaObject(Item).property("size"),
    sequenceOf(types.int),
    types.point,
  ];
  const shorts = Object.values(shortNames);
  expect(extensible.flatMap((object) => shorts.filter((short) => short in object))).toEqual([]);
});
