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

[label.font].map(useReference) satisfies { readonly bold: boolean }[];
[width].map(useReference) satisfies number[];
export const useAny = <T extends object>(target: T): Snapshot<T> => useReference(target);
// @ts-expect-error A number is no options.
useReference(label.font, 1);
const scale = wrap(Object.assign((x: number) => `${x}`, { domain: [0, 1] }));
useReference(scale) satisfies Snapshot<typeof scale>;
const counter = wrap(Object.assign(() => 1, { step: 1 }));
useReference(counter).step satisfies number;
useReference<typeof label.font>(label.font).bold satisfies boolean;
export const useRows = <T extends { id: number }>(rows: T[]): Snapshot<T>[] => rows.map(useReference);
