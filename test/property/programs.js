// Random programs for the model-based test: the kit's edits, among commands that hold, move and group.
import fc from "fast-check";
import { edit, number } from "./setup.js";

const command = (type, fields = {}) =>
  fc.record({ type: fc.constant(type), base: number, where: number, other: number, look: fc.boolean(), ...fields });
const weighted = (weight, arbitrary) => ({ weight, arbitrary });

const simple = [
  weighted(5, command("edit", { edit })),
  weighted(5, command("hold")),
  weighted(3, command("editWithHeld", { edit })),
  weighted(1, command("swap")),
  weighted(1, command("rearrange")),
];

const group = (type, members) =>
  command(type, { body: fc.array(fc.oneof(...members), { maxLength: 4, size: "max" }), fails: fc.boolean() });

const update = weighted(1, group("update", simple));
const batch = weighted(2, group("batch", [...simple, update, weighted(1, group("batch", simple))]));

export const program = fc.array(
  fc.oneof(
    ...simple,
    update,
    batch,
    weighted(2, command("hostEdit", { edit })),
    weighted(2, group("failingSetter", [...simple, update, batch])),
  ),
  { maxLength: 25, size: "max" },
);
