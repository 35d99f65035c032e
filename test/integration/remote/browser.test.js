// Two tabs edit one stored value at once, in Chromium.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { recipeModule } from "../hosts/recipe.js";

const PAGE = '<!doctype html><script src="recipe.js"></script>';
const MANIFEST = {
  manifest_version: 3,
  name: "Notes",
  version: "1",
  permissions: ["storage"],
  background: { service_worker: "idle.js" },
};

/** A script that runs a recipe. The promise `ready` then has what it declares, `dispose` and `settled`. */
async function bundle(heading) {
  const contents = `${recipeModule("storage", heading).replace("export default", "const run =")}
import { dispose } from "writeback";
import { settled } from "writeback/remote";
globalThis.ready = run().then((declared) => ({ ...declared, dispose, settled }));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname, loader: "ts" },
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

/** Two tabs that have run the recipe at `url`. */
async function openTabs(url) {
  const tabs = [await context.newPage(), await context.newPage()];
  for (const tab of tabs) {
    onTestFinished(() => tab.close());
    await tab.goto(url);
    await tab.evaluate(async () => void Object.assign(globalThis, await ready));
  }
  return tabs;
}

const linesIn = (tab) => tab.evaluate(() => [...notes.lines]);
const linesBy = (name, count) => Array.from({ length: count }, (_, edit) => `${name} ${edit}`);

/** Both tabs push `count` lines, each in a job of its own. With `lead`, neither gets further ahead than that. */
async function race(tabs, count, lead) {
  async function push({ other, lines, allowed = Infinity }) {
    for (const [edit, line] of lines.entries()) {
      notes.lines.push(line);
      do await new Promise((resolve) => setTimeout(resolve, 5));
      while (edit > allowed && !notes.lines.includes(`${other} ${edit - allowed}`));
    }
    await settled(notes);
  }
  const run = (tab, other, name) => tab.evaluate(push, { other, lines: linesBy(name, count), allowed: lead });
  await Promise.all([run(tabs[0], "right", "left"), run(tabs[1], "left", "right")]);
}

async function expectNothingLost(tabs, stored, count) {
  for (const name of ["left", "right"]) {
    expect(stored.lines.filter((line) => line.startsWith(name))).toEqual(linesBy(name, count));
  }
  for (const tab of tabs) await expect.poll(() => linesIn(tab), { timeout: 30_000 }).toEqual(stored.lines);
}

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
  name: "chrome.storage.sync with Web Locks",
  async url() {
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent("serviceworker"));
    return worker.url().replace("idle.js", "page.html");
  },
  stored: async () => (await chrome.storage.sync.get("notes")).notes,
};

test("two tabs that race on IndexedDB lose nothing, and end up equal", async () => {
  const tabs = await openTabs(indexedDb.url());
  await race(tabs, 50, 10);
  await expectNothingLost(tabs, await tabs[0].evaluate(indexedDb.stored), 50);
});

test("two tabs that each make 150 edits to storage.sync lose nothing, and send them together", async () => {
  const tabs = await openTabs(await extensionStorage.url());
  await tabs[0].evaluate(() => {
    globalThis.writes = 0;
    chrome.storage.sync.onChanged.addListener(() => writes++);
  });
  await race(tabs, 150);
  await expectNothingLost(tabs, await tabs[0].evaluate(extensionStorage.stored), 150);
  expect(await tabs[0].evaluate(() => writes)).toBeLessThan(30);
});

test("a Date and a Set survive extension storage, and two tabs' members are merged", async () => {
  const tabs = await openTabs(await extensionStorage.url());
  await Promise.all([
    tabs[0].evaluate(() => (notes.tags.add("left"), notes.edited.setTime(1789), settled(notes))),
    tabs[1].evaluate(() => (notes.tags.add("right"), settled(notes))),
  ]);
  const { edited, tags } = await tabs[0].evaluate(extensionStorage.stored);
  expect([edited, tags.toSorted()]).toEqual([1789, ["left", "right"]]);
  for (const tab of tabs) {
    const shown = () => tab.evaluate(() => [notes.edited.getTime(), notes.tags.has("left"), notes.tags.has("right")]);
    await expect.poll(shown, { timeout: 30_000 }).toEqual([1789, true, true]);
  }
});

test.for([indexedDb, extensionStorage])(
  "on $name, an edit just before dispose is stored, and shows in a tab that has made none",
  async ({ url, stored }) => {
    const tabs = await openTabs(await url());
    await tabs[0].evaluate(() => (notes.lines.push("last"), dispose(notes), settled(notes)));
    await expect.poll(() => linesIn(tabs[1]), { timeout: 30_000 }).toContain("last");
    expect((await tabs[1].evaluate(stored)).lines).toContain("last");
  },
);
