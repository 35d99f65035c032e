// Two tabs edit one stored value at once, in Chromium.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { recipeModule } from "../hosts/recipe.js";

const PAGE = '<!doctype html><script src="recipe.js"></script>';
const MANIFEST = {
  manifest_version: 3,
  name: "Notes",
  version: "1",
  permissions: ["storage"],
  background: { service_worker: "idle.js" },
};

/** A script that runs a recipe. The promise `ready` then has what it declares, and `settled`. */
async function bundle(heading) {
  const contents = `${recipeModule("storage", heading).replace("export default", "const run =")}
import { settled } from "writeback/remote";
globalThis.ready = run().then((declared) => ({ ...declared, settled }));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
  });
  return outputFiles[0].text;
}

const extension = mkdtempSync(join(tmpdir(), "writeback-extension-"));
const server = createServer();
let context;

/** Only a persistent context loads extensions. */
function launchWithExtension() {
  const search = "command -v chromium || command -v chromium-browser || command -v google-chrome";
  return chromium.launchPersistentContext("", {
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", search], { encoding: "utf8" }).trim(),
    ignoreDefaultArgs: ["--disable-extensions"],
    args: [
      `--load-extension=${extension}`,
      "--disable-gpu",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

beforeAll(async () => {
  const files = {
    "manifest.json": JSON.stringify(MANIFEST),
    "idle.js": "",
    "page.html": PAGE,
    "recipe.js": await bundle("Extension storage"),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(extension, name), text);
  const script = await bundle("IndexedDB");
  server.on("request", ({ url }, response) => {
    if (url === "/recipe.js") response.setHeader("content-type", "text/javascript").end(script);
    else response.setHeader("content-type", "text/html").end(PAGE);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context = await launchWithExtension();
});

afterAll(async () => {
  await context?.close();
  server.close();
  rmSync(extension, { recursive: true });
});

const indexedDb = {
  name: "IndexedDB through idb-keyval",
  url: () => `http://127.0.0.1:${server.address().port}/`,
  async stored() {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const database = await result(indexedDB.open("keyval-store"));
    return result(database.transaction("keyval").objectStore("keyval").get("notes"));
  },
};

const extensionStorage = {
  name: "chrome.storage.local with Web Locks",
  async url() {
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent("serviceworker"));
    return worker.url().replace("idle.js", "page.html");
  },
  stored: async () => (await chrome.storage.local.get("notes")).notes,
};

describe.each([indexedDb, extensionStorage])("$name", ({ url, stored }) => {
  const tabs = [];

  beforeAll(async () => {
    for (const _ of ["left", "right"]) {
      const tab = await context.newPage();
      await tab.goto(await url());
      await tab.evaluate(async () => void Object.assign(globalThis, await ready));
      tabs.push(tab);
    }
  });

  const shownIn = (tab) => tab.evaluate(() => JSON.parse(JSON.stringify(notes)));

  /** Edits while its exchanges run. It never gets far ahead of the other tab, so that the two do race. */
  async function race([name, other]) {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
    for (let edit = 0; edit < 50; edit++) {
      notes.lines.push(`${name} ${edit}`);
      notes[name] = (notes[name] ?? 0) + 1;
      do await pause();
      while ((notes[other] ?? 0) < edit - 10);
    }
    await settled(notes);
  }

  test("two tabs that edit one value at once lose nothing, and end up equal", async () => {
    await Promise.all([tabs[0].evaluate(race, ["left", "right"]), tabs[1].evaluate(race, ["right", "left"])]);
    const value = await tabs[0].evaluate(stored);
    for (const name of ["left", "right"]) {
      const lines = value.lines.filter((line) => line.startsWith(name));
      expect([value[name], lines]).toEqual([50, Array.from({ length: 50 }, (_, edit) => `${name} ${edit}`)]);
    }
    for (const tab of tabs) await vi.waitFor(async () => expect(await shownIn(tab)).toEqual(value), 30_000);
  });

  test("an edit in one tab shows in the other, which has made none", async () => {
    await tabs[0].evaluate(() => void (notes.title = "Shopping"));
    await vi.waitFor(async () => expect((await shownIn(tabs[1])).title).toBe("Shopping"), 30_000);
    expect((await tabs[1].evaluate(stored)).title).toBe("Shopping");
  });
});
