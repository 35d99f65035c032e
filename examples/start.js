// The same line on two real hosts, without the library and with it. Every result is read back from the host itself.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mock } from "node:test";
import RAPIER from "@dimforge/rapier2d-compat";
import Conf from "conf";
import { wrap } from "writeback";

/** Runs `line` on the bare host, and then on a wrapper. `setter` names the host's method whose calls are counted. */
function compare({ title, host, pairs, setter, line, readBack }) {
  const set = mock.method(host, setter).mock;
  console.log(`${title}\n  ${String(line).replace(/^.*?=> \((.*)\)$/, "$1")}`);
  const subjects = { "without writeback": host, "with writeback": wrap(host, { pairs }) };
  for (const [label, subject] of Object.entries(subjects)) {
    const before = readBack();
    set.resetCalls();
    line(subject);
    const outcome = readBack() === before ? "lost  " : "landed";
    console.log(`  ${label.padEnd(17)}  ${outcome}  ${readBack()}  setter calls: ${set.callCount()}`);
  }
  console.log();
}

const folder = mkdtempSync(join(tmpdir(), "writeback-"));
try {
  const config = new Conf({ cwd: folder, defaults: { editor: { font: { size: 12 } } } });
  compare({
    title: "A conf settings file",
    host: config,
    pairs: { get: { keys: 1 } },
    setter: "set",
    line: (settings) => (settings.get("editor").font.size = 20),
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
  pairs: { translation: { set: (body, to) => body.setTranslation(to, true) } },
  setter: "setTranslation",
  line: (body) => (body.translation().x = 5),
  readBack: () => `the body is at ${JSON.stringify(rigidBody.translation())}`,
});
world.free();
