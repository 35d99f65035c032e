import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const read = (path) => readFileSync(join(import.meta.dirname, "../..", path), "utf8");
const FRAMEWORKS = "test/integration/frameworks";

test.for([
  ["frameworks/host", `${FRAMEWORKS}/board.js`],
  ["frameworks/vue", `${FRAMEWORKS}/vue/TaskEditor.vue`],
  ["frameworks/react", `${FRAMEWORKS}/react/TaskEditor.jsx`],
  ["frameworks/solid", `${FRAMEWORKS}/solid/TaskEditor.jsx`],
  ["frameworks/svelte", `${FRAMEWORKS}/svelte/TaskEditor.svelte`],
  ["frameworks/angular", `${FRAMEWORKS}/angular/task-editor.ts`],
])("the page %s shows the whole of %s, which other tests drive", ([page, file]) => {
  const blocks = [...read(`docs/${page}.md`).matchAll(/^```\w.*?\n(.*?)^```$/gms)].map(([, code]) => code);
  expect(blocks).toContain(read(file));
});
