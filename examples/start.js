// The same line on two real hosts, without the library and with it. Every result is read back from the host itself.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import RAPIER from "@dimforge/rapier2d-compat";
import Conf from "conf";
import { wrap } from "writeback";

/** Runs `line` on the host through a plain accessor, and then through a wrapper. */
function compare({ title, host, name, access, line, readBack }) {
  console.log(`${title}\n  ${String(line).replace(/^.*?=> \((.*)\)$/, "$1")}`);
  for (const label of ["without writeback", "with writeback"]) {
    let setterCalls = 0;
    const { get } = access;
    function set(target, value) {
      setterCalls++;
      access.set(target, value);
    }
    const subject =
      label === "with writeback"
        ? wrap(host, { properties: { [name]: { get, set } } })
        : Object.defineProperty({}, name, {
            get: () => get(host),
            set(value) {
              set(host, value);
            },
          });
    const before = readBack();
    line(subject);
    const outcome = readBack() === before ? "lost  " : "landed";
    console.log(`  ${label.padEnd(17)}  ${outcome}  ${readBack()}  setter calls: ${setterCalls}`);
  }
  console.log();
}

const folder = mkdtempSync(join(tmpdir(), "writeback-"));
try {
  const config = new Conf({ cwd: folder, defaults: { editor: { font: { size: 12 } } } });
  compare({
    title: "A conf settings file",
    host: config,
    name: "editor",
    access: { get: (c) => c.get("editor"), set: (c, editor) => c.set("editor", editor) },
    line: (settings) => (settings.editor.font.size = 20),
    readBack: () => `the file has ${JSON.stringify(JSON.parse(readFileSync(config.path, "utf8")))}`,
  });
} finally {
  rmSync(folder, { recursive: true });
}

await RAPIER.init();
const world = new RAPIER.World({ x: 0, y: 0 });
const rigidBody = world.createRigidBody(RAPIER.RigidBodyDesc.dynamic());
compare({
  title: "A Rapier rigid body, in WebAssembly",
  host: rigidBody,
  name: "position",
  access: { get: (b) => b.translation(), set: (b, position) => b.setTranslation(position, true) },
  line: (body) => (body.position.x = 5),
  readBack: () => `the body is at ${JSON.stringify(rigidBody.translation())}`,
});
world.free();
