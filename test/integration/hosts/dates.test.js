// Date libraries copy a date with `new Date(date)`, which reads no property.
import { effect, stop } from "@vue/reactivity";
import { addDays, getYear } from "date-fns";
import dayjs from "dayjs";
import { describe, expect, onTestFinished, test } from "vitest";
import { connectEngine, wrap } from "writeback";
import { engine } from "writeback/vue";

describe.for([
  ["dayjs", (date) => dayjs(date).year()],
  ["date-fns", (date) => getYear(addDays(date, 1))],
])("%s", ([, yearOf]) => {
  test.for(["read in the effect", "held"])("follows a date that is %s", (how) => {
    onTestFinished(connectEngine(engine));
    const w = wrap({ task: { due: new Date("2030-06-01") } }, { notify: false });
    const { due } = w.task;
    const seen = [];
    const runner = effect(() => seen.push(yearOf(how === "held" ? due : w.task.due)));
    w.task.due.setUTCFullYear(2031);
    w.task.due = new Date("2032-06-01");
    stop(runner);
    expect(seen).toEqual([2030, 2031, 2032]);
  });

  test("gets the present time of a held date that the host has changed", () => {
    const host = { due: new Date("2030-06-01") };
    const { due } = wrap(host);
    host.due = new Date("2031-06-01");
    expect(yearOf(due)).toBe(2031);
  });
});
