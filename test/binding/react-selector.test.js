// @vitest-environment happy-dom
import { act, Component, createElement, memo, StrictMode } from "react";
import { createRoot, hydrateRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { batch, Property, wrap } from "writeback";
import { useReference } from "writeback/react";
import { expectCode, wrapped } from "../unit/support.js";

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

beforeEach(() => void vi.spyOn(console, "error").mockImplementation(() => {}));
afterEach(() => {
  const complaints = console.error.mock.calls;
  vi.restoreAllMocks();
  expect(complaints).toEqual([]);
});

const edit = (change) => act(() => void change());

function form(options) {
  const rows = ["a", "b"].map((title, index) => ({ id: index + 1, title }));
  return wrapped({ name: "Ada", font: { bold: false, size: 10 }, rows }, { notify: true, ...options });
}

function mount(element, options) {
  const container = document.createElement("div");
  const root = createRoot(container, options);
  const render = (next) => edit(() => root.render(next));
  render(element);
  return { container, render, unmount: () => edit(() => root.unmount()) };
}

/** Mounts a component that calls `select` in an inline function, and lists the hook's value at each render. */
function selecting(select, props) {
  const seen = [];
  function Probe(given) {
    seen.push(useReference(() => select(given)));
    return null;
  }
  const { render, unmount } = mount(createElement(Probe, props));
  return { seen, unmount, render: (next) => render(createElement(Probe, next)) };
}

describe("useReference with a function", () => {
  test.for([{}, { notify: false }, { options: { semantics: "copy" } }, { options: { semantics: "statement" } }])(
    "it renders once for each change to the result, and for no other change (%o)",
    (options) => {
      const { w } = form(options);
      const { seen } = selecting(() => w.font.size);
      edit(() => (w.name = "Grace"));
      edit(() => (w.font = { bold: true, size: 10 }));
      edit(() => (w.font = { bold: true, size: 11 }));
      edit(() => batch(() => [12, 13].forEach((size) => (w.font = { bold: true, size }))));
      expect(seen).toEqual([10, 11, 13]);
    },
  );

  test("a change to what it read renders nothing if the result stays", () => {
    const { w, host } = form();
    const { seen } = selecting(() => w.font.size > 11);
    for (const size of [11, 12, 13]) edit(() => (host.font = { size }));
    expect(seen).toEqual([false, true]);
  });

  test("it follows the props that it closes over, and forgets what it read for the earlier ones", () => {
    const { w } = form();
    const { seen, render } = selecting(({ index }) => w.rows[index].title, { index: 0 });
    render({ index: 1 });
    edit(() => (w.rows[0].title = "A"));
    edit(() => (w.rows[1].title = "B"));
    expect(seen).toEqual(["a", "b", "B"]);
  });

  test("it follows another branch, even if taking that branch rendered nothing", () => {
    const { w } = form();
    const { seen } = selecting(() => (w.font.bold ? w.name : "Ada"));
    edit(() => (w.font.bold = true));
    edit(() => (w.name = "Grace"));
    expect(seen).toEqual(["Ada", "Grace"]);
  });

  test("a reference, a wrapper or a Property in the result is a snapshot, which follows its parts", () => {
    const { w } = form();
    const inner = wrap({ size: 1 });
    const width = new Property(5);
    const { seen } = selecting(() => ({ font: w.font, more: [inner, new Map([["width", width]])] }));
    edit(() => (w.font.bold = true));
    edit(() => inner.size++);
    edit(() => width.value++);
    expect(seen).toHaveLength(4);
    expect(seen[0]).toEqual({ font: { bold: false, size: 10 }, more: [{ size: 1 }, new Map([["width", 5]])] });
    expect(seen[3]).toEqual({ font: { bold: true, size: 10 }, more: [{ size: 2 }, new Map([["width", 6]])] });
    expect([seen[0], seen[0].font, seen[0].more].every(Object.isFrozen)).toBe(true);
  });

  test("a result that is made anew keeps its identity from render to render, and so does each equal part", () => {
    const { w } = form();
    const { seen, render } = selecting(() => ({ ids: w.rows.map(({ id }) => id), due: new Date(0), name: w.name }));
    render({});
    edit(() => (w.rows[0].title = "A"));
    edit(() => (w.name = "Grace"));
    expect(seen).toHaveLength(3);
    expect(seen[1]).toBe(seen[0]);
    expect([seen[2].ids === seen[0].ids, seen[2].due === seen[0].due, seen[2].name]).toEqual([true, true, "Grace"]);
  });

  test("an instance whose state is hidden is never taken for the one before it", () => {
    class Greeting {
      #name;
      constructor(name) {
        this.#name = name;
      }
      toString() {
        return `Hello, ${this.#name}`;
      }
    }
    const { w } = form();
    const { seen } = selecting(() => new Greeting(w.name));
    edit(() => (w.name = "Grace"));
    expect(seen.map(String)).toEqual(["Hello, Ada", "Hello, Grace"]);
  });

  test("a new function, a cycle or an element in the result does not render for ever", () => {
    const { w } = form();
    function Name() {
      const { self } = useReference(() => {
        const result = { label: createElement("b", null, w.name), onClick: () => {} };
        return Object.assign(result, { self: result });
      });
      return createElement("p", null, self.label, "!");
    }
    const { container } = mount(createElement(Name));
    edit(() => (w.name = "Grace"));
    expect(container.textContent).toBe("Grace!");
  });

  test("only the edited row renders, and a row whose function throws once it has gone is just unmounted", () => {
    const { w } = form();
    const rendered = [];
    const Row = memo(({ id }) => {
      rendered.push(id);
      return useReference(() => w.rows.find((row) => row.id === id).title);
    });
    const List = () => useReference(() => w.rows.map(({ id }) => id)).map((id) => createElement(Row, { id, key: id }));
    const { container } = mount(createElement(List));
    edit(() => (w.rows[1].title = "B"));
    edit(() => w.rows.shift());
    expect([rendered, container.textContent]).toEqual([[1, 2, 2], "B"]);
  });

  test("what it throws in a component that stays reaches the error boundary", () => {
    class Boundary extends Component {
      state = {};
      static getDerivedStateFromError = (error) => ({ error });
      render() {
        return this.state.error?.name ?? this.props.children;
      }
    }
    const { w } = form();
    const Second = () => useReference(() => w.rows[1].title);
    const { container } = mount(createElement(Boundary, null, createElement(Second)), { onCaughtError() {} });
    edit(() => w.rows.pop());
    expect(container.textContent).toBe("TypeError");
  });

  test("under StrictMode it follows changes, and after unmounting it is not called again", () => {
    const { w } = form();
    const read = vi.fn(() => w.name);
    const Name = () => useReference(() => read());
    const { container, unmount } = mount(createElement(StrictMode, null, createElement(Name)));
    for (const name of ["Grace", "Edsger"]) edit(() => (w.name = name));
    expect(container.textContent).toBe("Edsger");
    unmount();
    read.mockClear();
    w.name = "Barbara";
    expect(read).not.toHaveBeenCalled();
  });
});

describe("the option `server`", () => {
  function hydrate(Page, beforeHydration) {
    const container = document.createElement("div");
    container.innerHTML = renderToString(createElement(Page));
    const sent = container.innerHTML;
    beforeHydration();
    edit(() => hydrateRoot(container, createElement(StrictMode, null, createElement(Page))));
    return { container, sent };
  }

  test.for([
    ["a function", (w) => useReference(() => w.font.bold, { server: false })],
    ["a function, as undefined", (w) => useReference(() => w.font.bold, { server: undefined })],
    ["a reference", (w) => useReference(w.font, { server: { bold: false } }).bold],
  ])("for %s, hydration matches the server's page and then shows the host's value", ([, useBold]) => {
    const { w } = form();
    const Page = () => createElement("p", { className: useBold(w) ? "bold" : "plain" });
    const { container, sent } = hydrate(Page, () => (w.font.bold = true));
    expect([sent, container.innerHTML]).toEqual(['<p class="plain"></p>', '<p class="bold"></p>']);
    edit(() => (w.font.bold = false));
    expect(container.innerHTML).toBe(sent);
  });

  test("the server does not call the function, whose host it may lack", () => {
    const select = vi.fn();
    expect(renderToString(createElement(() => useReference(select, { server: "Guest" })))).toBe("Guest");
    expect(select).not.toHaveBeenCalled();
  });

  test("without it the server reads the host, and a render in the browser alone ignores it", () => {
    const { w } = form();
    expect(renderToString(createElement(() => useReference(() => w.name)))).toBe("Ada");
    const { container } = mount(createElement(() => useReference(() => w.name, { server: "Guest" })));
    expect(container.textContent).toBe("Ada");
  });

  test("a misspelt option, or a value in place of the options, is refused", () => {
    expect(expectCode(() => useReference(() => 1, { sever: 1 }), "UNKNOWN_PROPERTY").message).toContain('"server"');
    expect(expectCode(() => useReference(() => 1, 1), "TYPE_MISMATCH").message).toContain("server");
  });
});

test("useReference may be the callback of map", () => {
  const targets = [new Property("a"), new Property("b")];
  expect(renderToString(createElement(() => targets.map(useReference).join()))).toBe("a,b");
});
