// A nested write on real hosts, beside the get, edit and set that one would write by hand.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { wrap } from "writeback";

async function createBody() {
  const { default: RAPIER } = await import("@dimforge/rapier2d-compat");
  await RAPIER.init();
  return new RAPIER.World({ x: 0, y: 0 }).createRigidBody(RAPIER.RigidBodyDesc.dynamic());
}

async function createConfig() {
  const { default: Conf } = await import("conf");
  const cwd = mkdtempSync(join(tmpdir(), "writeback-"));
  process.on("exit", () => rmSync(cwd, { recursive: true }));
  return new Conf({ cwd, defaults: { editor: { font: { size: 12 } } } });
}

const peers = ["by hand"];

export const hostRows = [
  {
    title: "`body.position.x = i` on Rapier",
    peers,
    steps: 10_000,
    contenders: {
      async writeback() {
        const body = await createBody();
        const position = { get: (b) => b.translation(), set: (b, at) => b.setTranslation(at, true) };
        const w = wrap(body, { properties: { position } });
        return { step: (i) => void (w.position.x = i), result: () => body.translation() };
      },
      async "by hand"() {
        const body = await createBody();
        const step = (i) => {
          const at = body.translation();
          at.x = i;
          body.setTranslation(at, true);
        };
        return { step, result: () => body.translation() };
      },
    },
  },
  {
    title: "`settings.editor.font.size = i` on conf",
    peers,
    steps: 20,
    contenders: {
      async writeback() {
        const config = await createConfig();
        const editor = { get: (c) => c.get("editor"), set: (c, value) => c.set("editor", value) };
        const w = wrap(config, { properties: { editor } });
        return { step: (i) => void (w.editor.font.size = i), result: () => config.store };
      },
      async "by hand"() {
        const config = await createConfig();
        const step = (i) => {
          const editor = config.get("editor");
          editor.font.size = i;
          config.set("editor", editor);
        };
        return { step, result: () => config.store };
      },
    },
  },
];
