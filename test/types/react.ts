import { defineObject, Property, type Snapshot, types, wrap } from "writeback";
import { useReference } from "writeback/react";

const label = wrap({ name: "a", font: { bold: false }, rows: [{ id: 1 }] });
const width = new Property(1);
const Form = defineObject({ name: "Form", properties: { font: { type: types.font } } });
const form = new Form();

useReference(() => label.name) satisfies string;
useReference(() => label.font.bold) satisfies boolean;
useReference(() => label.rows.find(({ id }) => id === 1)) satisfies { readonly id: number } | undefined;
useReference(() => [label.name, label.font] as const) satisfies readonly [string, { readonly bold: boolean }];
useReference(() => width) satisfies number;
useReference(() => ({ width, form })) satisfies { width: number; form: Snapshot<typeof form> };
useReference(() => new Date()) satisfies Date;
// @ts-expect-error The result is a string.
useReference(() => label.name) satisfies number;
// @ts-expect-error The result is frozen.
useReference(() => label.font).bold = true;
// @ts-expect-error The result is frozen at every depth.
useReference(() => ({ rows: label.rows })).rows[0].id = 2;
// @ts-expect-error The snapshot of a defined object has only its data.
useReference(() => form).destroy();
// @ts-expect-error A primitive has to be read in a function.
useReference(label.name);

useReference(() => label.name, { server: "" }) satisfies string;
useReference(() => label.font.bold, { server: false }) satisfies boolean;
useReference(label.font, { server: { bold: true } }) satisfies { readonly bold: boolean };
useReference(width, { server: 0 }) satisfies number;
// @ts-expect-error The server's value is of the same type.
useReference(() => label.name, { server: 1 });
// @ts-expect-error The server's value is of the same type.
useReference(label.font, { server: true });
