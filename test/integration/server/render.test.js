import { EventEmitter } from "node:events";
import { render } from "svelte/server";
import { expect, onTestFinished, test } from "vitest";
import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
import { connectEngine, dispose, wrap } from "writeback";
import { engine as svelteEngine } from "writeback/svelte";
import { engine as vueEngine } from "writeback/vue";
import Titles from "./Titles.svelte";

class Board extends EventEmitter {
  get tasks() {
    return Array.from({ length: 20 }, (_, id) => ({ id, title: "x" }));
  }
}

const wrapBoard = (host) => wrap(host, { properties: { tasks: { notify: "change" } } });

/** Wrappers share one listener, which leaves the host when the last of them has been collected. */
async function expectNothingLeftBy(renderPage) {
  const host = new Board();
  for (let request = 0; request < 1000; request++) expect(await renderPage(host)).toContain("x");
  await expect.poll(() => (globalThis.gc(), host.listenerCount("change")), { timeout: 10_000 }).toBe(0);
}

test("Svelte's 1,000 renders leave nothing on a host that each of them wraps", async () => {
  onTestFinished(connectEngine(svelteEngine));
  await expectNothingLeftBy((host) => render(Titles, { props: { board: wrapBoard(host) } }).body);
});

const renderInVue = (board) =>
  renderToString(createSSRApp({ render: () => board.tasks.map(({ title }) => title).join("") }));

test("Vue's renders need no engine, and then leave nothing", async () => {
  await expectNothingLeftBy((host) => renderInVue(wrapBoard(host)));
});

test("with its engine connected, Vue's renders leave nothing if each disposes of its wrapper", async () => {
  onTestFinished(connectEngine(vueEngine));
  async function renderPage(host) {
    const board = wrapBoard(host);
    const html = await renderInVue(board);
    dispose(board);
    return html;
  }
  await expectNothingLeftBy(renderPage);
});
