import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import RAPIER from "@dimforge/rapier2d-compat";
import Conf from "conf";
import { describe, expect, test } from "vitest";
import { defineCodec, defineHost, defineObject, detach, equals, sequenceOf, types, wrap } from "writeback";
import { checkHost } from "writeback/testing";
import { createStore } from "zustand/vanilla";
import { frames, holder, label, till } from "./hosts.js";

const AsyncFunction = (async () => {}).constructor;

/** Runs the lines of a finding as a user who pasted them would. */
function paste(lines, { create, options, actions }) {
  const scope = { assert, wrap, detach, equals, create, options, actions };
  return new AsyncFunction(...Object.keys(scope), `"use strict";\n${lines.join("\n")}`)(...Object.values(scope));
}

const failure = (settings) =>
  checkHost({ seed: 1, ...settings }).then(
    () => expect.unreachable("checkHost found nothing"),
    (error) => error,
  );

const of = (Host, rest) => ({ create: () => new Host(), ...rest });
const events = { options: { properties: { size: { notify: "size" }, area: { notify: "area" } } } };
const adding = { actions: { add: (w) => w.price.add(1) } };
const viaJson = (value) => JSON.parse(JSON.stringify(value));
const collections = {
  when: new Date(0),
  tags: new Set(["a"]),
  bytes: new Uint8Array(2),
  byId: new Map([[1, { n: 1 }]]),
};
const dropsStyle = label((next, store, notify, old) => (store({ ...next, style: old.style }), notify()));
const early = label((next, store, notify) => (notify(), store(next)));
const silent = label((next, store) => store(next));
const bySignal = (changed, host) => host.fontChanged.connect(changed);

/** The kind that is to be found, the faulty host, and the same host without the fault. */
const planted = {
  "a setter that drops a field": ["setter-drops", of(dropsStyle), of(label())],
  "a setter that cuts a list short": ["setter-drops", of(holder([1], (list) => list.slice(0, 3))), of(holder([1]))],
  "a setter that turns a Date into text": [
    "setter-drops",
    of(holder({ when: new Date(0) }, viaJson)),
    of(holder({ when: new Date(0) })),
  ],
  "a setter that loses the members of a Set": [
    "setter-drops",
    of(holder(collections, (next) => ({ ...next, tags: new Set(["a"]) }))),
    of(holder(collections)),
  ],
  "a setter that ignores edits inside a Map": [
    "setter-drops",
    of(holder(collections, (next) => ({ ...next, byId: new Map([...next.byId].map(([id]) => [id, { n: 1 }])) }))),
    of(holder(collections)),
  ],
  "a faulty setter under other semantics": [
    "setter-drops",
    of(dropsStyle, { options: { semantics: "copy", properties: { font: { semantics: "statement" } } } }),
    of(label(), { options: { semantics: "copy", properties: { font: { semantics: "statement" } } } }),
  ],
  "a setter that stores and then throws": [
    "setter-half-writes",
    of(label((next, store, notify) => (store(next), notify(), assert(next.size >= 0)))),
    of(label((next, store, notify) => (assert(next.size >= 0), store(next), notify()))),
  ],
  "a NOTIFY that is never sent": ["notify-missed", of(silent), of(label())],
  "a NOTIFY that overlooks one field": [
    "notify-missed",
    of(label((next, store, notify, old) => (store(next), next.family !== old.family && notify()))),
    of(label()),
  ],
  "a method that does not notify": [
    "notify-missed",
    of(label(), { actions: { enlarge: (w) => w.enlarge(true) } }),
    of(label(), { actions: { enlarge: (w) => w.enlarge(false) } }),
  ],
  "a derived property with no event, on an EventEmitter": [
    "notify-missed",
    of(frames.EventEmitter(["size"]), events),
    of(frames.EventEmitter(), events),
  ],
  "a derived property with no event, on an EventTarget": [
    "notify-missed",
    of(frames.EventTarget(["size"]), events),
    of(frames.EventTarget(), events),
  ],
  "a NOTIFY in a microtask": [
    "notify-late",
    of(label((next, store, notify) => (store(next), queueMicrotask(notify)))),
    of(label()),
  ],
  "a NOTIFY on a timer": [
    "notify-late",
    of(label((next, store, notify) => (store(next), setTimeout(notify)))),
    of(label()),
  ],
  "a NOTIFY before the change": ["notify-early", of(early), of(label())],
  "an early NOTIFY behind a function, on a host that is awaited": [
    "notify-early",
    { create: async () => new early(), options: { notify: bySignal } },
    { create: async () => new (label())(), options: { notify: bySignal } },
  ],
  "a clone that shares state": [
    "clone-shares",
    of(till((Money) => ({ clone: (money) => new Money(Money.stateOf(money)) }))),
    of(till()),
  ],
  "a clone that forgets a field": [
    "clone-drops",
    of(till((Money) => ({ clone: ({ cents }) => new Money({ cents, currency: "EUR" }) }))),
    of(till()),
  ],
  "a clone that returns its argument": ["edit-throws", of(till(() => ({ clone: (money) => money }))), of(till())],
  "an equals that overlooks a field": [
    "equals-wrong",
    of(till(() => ({ equals: (a, b) => a.cents === b.cents }))),
    of(till()),
  ],
  "an equals that overlooks what only a method changes": [
    "equals-wrong",
    of(
      till(() => ({ equals: (a, b) => a.currency === b.currency })),
      adding,
    ),
    of(till(), adding),
  ],
  "an equals that goes by identity": ["equals-wrong", of(till(() => ({ equals: (a, b) => a === b }))), of(till())],
};

describe.each(Object.entries(planted))("%s", (_, [kind, faulty, sound]) => {
  test(`is reported as ${kind}, with lines that fail until it is mended`, async () => {
    const { findings, message } = await failure(faulty);
    expect(findings.map((finding) => finding.kind)).toEqual([kind]);
    const [{ lines }] = findings;
    for (const line of lines) expect(message).toContain(line);
    await expect(paste(lines, faulty)).rejects.toHaveProperty(
      "code",
      kind === "edit-throws" ? "TYPE_MISMATCH" : "ERR_ASSERTION",
    );
    await paste(lines, sound);
  });

  test("is not reported once it is mended", async () => {
    expect((await checkHost({ ...sound, seed: 1, runs: 25 })).skipped).toEqual([]);
  });
});

describe("a report", () => {
  test("is shrunk to the one edit that matters", async () => {
    const { findings } = await failure(of(dropsStyle));
    const edits = findings[0].lines.filter((line) => line.startsWith("w."));
    expect(edits).toEqual([expect.stringContaining("bold")]);
    expect(findings[0].lines.at(-1)).toBe("assert.deepStrictEqual(host.font.style.bold, true); // but it is false");
  });

  test("names a seed that gives the same findings again", async () => {
    const first = await failure({ ...of(silent), seed: undefined, wait: 0 });
    expect(first.message).toContain(`{ seed: ${first.seed} }`);
    expect((await failure({ ...of(silent), seed: first.seed, wait: 0 })).findings).toEqual(first.findings);
  });

  test("has each fault of a host that has several", async () => {
    const { findings } = await failure(of(label((next, store) => store({ ...next, size: 12 }))));
    expect(findings.map(({ property, kind }) => [property, kind])).toEqual([
      ["font", "setter-drops"],
      ["font", "notify-missed"],
    ]);
  });
});

describe("a host that clamps", () => {
  const clamp = (point) => ({ x: Math.min(point.x, 10), y: point.y });
  const clamping = of(holder({ x: 0, y: 0 }, clamp), { seed: 1 });

  test("is reported, with a hint, unless it says so", async () => {
    expect((await failure(clamping)).message).toContain("say so with `adjusts`");
    await checkHost({ ...clamping, adjusts: { value: clamp } });
    await checkHost({ ...clamping, adjusts: { value: true } });
  });

  test("is reported if it does more than it says", async () => {
    const settings = of(
      holder({ x: 0, y: 0 }, (point) => ({ ...clamp(point), y: 0 })),
      { adjusts: { value: clamp } },
    );
    const { findings } = await failure(settings);
    expect(findings[0].lines.at(-1)).toContain("host.value.y");
  });
});

describe("sound hosts", () => {
  const conf = (defaults) => ({
    create: () => new Conf({ cwd: mkdtempSync(join(tmpdir(), "writeback-")), defaults }),
    destroy: ({ path }) => rmSync(dirname(path), { recursive: true }),
    options: { notify: (changed, host) => host.onDidAnyChange(changed) },
    runs: 8,
    seed: 1,
  });

  test("conf passes, and its data properties are left alone", async () => {
    const report = await checkHost(conf({ window: { width: 800, title: "a" }, recent: ["a"] }));
    expect(report).toEqual({ seed: 1, checked: ["store"], skipped: ["size"] });
  });

  test("conf is found to turn a declared Date into text", async () => {
    const since = { type: types.date, get: (host) => host.get("since"), set: (host, date) => host.set("since", date) };
    const { findings } = await failure({ ...conf({ since: 0 }), options: { properties: { since } } });
    expect(findings).toMatchObject([{ property: "since", kind: "setter-drops" }]);
  });

  test("a Rapier body passes once it says that it rounds to 32 bits", async () => {
    await RAPIER.init();
    const world = new RAPIER.World({ x: 0, y: 0 });
    const position = { get: (body) => body.translation(), set: (body, to) => body.setTranslation(to, true) };
    const settings = { create: () => world.createRigidBody(RAPIER.RigidBodyDesc.dynamic()), seed: 1 };
    const typed = { ...settings, options: { properties: { position: { ...position, type: types.point } } } };
    expect((await checkHost({ ...settings, options: { properties: { position } } })).checked).toEqual(["position"]);
    expect((await failure(typed)).findings[0].kind).toBe("setter-drops");
    await checkHost({ ...typed, adjusts: { position: ({ x, y }) => ({ x: Math.fround(x), y: Math.fround(y) }) } });
    world.free();
  });

  test("a zustand store passes", async () => {
    const state = {
      get: (store) => store.getState(),
      set: (store, next) => store.setState(next, true),
      notify: (changed, store) => store.subscribe(changed),
    };
    const create = () => createStore(() => ({ todos: [{ done: false }] }));
    expect((await checkHost({ create, options: { properties: { state } }, seed: 1 })).checked).toEqual(["state"]);
  });

  test("a defined object passes", async () => {
    const Chart = defineObject({ name: "Chart", properties: { font: types.font, points: sequenceOf(types.point) } });
    expect((await checkHost(of(Chart, { seed: 1, runs: 25 }))).checked).toEqual(["font", "points"]);
  });

  test("a host inside a value is not taken for a part of that value", async () => {
    const Child = label();
    const create = () => {
      let slot = { child: new Child(), weight: 1 };
      return {
        get slot() {
          return { ...slot };
        },
        set slot(next) {
          slot = next;
        },
      };
    };
    const hosts = [];
    await checkHost({ create, destroy: (host) => hosts.push(host), seed: 1, runs: 10 });
    expect(hosts).toHaveLength(13);
    for (const { slot } of hosts) expect(slot.child.font).toEqual(new Child().font);
  });
});

describe("bad input", () => {
  test.each([
    [undefined, /takes an object of options/],
    [{}, /takes a function as "create"/],
    [of(label(), { run: 5 }), /Did you mean "runs"/],
    [of(label(), { runs: 0 }), /whole number above 0/],
    [of(label(), { seed: "a" }), /"seed"/],
    [of(label(), { properties: ["fnot"] }), /Did you mean "font"/],
    [of(label(), { adjusts: { fnot: true } }), /Did you mean "font"/],
    [of(label(), { adjusts: { font: 1 } }), /a function or true/],
    [of(label(), { actions: { grow: 1 } }), /takes a function as "grow"/],
    [{ create: () => 5 }, /takes an object that owns properties/],
    [{ create: () => ({ plain: 1 }) }, /checked nothing/],
    [of(label(() => assert.fail("refuses all"))), /setter-throws/],
  ])("%j is refused with %s", (settings, message) => expect(checkHost(settings)).rejects.toThrow(message));

  test("what create throws comes through unchanged", async () => {
    const error = new Error("out of hosts");
    let left = 3;
    const create = () => (left-- > 0 ? new (label())() : assert.fail(error));
    await expect(checkHost({ create })).rejects.toBe(error);
  });
});

test("a property that is declared by a bare type has its setter checked", async () => {
  const Flattening = holder({ x: 0, y: 0 }, ({ x }) => ({ x, y: 0 }));
  const { findings } = await failure(of(Flattening, { options: { properties: { value: types.point } } }));
  expect(findings.map(({ kind }) => kind)).toEqual(["setter-drops"]);
});

describe("pairs, declared classes and codecs", () => {
  /** Keeps points by key. `keep` is what its setter makes of one. */
  const board = (keep = (point) => point, event = "change") =>
    class Board extends EventEmitter {
      #points = {};
      get(key) {
        return { x: 0, y: 0, ...this.#points[key] };
      }
      set(key, point) {
        this.#points[key] = keep({ ...point });
        this.emit(event);
      }
      getAt() {
        return this.get("at");
      }
      setAt(point) {
        this.set("at", point);
      }
    };
  const flat = ({ x }) => ({ x, y: 0 });
  const pairs = { getAt: true, get: { keys: 1 } };
  const at = { get: (host) => host.getAt(), set: (host, point) => host.setAt(point) };
  const declared = (Host, options) => (defineHost({ class: Host, ...options }), Host);

  test("a sound host passes, and a pair with keys is checked at the places that are named", async () => {
    const settings = { ...of(board(), { options: { pairs, notify: "change" } }), seed: 1, runs: 10 };
    expect(await checkHost(settings)).toMatchObject({
      checked: ["getAt"],
      notes: [expect.stringContaining('["get", key]')],
    });
    const { checked } = await checkHost({
      ...settings,
      properties: [
        ["get", "a"],
        ["get", 2],
      ],
    });
    expect(checked).toEqual(['get("a")', "get(2)"]);
  });

  test.each([
    ["a pair", (Host) => of(Host, { options: { pairs, notify: "change" } })],
    ["a place with keys", (Host) => of(Host, { options: { pairs, notify: "change" }, properties: [["get", "a"]] })],
    ["the pair of a class", (Host) => of(declared(Host, { pairs, notify: "change" }))],
    ["the property of a class", (Host) => of(declared(Host, { properties: { at }, notify: "change" }))],
  ])("the faults of %s are found, and their lines throw until they are mended", async (_, settingsOf) => {
    const faulty = settingsOf(board(flat, "other"));
    const { findings } = await failure({ ...faulty, wait: 0 });
    expect(findings.map(({ kind }) => kind)).toEqual(["setter-drops", "notify-missed"]);
    for (const { lines } of findings) {
      await expect(paste(lines, faulty)).rejects.toThrow(assert.AssertionError);
      await paste(lines, settingsOf(board()));
    }
  });

  test("adjusts goes by the name of the getter, and the semantics of a class do not hide its setter", async () => {
    const Host = declared(board(flat), { pairs, semantics: "copy" });
    const settings = of(Host, { properties: ["getAt", ["get", "a"]], adjusts: { getAt: flat, get: flat } });
    expect((await checkHost({ ...settings, seed: 1, runs: 10 })).checked).toEqual(["getAt", 'get("a")']);
  });

  test("a codec's plain form is edited and compared, so the host may respell its own", async () => {
    const type = defineCodec({
      name: "Json",
      type: sequenceOf(types.int),
      decode: JSON.parse,
      encode: (list) => JSON.stringify(list),
    });
    const settings = { options: { properties: { value: type } }, seed: 1, runs: 20 };
    expect(
      (
        await checkHost(
          of(
            holder("[1]", (text) => ` ${text}`),
            settings,
          ),
        )
      ).checked,
    ).toEqual(["value"]);
    const faulty = of(
      holder("[1]", (text) => text.replace("-", "")),
      settings,
    );
    const { findings } = await failure(faulty);
    await expect(paste(findings[0].lines, faulty)).rejects.toThrow(assert.AssertionError);
    expect(findings.map(({ kind }) => kind)).toEqual(["setter-drops"]);
  });

  test.each([
    [["get"], /\["get", key\]/],
    [[["gte", "a"]], /Did you mean "get"/],
    [[5], /a name, or a list of a getter and its keys/],
  ])("%j as properties is refused with %s", (properties, message) =>
    expect(checkHost(of(board(), { options: { pairs }, properties }))).rejects.toThrow(message),
  );
});

test.for([
  ["only addListener", {}],
  ["an addEventListener that does nothing", { addEventListener() {}, removeEventListener() {} }],
])("checkHost listens as wrap does to an emitter with %s", async ([, more]) => {
  function create() {
    const listeners = new Set();
    let size = 1;
    return {
      ...more,
      addListener: (_, listener) => listeners.add(listener),
      removeListener: (_, listener) => listeners.delete(listener),
      get size() {
        return size;
      },
      set size(next) {
        size = next;
        for (const listener of listeners) listener();
      },
    };
  }
  const { checked } = await checkHost({ create, options: { notify: "change" }, seed: 1, runs: 5 });
  expect(checked).toEqual(["size"]);
});
