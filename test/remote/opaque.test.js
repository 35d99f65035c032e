// Objects that the getter makes anew and that show little, in a batch and on a remote.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { batch, reference, restore } from "writeback";
import { remote, settled } from "writeback/remote";
import { pause } from "./store.js";

beforeEach(() => vi.spyOn(console, "warn").mockImplementation(() => {}).mockRestore);

const file = (text) => new Blob([text]);
const link = (name) => new URL(`file:///${name}`);
const copyOfItem = (item) => (item instanceof URL ? new URL(item) : structuredClone(item));
const textOf = (item) => item.text?.() ?? item.pathname?.slice(1) ?? item;

function createHost(items) {
  const copy = (value) => ({ ...value, items: value.items.map(copyOfItem) });
  const host = {
    stored: { items, ours: 0, theirs: 0 },
    options: {
      get: () => copy(host.stored),
      set: (value) => (host.stored = copy(value)),
      notify: (listener) => ((host.changed = listener), () => {}),
    },
    change(edit) {
      edit(host.stored);
      host.changed();
    },
    texts: () => Promise.all(host.stored.items.map(textOf)),
  };
  return host;
}

const VENUES = {
  "in a batch"(host, edit) {
    const value = reference(host.options);
    batch(() => (value.ours++, edit(value)));
  },
  async "on a remote"(host, edit) {
    const value = await remote(host.options);
    edit(value);
    await settled(value);
  },
};

describe.each(Object.entries(VENUES))("%s", (_, run) => {
  test("a file that we put in place of one of the same size is stored beside their edit", async () => {
    const host = createHost([file("old")]);
    await run(host, ({ items }) => {
      items[0] = file("new");
      host.change((stored) => stored.theirs++);
    });
    expect([await host.texts(), host.stored.theirs]).toEqual([["new"], 1]);
  });

  test.each([
    ["URL", link],
    ["text", String],
  ])("the %s that they put in place of a URL that both removed is kept", async (__, create) => {
    const host = createHost([link("old")]);
    await run(host, ({ items }) => {
      items.pop();
      host.change((stored) => stored.theirs++);
      items.push(link("ours"));
      host.change((stored) => (stored.items = [create("theirs")]));
    });
    expect(await host.texts()).toEqual(["theirs", "ours"]);
  });

  test("the file that they put in place of one is kept, though we restored a copy of the old one", async () => {
    const host = createHost([file("old")]);
    await run(host, ({ items }) => {
      restore(items, [file("added"), file("old")]);
      host.change((stored) => (stored.items = [file("theirs")]));
    });
    expect(await host.texts()).toEqual(["added", "theirs"]);
  });

  test("a file that they deleted stays deleted, though we restored a copy of it and moved that", async () => {
    const host = createHost([file("old")]);
    await run(host, ({ items }) => {
      restore(items, [file("added"), file("old")]);
      items.unshift(items.pop());
      host.change((stored) => stored.items.pop());
    });
    expect(await host.texts()).toEqual(["added"]);
  });
});

test.each([link, file])(
  "an element that we remove while another is on its way to the host stays removed",
  async (create) => {
    const host = createHost([create("old")]);
    const value = await remote({
      ...host.options,
      set: (next) =>
        pause()
          .then(pause)
          .then(() => host.options.set(next)),
    });
    value.items.push(create("added"));
    await pause();
    value.items.shift();
    await settled(value);
    expect(await host.texts()).toEqual(["added"]);
  },
);
