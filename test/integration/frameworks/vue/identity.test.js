// Vue compares these by identity. Each case shows that a reference goes stale, and that its snapshot does not.
import { expect, onTestFinished, test } from "vitest";
import { createApp, nextTick } from "vue";
import { connectEngine } from "writeback";
import { engine } from "writeback/vue";
import { Host, notified } from "../../../unit/hosts.js";
import { watchConsole } from "../editor-suite.js";
import Identity from "./Identity.vue";

connectEngine(engine);
watchConsole();

/** Gives a list of what the element `id` showed after each edit, with a reference and with its snapshot. */
async function shownAfterEach(id, shown, edits) {
  const { value: label } = notified(new Host({ style: { display: "none" }, font: { size: 10 } }));
  const page = document.createElement("div");
  const app = createApp(Identity, { label });
  app.mount(page);
  onTestFinished(() => app.unmount());
  const seen = { reference: [], snapshot: [] };
  for (const edit of edits) {
    edit(label);
    await nextTick();
    for (const way in seen) seen[way].push(shown(page.querySelector(`#${id}-${way}`)));
  }
  return seen;
}

test(":style keeps a key that has left a reference, and drops one that has left its snapshot", async () => {
  const edits = [(label) => (label.style = { color: "red" }), (label) => delete label.style.color];
  expect(await shownAfterEach("style", (p) => p.style.cssText, edits)).toEqual({
    reference: ["display: none; color: red;", "display: none; color: red;"],
    snapshot: ["color: red;", ""],
  });
});

test("watch never fires for a reference, and gives the old and the new snapshot", async () => {
  const edits = [(label) => (label.font = { size: 11 }), (label) => label.font.size++];
  expect(await shownAfterEach("watch", (p) => p.textContent, edits)).toEqual({
    reference: ["", ""],
    snapshot: ["10 to 11", "11 to 12"],
  });
});
