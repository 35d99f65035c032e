import { createPinia, defineStore } from "pinia";
import { expect, test } from "vitest";
import { createApp, isProxy, nextTick, reactive, ref } from "vue";
import { wrap } from "writeback";
import { Host, rows } from "../../../unit/hosts.js";
import { describeEditor, watchConsole } from "../editor-suite.js";
import TaskEditor from "./TaskEditor.vue";

watchConsole();

describeEditor({
  mount(element) {
    const app = createApp(TaskEditor);
    app.mount(element);
    return () => app.unmount();
  },
  async act(change) {
    await change();
    await nextTick();
  },
});

test("ref, reactive and a Pinia store hold a reference as it is", () => {
  const row = wrap(new Host(rows("a"))).value[0];
  const store = defineStore("rows", { state: () => ({ row }) })(createPinia());
  for (const held of [ref(row).value, reactive({ row }).row, store.row]) {
    expect([held === row, isProxy(held)]).toEqual([true, false]);
  }
});
