export const ROWS = 1000;

export const nested = () => ({
  id: 1,
  visible: true,
  text: { content: "Hello", color: "black", font: { family: "Sans", size: 12, bold: false } },
});

export const table = (count = ROWS) => ({
  title: "Rows",
  rows: Array.from({ length: count }, (_, id) => ({ id, label: `Row ${id}`, n: 0 })),
});

export const copyNested = (value) => ({ ...value, text: { ...value.text, font: { ...value.text.font } } });
