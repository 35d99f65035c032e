import { describe, expect, test, vi } from "vitest";
import { batch, beginPropertyUpdateGroup, endPropertyUpdateGroup, statement, update, wrap } from "writeback";
import { expectCode, font, rows, same, wrapped } from "./support.js";

const refuse = () => {
  throw new RangeError("refused");
};

describe("batch", () => {
  test.for([false, true])("costs one read and one setter call (NOTIFY: %s)", (notify) => {
    const state = wrapped({ font: font() }, { notify });
    const seen = batch(() => {
      state.w.font.bold = true;
      batch(() => (state.w.font.pixelSize += 1));
      return [state.w.font.pixelSize, state.sets];
    });
    expect([seen, state.gets, state.sets]).toEqual([[13, 0], 1, 1]);
    expect(state.data.font).toEqual({ ...font(), bold: true, pixelSize: 13 });
  });

  test("delivers a write before another property or a method of that host is touched", () => {
    const host = {
      size: { width: 1, height: 1 },
      get area() {
        return this.size.width * this.size.height;
      },
      width() {
        return this.size.width;
      },
    };
    const w = wrap(host);
    batch(() => {
      w.size.width = 3;
      expect(w.area).toBe(3);
      w.size.width = 4;
      expect(w.width()).toBe(4);
      w.size.width = 5;
      wrap(host, {}).size.height = 2;
    });
    expect(host.size).toEqual({ width: 5, height: 2 });
  });

  test("lands the writes so far if the function throws", () => {
    const { w, data } = wrapped({ font: font() });
    expect(() => batch(() => ((w.font.bold = true), refuse()))).toThrow(RangeError);
    expect(data.font.bold).toBe(true);
  });

  test("writes the other hosts if a setter throws, and shows every error", () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const hosts = [refuse, same, refuse].map((accept) => wrapped({ font: font() }, { accept }));
    expect(() => batch(() => hosts.forEach(({ w }) => (w.font.bold = true)))).toThrow(RangeError);
    expect(hosts.map(({ w }) => w.font.bold)).toEqual([false, true, false]);
    expect(log).toHaveBeenCalledOnce();
    log.mockRestore();
  });

  test("keeps a change to a sibling that the host announced meanwhile", () => {
    const { w, host, data } = wrapped({ font: font() }, { notify: true });
    batch(() => {
      w.font.bold = true;
      host.font = { ...font(), family: "Serif" };
    });
    expect(data.font).toEqual({ ...font(), family: "Serif", bold: true });
  });

  test("puts elements back if the setter throws, also those taken after a shift", () => {
    let accept = refuse;
    const { w, data } = wrapped({ list: rows(3) }, { accept: (value) => accept(value) });
    let taken;
    expect(() => batch(() => (w.list.shift(), (taken = w.list[0])))).toThrow(RangeError);
    accept = same;
    taken.n = 9;
    expect(data.list).toEqual([{ n: 0 }, { n: 9 }, { n: 2 }]);
  });

  test("lands a write that a listener makes while another property is being delivered", () => {
    const { w, host, data } = wrapped({ a: 0, b: { n: 0 }, c: 0 });
    host.on("aChanged", () => (w.c = 1));
    batch(() =>
      update(w.b, (b) => {
        b.n = 1;
        w.a = 1;
      }),
    );
    expect(data).toEqual({ a: 1, b: { n: 1 }, c: 1 });
  });

  test("lands a write even if the property that is delivered before it refuses", () => {
    const { w, data } = wrapped({ a: 0, b: { n: 0 } }, { accept: (value) => (value === 1 ? refuse() : value) });
    const edit = (b) => ((b.n = 1), (w.a = 1));
    expect(() => batch(() => update(w.b, edit))).toThrow(RangeError);
    expect(data).toEqual({ a: 0, b: { n: 1 } });
  });

  test("comes in two halves, and an unmatched end throws", () => {
    const state = wrapped({ font: font() });
    beginPropertyUpdateGroup();
    state.w.font.bold = true;
    expect(state.sets).toBe(0);
    endPropertyUpdateGroup();
    expect(state.sets).toBe(1);
    expectCode(endPropertyUpdateGroup, "LIMIT");
  });
});

describe("update", () => {
  test("is one read and one write, and no write if the edits cancel out", () => {
    const state = wrapped({ font: font() });
    const held = state.w.font;
    update(held, (draft) => ((draft.bold = true), (draft.pixelSize *= 2)));
    expect([state.gets, state.sets, state.data.font]).toEqual([2, 1, { ...font(), bold: true, pixelSize: 24 }]);
    update(held, (draft) => (draft.pixelSize++, draft.pixelSize--));
    expect(state.sets).toBe(1);
  });

  test("writes nothing and moves no element if the recipe throws, also within a batch", () => {
    const { w, data } = wrapped({ list: rows(3) });
    const [first, , last] = w.list;
    batch(() => {
      last.n = 7;
      expect(() => update(w.list, (list) => (list.shift(), (last.n = 8), list.reverse(), refuse()))).toThrow(
        RangeError,
      );
      first.n = 5;
    });
    expect(data.list).toEqual([{ n: 5 }, { n: 1 }, { n: 7 }]);
  });

  test('is one operation under "statement" semantics, whatever statements its recipe has', () => {
    const state = wrapped({ list: rows(2) }, { options: { semantics: "statement" } });
    statement(() => update(state.w.list, (list) => list.forEach((row) => statement(() => row.n++))));
    expect([state.sets, state.data.list]).toEqual([1, [{ n: 1 }, { n: 2 }]]);
  });

  test("refuses what is not a reference", () => {
    expectCode(() => update({}, same), "TYPE_MISMATCH");
  });
});
