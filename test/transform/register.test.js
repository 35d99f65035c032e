import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, HOSTS, node, REGISTER, repository } from "./project.js";

const run = (files, ...args) => node(createProject({ "hosts.js": HOSTS, ...files }), ...REGISTER, ...args);

const edits = `text.font.size = 20; const f = text.font; f.bold = true; other.font = f;
  console.log(text.font.size, text.font.bold, other.font.bold);`;
const imported = `#!/usr/bin/env node\n"use writeback"; import { text, other } from "./hosts.js"; ${edits}`;
const required = `"use writeback"; const { text, other } = require("./hosts.js"); ${edits}`;

test.for([
  ["a module", { "app.mjs": imported }],
  ["CommonJS", { "app.cjs": required }],
  ["CommonJS that is imported", { "app.mjs": 'import "./b.cjs";', "b.cjs": required }],
  ["a module that is required", { "app.cjs": 'require("./b.mjs");', "b.mjs": imported }],
  [
    "a module whose package gives no type",
    { "untyped/app.js": imported.replace("./", "../"), "untyped/package.json": "{}" },
  ],
])("%s gets locations", async ([, files]) => {
  expect(await run(files, Object.keys(files)[0])).toBe("20 false true");
});

test("exports keep their names and stay live, and a cycle can call a function early", async () => {
  const files = {
    "app.js": `import * as a from "./a.js"; import C from "./b.js"; import n, { named } from "./c.cjs"; import d from "./d.js";
      a.bump(); console.log(a.default.name, C.name, C.early, a.count, a.size, n.named, named, d);`,
    "a.js": `"use writeback"
      import "./b.js"
      export let count = Number(1), { size } = await { size: 5 }
      export function bump() { return count++ }
      export function early(text) { return (text.font.size = 7) }
      export default () => bump()`,
    "b.js": `"use writeback"; import { early } from "./a.js"; import { text } from "./hosts.js";
      export default class extends Object.constructor { static early = early(text); }`,
    "c.cjs": '"use writeback"; exports.named = Number(3);',
    "d.js": '"use writeback"; import { text } from "./hosts.js"; export default ++text.font.size',
  };
  expect(await run(files, "app.js")).toBe("default default 7 2 5 3 3 8");
});

test("a module that throws, or that waits, leaves no location behind", async () => {
  const files = {
    "app.js": `import { isOutside } from "./hosts.js";
      const seen = new Set();
      globalThis.look = () => queueMicrotask(() => seen.add(isOutside()));
      for (const name of ["a", "b", "c"]) await import(\`./\${name}.js\`).catch(() => seen.add(name));
      console.log(...seen);`,
    "a.js": '"use writeback"; export const { x } = look();',
    "b.js": '"use writeback"; export default look().x;',
    "c.js": '"use writeback"; export const x = await look(), y = await Promise.reject(look());',
  };
  expect(await run(files, "app.js")).toBe("true a b c");
});

test("a stack trace gives the original line and column", async () => {
  const files = { "app.js": '"use writeback";\nconst f = () => { Number(1); throw new Error("here"); };\nf();' };
  await expect(run(files, "--enable-source-maps", "app.js")).rejects.toThrow(/at f \(.*app\.js:2:36\)/);
});

test("a compiled file keeps its own source map", async () => {
  const map = { version: 3, sources: ["source.ts"], names: [], mappings: ";AASA" };
  const files = {
    "app.js": '"use writeback";\nthrow new Error("here");\n//# sourceMappingURL=app.js.map',
    "app.js.map": JSON.stringify(map),
  };
  await expect(run(files, "--enable-source-maps", "app.js")).rejects.toThrow("source.ts:10");
});

test("the example runs", async () => {
  expect(await node(repository, ...REGISTER, "examples/statement/main.js")).toContain("caption: 20px bold");
});

test.for([
  ["writeback/register", [], "oxc-parser magic-string"],
  ["writeback/plugin", ["magic-string"], "oxc-parser unplugin"],
])("%s says which packages to install", async ([entry, installed, missing]) => {
  const root = createProject({}, { linked: false });
  for (const name of ["package.json", "dist/transform"]) {
    cpSync(join(repository, name), join(root, "node_modules/writeback", name), { recursive: true });
  }
  for (const name of installed) {
    symlinkSync(join(repository, "node_modules", name), join(root, "node_modules", name), "junction");
  }
  await expect(node(root, "--import", entry, "--eval", "0")).rejects.toThrow(`npm install --save-dev ${missing}\n`);
});
