import { describe, expect, test, vi } from "vitest";
import { batch, bind, defineObject, dispose, invalidate, Property, scope, subscribe, types, wrap } from "writeback";
import { collect, createHost, expectCode, font, rows, wrapped } from "../unit/support.js";

const Label = defineObject({ name: "Label", properties: { font: { type: types.font, default: font() } } });

describe.for([
  ["a wrapped host", () => wrapped({ font: font() }, { notify: true }).w],
  ["a defined object", () => new Label()],
])("on %s", ([, create]) => {
  test("a member binding survives a write to a sibling", () => {
    const [label, size] = [create(), new Property(10)];
    bind(label.font, "pixelSize", () => size.value);
    bind(label.font, "bold", () => label.font.pixelSize > 15);
    label.font.italic = true;
    size.value = 20;
    expect(label.font).toEqual({ family: "Sans", pixelSize: 20, bold: true, italic: true });
  });

  test.for([
    ["that member", (label) => (label.font.pixelSize = 10)],
    ["the whole value", (label) => (label.font = { ...font(), pixelSize: 10 })],
    ["that member in a batch", (label) => batch(() => (label.font.pixelSize = 10))],
    ["a new binding", (label) => bind(label, "font", () => ({ ...font(), pixelSize: 10 }))],
    ["its disposer", (_, stop) => stop()],
  ])("a member binding ends by %s", ([, end]) => {
    const [label, size] = [create(), new Property(10)];
    end(
      label,
      bind(label.font, "pixelSize", () => size.value),
    );
    size.value = 20;
    expect(label.font.pixelSize).toBe(10);
  });

  test("a binding on the whole value ends on a nested write", () => {
    const [label, size] = [create(), new Property(10)];
    bind(label, "font", () => ({ ...font(), pixelSize: size.value }));
    size.value = 11;
    label.font.bold = true;
    size.value = 12;
    expect(label.font).toEqual({ ...font(), pixelSize: 11, bold: true });
  });

  test("observers run after the bindings that write", () => {
    const [label, size] = [create(), new Property(10)];
    const seen = [];
    Property.bound(() => [size.value, label.font.pixelSize].join()).subscribe((value) => seen.push(value));
    bind(label.font, "pixelSize", () => size.value);
    size.value = 20;
    expect(seen).toEqual(["10,12", "10,10", "20,20"]);
  });

  test("bindings end with their target", () => {
    const [label, size] = [create(), new Property(10)];
    const binding = vi.fn(() => size.value);
    bind(label.font, "pixelSize", binding);
    dispose(label);
    size.value = 20;
    expect(binding).toHaveBeenCalledOnce();
    expectCode(() => bind(label, "font", font), "STALE_REFERENCE");
  });
});

describe("bind", () => {
  test("keeps its binding when the host refuses the write that would end it", () => {
    const { w } = wrapped({ n: 0 }, { accept: (n) => (n < 0 ? expect.unreachable() : n) });
    const source = new Property(1);
    bind(w, "n", () => source.value);
    expect(() => (w.n = -1)).toThrow();
    source.value = 2;
    expect(w.n).toBe(2);
  });

  test("on a member of an element follows the element, and ends with it", () => {
    const { w, data } = wrapped({ list: rows(3) }, { notify: true });
    const source = new Property(7);
    bind(w.list[1], "n", () => source.value);
    w.list.shift();
    source.value = 8;
    expect(data.list).toEqual([{ n: 8 }, { n: 2 }]);
    w.list.shift();
    source.value = 9;
    expect(data.list).toEqual([{ n: 2 }]);
  });

  test("finds a loop through the signals of hosts, and leaves the rest working", () => {
    const { w, host } = wrapped({ width: 0, height: 0 }, { notify: true });
    bind(w, "width", () => w.height + 1);
    const error = expectCode(() => bind(w, "height", () => w.width + 1), "BINDING_LOOP");
    expect(error.message).toMatch(/Host\.width.*Host\.height|Host\.height.*Host\.width/);
    host.height = 5;
    expect(w.width).toBe(6);
  });

  test("finds a loop that a host's own listener closes", () => {
    const { w, host } = wrapped({ a: 0, b: 0 }, { notify: true });
    host.on("aChanged", () => (host.b = host.a));
    expect(expectCode(() => bind(w, "a", () => w.b + 1), "BINDING_LOOP").message).toContain("Host.a");
  });

  test("works both ways when the values agree", () => {
    const [a, b] = [wrapped({ n: 1 }, { notify: true }), wrapped({ n: 1 }, { notify: true })];
    bind(a.w, "n", () => b.w.n);
    bind(b.w, "n", () => a.w.n);
    a.host.n = 2;
    b.host.n += 1;
    expect([a.data.n, b.data.n]).toEqual([3, 3]);
  });

  test("warns once about a property that cannot notify, and invalidate runs it", () => {
    const onWarning = vi.fn();
    const { w, host } = wrapped({ silent: { n: 1 }, out: 0 }, { options: { onWarning } });
    bind(w, "out", () => w.silent.n);
    host.silent = { n: 2 };
    expect(w.out).toBe(1);
    invalidate(w, "silent");
    expect(w.out).toBe(2);
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining("Host.silent")]]);
  });

  test("invalidate runs a binding even where the change cannot be seen", () => {
    const host = { blob: { size: 1 }, out: 0 };
    const w = wrap(host, { onWarning() {}, properties: { blob: { type: types.opaque } } });
    const lazy = Property.bound(() => w.blob.size);
    bind(w, "out", () => w.blob.size);
    expect(lazy.value).toBe(1);
    host.blob.size = 2;
    invalidate(w, "blob");
    expect([host.out, lazy.value]).toEqual([2, 2]);
  });

  test("does not warn about a getter that reads a Property", () => {
    const [inner, onWarning] = [new Property(1), vi.fn()];
    const w = wrap({ out: 0 }, { onWarning, properties: { n: { get: () => inner.value } } });
    bind(w, "out", () => w.n);
    inner.value = 2;
    expect([w.out, onWarning.mock.calls]).toEqual([2, []]);
  });

  test("recovers after a getter has thrown", () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const { w, host } = wrapped({ n: 1, out: 0 }, { notify: true, copy: (n) => (n < 0 ? expect.unreachable() : n) });
    bind(w, "out", () => w.n);
    host.n = -1;
    host.n = 3;
    expect([w.out, log.mock.calls.length]).toEqual([3, 1]);
    log.mockRestore();
  });

  test("refuses what cannot be written", () => {
    const w = wrap({ a: 1, list: [{}] }, { properties: { fixed: { get: () => 1 } } });
    expectCode(() => bind(w, "b", font), "UNKNOWN_PROPERTY");
    expectCode(() => bind(w, "fixed", font), "READ_ONLY");
    expectCode(() => bind(w, "a", 5), "TYPE_MISMATCH");
    expectCode(() => bind({}, "a", font), "TYPE_MISMATCH");
    expectCode(() => bind(w.list.pop(), "a", font), "STALE_REFERENCE");
    expectCode(() => bind(new Label().font, "size", font), "UNKNOWN_PROPERTY");
  });

  test("is not collected while its hosts live, nor is a subscriber", async () => {
    const [from, to, silent] = [true, true, false].map((notify) => createHost({ value: { n: 1 } }, { notify }));
    const listener = vi.fn();
    (() => {
      const source = wrap(from.host, {});
      bind(wrap(to.host, {}).value, "n", () => source.value.n);
      subscribe(wrap(silent.host).value, listener);
    })();
    await collect();
    from.host.value = { n: 2 };
    wrap(silent.host).value.n = 3;
    expect([to.data.value.n, listener.mock.calls.length]).toEqual([2, 1]);
  });

  test("lets go of what it read once it has ended", async () => {
    const { host } = createHost({ value: { n: 1 } });
    (() => {
      const source = wrap(host, { properties: { value: { notify: "valueChanged" } } });
      bind(wrap({ n: 0 }), "n", () => source.value.n)();
    })();
    expect(host.listenerCount("valueChanged")).toBe(1);
    await collect();
    expect(host.listenerCount("valueChanged")).toBe(0);
  });
});

describe("scope", () => {
  const run = (code, ...objects) => new Function("names", `with (names) { return ${code}; }`)(scope(...objects));

  test("throws on a typo with a suggestion, and makes no global", () => {
    expect(expectCode(() => run("propert3 = 7", wrap({ property3: 1 })), "UNKNOWN_PROPERTY").message).toContain(
      '"property3"',
    );
    expectCode(() => run("missing + 1", {}), "UNKNOWN_PROPERTY");
    expectCode(() => run("Math = 1", {}), "UNKNOWN_PROPERTY");
    expect("propert3" in globalThis).toBe(false);
  });

  test("resolves globals, methods and the first object that has a name, and writes back", () => {
    const { host, data } = createHost({ font: font() });
    const helper = {
      font: null,
      base: 2,
      twice() {
        return this.base * 2;
      },
    };
    run('font.pixelSize = Math.max(twice(), parseInt("3"), undefined ?? 0)', host, helper);
    expect(data.font.pixelSize).toBe(4);
  });
});
