import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

/** A folder of `files` that lasts for one test. Unless `linked` is false, it depends on the built package. */
export function createProject(files, { linked = true } = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "writeback-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  mkdirSync(join(root, "node_modules"), { recursive: true });
  if (linked) symlinkSync(repository, join(root, "node_modules/writeback"), "junction");
  return root;
}

/** Runs Node in `root`, and gives what it printed. A failure rejects with the error output in its message. */
export async function node(root, ...args) {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root });
  return stdout.trim();
}

export const REGISTER = ["--import", "writeback/register"];

/** A module with no directive: `text` and `other` have "statement" semantics, and `isOutside` detects a leak. */
export const HOSTS = `
  import { wrap } from "writeback";
  const create = () => wrap({ font: { size: 10, bold: false } }, { semantics: "statement" });
  export const text = create(), other = create();
  export function isOutside() {
    try {
      create().font.size = 1;
      return false;
    } catch (error) {
      return error.code === "NO_LOCATION";
    }
  }`;
