import { once } from "node:events";
import { createServer } from "node:http";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { recipeModule } from "../recipe.js";
import { launch } from "./chromium.js";

const PAGE = `<!doctype html><input id="input" type="date" value="2024-02-20"><canvas id="canvas"></canvas>
<script>
  const context = canvas.getContext("2d");

  class RangeSlider extends HTMLElement {
    #range = { min: 0, max: 100 };
    get range() {
      return { ...this.#range };
    }
    set range({ min, max }) {
      this.#range = { min: Math.min(min, max), max };
      this.textContent = this.#range.min + " to " + max;
      this.dispatchEvent(new Event("rangechange"));
    }
  }
  customElements.define("range-slider", RangeSlider);
  const element = document.body.appendChild(new RangeSlider());
</script>`;

// localStorage needs an origin, and so a server.
const server = createServer((_, response) => response.setHeader("content-type", "text/html").end(PAGE));
let browser;

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

/** Runs a recipe in a new tab. What it declares, and the library as `writeback`, become globals of the page. */
async function open(heading, context) {
  if (context === undefined) {
    context = await browser.newContext({ locale: "en-US" });
    onTestFinished(() => context.close());
  }
  const contents = `${recipeModule("dom", heading)}\nexport * as writeback from "writeback";`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: "recipe", target: "es2022" });
  const page = await context.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.addScriptTag({ content: outputFiles[0].text });
  await page.evaluate(async () => void Object.assign(window, await recipe.default(), { writeback: recipe.writeback }));
  return page;
}

describe("a date input", () => {
  test("setUTCDate changes the input through a wrapper, and not without one", async () => {
    const page = await open("A date input");
    await page.evaluate(() => input.valueAsDate.setUTCDate(9));
    expect(await page.inputValue("input")).toBe("2024-02-01");
  });

  test("a held date starts from what the user has entered since", async () => {
    const page = await open("A date input");
    await page.evaluate(() => void (window.held = field.valueAsDate));
    await page.fill("input", "1999-12-31");
    await page.evaluate(() => held.setUTCDate(held.getUTCDate() + 1));
    expect(await page.inputValue("input")).toBe("2000-01-01");
  });

  test("a held date is stale once the input is cleared", async () => {
    const page = await open("A date input");
    await page.evaluate(() => void (window.held = field.valueAsDate));
    await page.fill("input", "");
    await expect(page.evaluate(() => held.setUTCDate(2))).rejects.toThrow(/valueAsDate/);
    expect(await page.inputValue("input")).toBe("");
  });

  test("invalidate makes a binding follow typing", async () => {
    const page = await open("A date input");
    await page.evaluate(() => {
      input.addEventListener("input", () => writeback.invalidate(field));
      writeback.bind(writeback.wrap(document), "title", () => String(field.valueAsDate.getUTCFullYear()));
    });
    await page.fill("input", "1999-12-31");
    expect(await page.title()).toBe("1999");
  });
});

describe("a canvas", () => {
  test("a field and a method of the matrix move what is drawn", async () => {
    const page = await open("A canvas");
    const alphaAt = (x) => page.evaluate((x) => context.getImageData(x, 8, 1, 1).data[3], x);
    expect(await Promise.all([19, 20, 29, 30].map(alphaAt))).toEqual([0, 255, 255, 0]);
  });

  test("a held matrix follows restore, and a method that only reads changes nothing", async () => {
    const page = await open("A canvas");
    const seen = await page.evaluate(() => {
      const matrix = pen.getTransform();
      pen.save();
      matrix.translateSelf(5, 0);
      const moved = context.getTransform().e;
      pen.restore();
      return [moved, matrix.e, matrix.inverse().a, String(context.getTransform())];
    });
    expect(seen).toEqual([30, 20, 0.5, "matrix(2, 0, 0, 2, 20, 0)"]);
  });

  test("a detached matrix can be put back, and handed to the plain context", async () => {
    const page = await open("A canvas");
    const seen = await page.evaluate(() => {
      const saved = writeback.detach(pen.getTransform());
      pen.getTransform().e = 99;
      pen.setTransform(saved);
      const restored = context.getTransform().e;
      pen.getTransform().e = 50;
      context.setTransform(saved);
      return [saved instanceof DOMMatrix, restored, context.getTransform().e];
    });
    expect(seen).toEqual([true, 20, 20]);
  });

  test("edits of the matrix in a batch all arrive", async () => {
    const page = await open("A canvas");
    const seen = await page.evaluate(() => {
      writeback.batch(() => {
        pen.getTransform().f = 3;
        pen.getTransform().scaleSelf(2).translateSelf(1, 0);
      });
      return String(context.getTransform());
    });
    expect(seen).toBe("matrix(4, 0, 0, 4, 24, 3)");
  });

  test("the line dash reads back as the canvas holds it", async () => {
    const page = await open("A canvas");
    const seen = await page.evaluate(() => {
      const first = context.getLineDash();
      pen.getLineDash().push(1);
      pen.getLineDash()[0] = -1;
      return [first, context.getLineDash(), [...pen.getLineDash()]];
    });
    const doubled = [4, 2, 1, 4, 2, 1];
    expect(seen).toEqual([[4, 2], doubled, doubled]);
  });
});

describe("localStorage", () => {
  const stored = (page) => page.evaluate(() => JSON.parse(localStorage.getItem("prefs")));

  test("a nested edit is stored", async () => {
    expect(await stored(await open("localStorage"))).toEqual({ theme: "light", recent: ["notes.txt"] });
  });

  test("an edit in another tab reaches a binding, and is kept by the next edit", async () => {
    const first = await open("localStorage");
    await first.evaluate(() => void writeback.bind(writeback.wrap(document), "title", () => prefs.theme));
    const second = await open("localStorage", first.context());
    await second.evaluate(() => (prefs.theme = "dark"));
    await expect.poll(() => first.title(), { timeout: 30_000 }).toBe("dark");
    await first.evaluate(() => prefs.recent.splice(0, Infinity, "last.txt").length);
    expect(await stored(first)).toEqual({ theme: "dark", recent: ["last.txt"] });
  });
});

describe("a custom element", () => {
  test("an edit runs its setter once, and reads back clamped", async () => {
    const page = await open("A custom element");
    const seen = await page.evaluate(() => {
      let events = 0;
      element.addEventListener("rangechange", () => events++);
      slider.range.min = 80;
      return { events, min: slider.range.min };
    });
    expect(seen).toEqual({ events: 1, min: 50 });
    expect(await page.textContent("range-slider")).toBe("50 to 50");
  });

  test("a reference is clean until the event, which even an earlier listener sees", async () => {
    const page = await open("A custom element");
    const seen = await page.evaluate(() => {
      const log = [];
      const fresh = new RangeSlider();
      fresh.addEventListener("rangechange", () => log.push(writeback.describeReference(range).isDirty, range.max));
      const { range } = writeback.wrap(fresh, { properties: { range: { notify: "rangechange" } } });
      log.push(writeback.describeReference(range).isDirty);
      fresh.range = { min: 1, max: 2 };
      return log;
    });
    expect(seen).toEqual([false, true, 2]);
  });

  test("its methods take wrappers, and other DOM functions take unwrap()", async () => {
    const page = await open("A custom element");
    await page.evaluate(() => slider.append(writeback.wrap(input)));
    await expect(page.evaluate(() => document.body.appendChild(slider))).rejects.toThrow(/Node/);
    await page.evaluate(() => document.body.prepend(writeback.unwrap(slider)));
    expect(await page.locator("body > range-slider:first-child > input").count()).toBe(1);
  });
});
