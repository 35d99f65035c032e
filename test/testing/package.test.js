// The built kit, in a process of its own.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const repository = join(import.meta.dirname, "../..");
const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

/** A project that has the package, its dependency, and `peers`. */
function project(peers, files) {
  const folder = mkdtempSync(join(tmpdir(), "writeback-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["dist", "package.json"]) {
    cpSync(join(repository, name), join(folder, "node_modules/writeback", name), { recursive: true });
  }
  for (const name of ["alien-signals", ...peers]) {
    symlinkSync(realpathSync(join(repository, "node_modules", name)), join(folder, "node_modules", name), "junction");
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test("without fast-check, classify works, and what needs it says what to install", () => {
  const main = `
    import { arbitraryValue, checkHost, classify } from "writeback/testing";
    console.log(classify({ a: {} }).a.getter);
    try { arbitraryValue(); } catch (error) { console.log(error.message); }
    await checkHost({ create: () => ({}) }).catch((error) => console.log(error.message));`;
  const advice = expect.stringContaining("npm install --save-dev fast-check");
  const { stdout } = node(project([], { "main.mjs": main }), "main.mjs");
  expect(stdout.trim().split("\n")).toEqual(["shares", advice, advice]);
});

test("under Node's own runner, from CommonJS, a sound host passes and a faulty one fails", () => {
  const suite = `
    const { test } = require("node:test");
    const { checkHost } = require("writeback/testing");
    const host = (keep) => { let v = { x: 0 }; return { get v() { return { ...v }; }, set v(next) { v = keep(next); } }; };
    test("sound", () => checkHost({ create: () => host((v) => v), seed: 1 }));
    test("faulty", () => checkHost({ create: () => host(() => ({ x: 0 })), seed: 1 }));`;
  const { stdout, status } = node(project(["fast-check"], { "suite.cjs": suite }), "--test-reporter=tap", "suite.cjs");
  expect(stdout).toMatch(/^ok 1 - sound$[^]*^not ok 2 - faulty$[^]*setter-drops/m);
  expect(status).toBe(1);
});

test("the example finds both faults of its host, and none once it is mended", () => {
  const { stdout, stderr } = node(repository, "examples/testing/main.js");
  expect(stderr).toBe("");
  expect(stdout).toMatch(
    /is lost[^]*setter-drops[^]*notify-early[^]*mended host passes[^]*host\.font\.bold +false +true +false/,
  );
});

test("the kit's types need no cast, and refuse misspelt names", () => {
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2023"];
  const { stdout, status } = spawnSync("npx", ["tsc", ...flags, "test/testing/usage.ts"], {
    cwd: repository,
    encoding: "utf8",
  });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
