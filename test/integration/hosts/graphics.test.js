import { Window } from "happy-dom";
import { BoxGeometry, InstancedMesh, Matrix4 } from "three";
import { describe, expect, test, vi } from "vitest";
import { batch, defineValueType, wrap } from "writeback";
import { runRecipe } from "./recipe.js";

// Leaflet and Lit look for the DOM as they load. Vitest's own happy-dom would replace the URL that recipes are read by.
const window = new Window();
const globals = ["window", "document", "navigator", "customElements", "HTMLElement", "Document", "CSSStyleSheet"];
for (const name of globals) vi.stubGlobal(name, window[name]);
const { default: L } = await import("leaflet");
const { html, LitElement } = await import("lit");

describe("Leaflet", () => {
  async function setUp() {
    const marker = L.marker([51.5, 0]);
    const moves = [];
    marker.on("move", ({ latlng, oldLatLng }) => moves.push({ from: oldLatLng.lat, to: [latlng.lat, latlng.lng] }));
    return { marker, moves, ...(await runRecipe("graphics", "Leaflet", { marker })) };
  }

  test("the marker hears of each edit, and of no query", async () => {
    const { marker, moves, pin } = await setUp();
    marker.setLatLng([1, 2]);
    pin.getLatLng().lng++;
    expect(pin.getLatLng().distanceTo([1, 3])).toBe(0);
    expect(moves.map(({ to }) => to)).toEqual([
      [9, 0],
      [1, 2],
      [1, 3],
    ]);
  });

  test("with LatLng declared, the event has the old position", async () => {
    defineValueType({ name: "LatLng", class: L.LatLng });
    expect((await setUp()).moves).toEqual([{ from: 51.5, to: [9, 0] }]);
  });
});

describe("Lit", () => {
  class Todo {
    done = false;
    toggle() {
      this.done = !this.done;
    }
  }
  class TodoList extends LitElement {
    static properties = { items: {}, current: {} };
    render() {
      return html`<p>${this.items.map(({ done }) => done).join()}</p>
        <b>${this.current?.text}</b>`;
    }
  }
  customElements.define("todo-list", TodoList);

  async function mount(properties) {
    const element = Object.assign(new TodoList(), { items: [new Todo(), new Todo()] }, properties);
    await document.body.appendChild(element).updateComplete;
    return element;
  }

  async function shown(element, selector) {
    await element.updateComplete;
    return element.shadowRoot.querySelector(selector).textContent;
  }

  test("an edit to a model in a list renders, and the model keeps its identity", async () => {
    const element = await mount();
    const [first] = element.items;
    const { todos } = await runRecipe("graphics", "Lit", { element });
    expect(await shown(element, "p")).toBe("true,false");
    batch(() => todos.items.forEach((todo) => todo.toggle()));
    expect(await shown(element, "p")).toBe("false,true");
    expect(element.items[0]).toBe(first);
  });

  test("an edit to a lone model renders once its class is declared", async () => {
    class Note {
      text = "old";
    }
    defineValueType({ name: "Note", class: Note });
    const element = await mount({ current: new Note() });
    wrap(element).current.text = "new";
    expect(await shown(element, "b")).toBe("new");
  });
});

describe("an instanced mesh of three.js", () => {
  async function setUp() {
    const mesh = new InstancedMesh(new BoxGeometry(), undefined, 2);
    const positions = () =>
      [0, 1].map((index) => [...mesh.instanceMatrix.array.subarray(16 * index + 12, 16 * index + 15)]);
    return { mesh, positions, ...(await runRecipe("graphics", "An instanced mesh", { mesh })) };
  }

  test("a method reaches the mesh's buffer, and a query uploads nothing", async () => {
    const { mesh, positions, matrixAt } = await setUp();
    expect(matrixAt(1).determinant()).toBe(1);
    expect([positions(), mesh.instanceMatrix.version]).toEqual([
      [
        [0, 0, 0],
        [1, 2, 3],
      ],
      1,
    ]);
  });

  test("two references to one scratch matrix stay apart in a batch", async () => {
    const { positions, matrixAt } = await setUp();
    const [first, second] = [matrixAt(0), matrixAt(1)];
    batch(() => {
      const { elements } = first;
      elements[12] = second.elements[14] + 1;
      second.multiply(new Matrix4().makeTranslation(1, 0, 0));
      elements[13] = 7;
    });
    expect(positions()).toEqual([
      [4, 7, 0],
      [2, 2, 3],
    ]);
  });
});
