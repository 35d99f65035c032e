import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { unwrap } from "writeback";
import { board, history } from "./board.js";

const host = unwrap(board);
const task = (id, title) => ({ id, title, done: false });
const stored = () => host.tasks.map(({ title }) => title);

/** Fails each test in which the framework or the library complains. */
export function watchConsole() {
  const complaints = [];
  beforeEach(() => {
    // Angular announces its development mode each time that it starts.
    vi.spyOn(console, "log").mockImplementation(() => {});
    for (const level of ["warn", "error"]) {
      vi.spyOn(console, level).mockImplementation((...args) => complaints.push(args.join(" ")));
    }
  });
  afterEach(() => {
    vi.restoreAllMocks();
    expect(complaints.splice(0)).toEqual([]);
  });
}

/**
 * Drives a framework's task editor as a user would, and checks both the page and the host.
 * `mount(element)` gives a function that unmounts. `act(change)` makes a change and waits for the page to show it.
 */
export function describeEditor({ mount, act }) {
  describe("the task editor", () => {
    let page, unmount;

    beforeEach(async () => {
      host.tasks = [task(101, "a"), task(102, "b"), task(103, "c")];
      history.clear();
      page = document.body.appendChild(document.createElement("task-editor"));
      await act(async () => (unmount = await mount(page)));
    });

    afterEach(async () => {
      await act(() => unmount());
      page.remove();
    });

    const all = (selector) => [...page.querySelectorAll(selector)];
    const shown = () => all("li button").map((button) => button.textContent);
    const current = () => all("[aria-current=true] button").map((button) => button.textContent);
    const titleBox = () => page.querySelector("[aria-label=Title]");

    async function click(...names) {
      for (const name of names)
        await act(() =>
          all("button")
            .find((it) => it.textContent.trim() === name)
            .click(),
        );
    }

    function type(text) {
      return act(() => {
        // React takes an assignment to `value` for its own doing, so this goes round it, as a keystroke does.
        Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(titleBox(), text);
        titleBox().dispatchEvent(new Event("input", { bubbles: true }));
      });
    }

    test("typing reaches the host in one setter call, and the list shows it", async () => {
      await click("b");
      const changed = vi.fn();
      host.addEventListener("change", changed);
      await type("B");
      host.removeEventListener("change", changed);
      expect([stored(), shown(), current()]).toEqual([["a", "B", "c"], ["a", "B", "c"], ["B"]]);
      expect(changed).toHaveBeenCalledTimes(1);
    });

    test("a checkbox in a row reaches the host, and follows it", async () => {
      await act(() => all("[type=checkbox]")[2].click());
      expect(host.tasks.map(({ done }) => done)).toEqual([false, false, true]);
      await act(() => (host.tasks = host.tasks.map((row) => ({ ...row, done: !row.done }))));
      expect(all("[type=checkbox]").map(({ checked }) => checked)).toEqual([true, true, false]);
    });

    test.for([
      ["the user", () => click("Reverse")],
      ["code outside the component", () => act(() => board.tasks.reverse())],
      ["the host", () => act(() => (host.tasks = host.tasks.toReversed()))],
    ])("when %s reorders the list, the rows move and the selection stays with its row", async ([, reverse]) => {
      await reverse();
      expect(shown()).toEqual(["c", "b", "a"]);
      await click("a");
      const [first] = all("li");
      await reverse();
      expect([shown(), current(), all("li").indexOf(first)]).toEqual([["a", "b", "c"], ["a"], 2]);
      await type("A");
      expect(stored()).toEqual(["A", "b", "c"]);
    });

    test("Remove takes out the selected row, and closes the form", async () => {
      await click("a", "Reverse", "Remove");
      expect([stored(), shown(), titleBox()]).toEqual([["c", "b"], ["c", "b"], null]);
    });

    test("a new row is selected, and can be edited", async () => {
      await click("Add");
      await type("d");
      expect([stored(), current()]).toEqual([["a", "b", "c", "d"], ["d"]]);
    });

    test("what the host adds, edits and removes is shown", async () => {
      await act(() => (host.tasks = [...host.tasks, task(104, "d")]));
      expect(shown()).toEqual(["a", "b", "c", "d"]);
      await click("b");
      await act(() => (host.tasks = [task(105, "e"), task(102, "edited")]));
      expect([shown(), titleBox().value]).toEqual([["e", "edited"], "edited"]);
      await act(() => (host.tasks = [task(105, "e")]));
      expect([shown(), titleBox()]).toEqual([["e"], null]);
    });

    test("after Cancel, the selected row shows its old title, and typing into it lands", async () => {
      await click("a", "Remove", "Add", "c", "Reverse");
      await type("typo");
      await click("Cancel");
      expect([stored(), shown(), titleBox().value]).toEqual([["a", "b", "c"], ["a", "b", "c"], "c"]);
      await type("C");
      expect(stored()).toEqual(["a", "b", "C"]);
    });

    test("Cancel spares what the host has changed", async () => {
      await click("a");
      await type("typo");
      await act(() => (host.tasks = [...host.tasks, task(104, "d")]));
      await click("Cancel");
      expect(shown()).toEqual(["a", "b", "c", "d"]);
    });

    test("Cancel closes the form of a row that it takes out", async () => {
      await click("Add", "Cancel");
      expect([shown(), titleBox()]).toEqual([["a", "b", "c"], null]);
    });
  });
}
