import { EventEmitter } from "node:events";
import { mount, tick, unmount } from "svelte";
import { expect, test } from "vitest";
import { wrap } from "writeback";
import { Host, notified, rows } from "../../../unit/hosts.js";
import { describeEditor, watchConsole } from "../editor-suite.js";
import { deepState, derived, rawState } from "./runes.svelte.js";
import Legacy from "./Legacy.svelte";
import TaskEditor from "./TaskEditor.svelte";

watchConsole();

describeEditor({
  mount(target) {
    const component = mount(TaskEditor, { target });
    return () => unmount(component);
  },
  async act(change) {
    await change();
    await tick();
  },
});

test("$state keeps edits to a reference to itself, and $state.raw and $derived let them land", () => {
  const host = new Host(rows("a"));
  const row = wrap(host).value[0];
  deepState(row).value.id = "lost";
  expect(host.value).toEqual(rows("a"));
  rawState(row).get().id = "landed";
  derived(() => row)().id += " twice";
  expect(host.value).toEqual(rows("landed twice"));
});

test("a component with `export let` and `$:` goes stale, but for what it reads from a store of snapshots", async () => {
  const { value: label } = notified(new Host({ font: { size: 10 } }));
  const target = document.createElement("div");
  const component = mount(Legacy, { target, props: { label } });
  await tick();
  label.font.size = 11;
  await tick();
  expect(target.textContent).toBe("10 20 11 22");
  unmount(component);
});

test("wrappers that were read outside every effect leave nothing on their host", async () => {
  const host = Object.assign(new EventEmitter(), { font: { size: 10 } });
  const readSize = () => wrap(host, { properties: { font: { notify: "change" } } }).font.size;
  expect([readSize(), readSize(), host.listenerCount("change")]).toEqual([10, 10, 1]);
  await expect.poll(() => (globalThis.gc(), host.listenerCount("change")), { timeout: 10_000 }).toBe(0);
});
