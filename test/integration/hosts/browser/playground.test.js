import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { launch } from "./chromium.js";
import { servePlayground } from "./serve-playground.js";

let server, browser, page, complaints;

beforeAll(async () => {
  server = await servePlayground();
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

beforeEach(async () => {
  complaints = [];
  page = await browser.newPage();
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
  await page.goto(server.url);
});

afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const field = (label) => page.getByLabel(label, { exact: true });
const button = (name) => page.getByRole("button", { name, exact: true });
const previewStyle = (name) => page.locator("#preview").evaluate((p, name) => getComputedStyle(p)[name], name);
const titles = () => page.locator("#tasks [type=text]").evaluateAll((inputs) => inputs.map(({ value }) => value));
const place = (label) => page.locator(".place", { has: page.getByText(label, { exact: true }) });
const flags = (label) => place(label).locator(".flag").allTextContents();

/** Types a line, and gives what the log then shows for it. */
async function run(line) {
  await field("Line of JavaScript").fill(line);
  await page.keyboard.press("Enter");
  const entry = page.locator(".entry").last();
  const [result] = await entry.locator("samp").allTextContents();
  const [error] = await entry.locator(".error").allTextContents();
  return { calls: await entry.locator("li:has(.flag)").allTextContents(), result, error };
}

test("it is served on loopback", () => {
  expect(new URL(server.url).hostname).toBe("127.0.0.1");
});

describe("the form", () => {
  test("what is typed reaches the object", async () => {
    await field("Name").fill("Grace");
    await field("Age").fill("85");
    await field("dark").check();
    await field("Task 2 done").check();
    await field("Font size").fill("30");
    const { result } = await run("[settings.name, settings.age, settings.theme, settings.tasks[1].done]");
    expect(result).toBe('["Grace",85,"dark",true]');
    expect([await previewStyle("fontSize"), await previewStyle("colorScheme")]).toEqual(["30px", "dark"]);
  });

  test("what a line changes reaches the form, as the object holds it", async () => {
    await run(`settings.tasks.unshift({ title: "First" }); settings.theme = "light"; settings.font.pixelSize = 500`);
    expect(await titles()).toEqual(["First", "Edit a nested value", "Watch the setter run"]);
    expect(await field("light").isChecked()).toBe(true);
    expect([await field("Font size").inputValue(), await previewStyle("fontSize")]).toEqual(["40", "40px"]);
    await run("settings.tasks = []");
    expect(await titles()).toEqual([]);
  });

  test.each(["151", "-1", "2.5", "abc", ""])("the age %j is refused with a reason, and blocks saving", async (text) => {
    await field("Name").fill("Grace");
    await field("Age").fill(text);
    expect(await page.getByRole("alert").textContent()).toMatch(/^Age must be/);
    expect(await button("Save").isDisabled()).toBe(true);
    expect((await run("settings.age")).result).toBe("36");
    await field("Age").fill("36");
    expect(await button("Save").isDisabled()).toBe(false);
  });

  test("Save is enabled while there is a change and a name, and what it saves survives a reload", async () => {
    const enabled = [await button("Save").isEnabled()];
    for (const name of ["Grace", "Ada", " ", "Grace"]) {
      await field("Name").fill(name);
      enabled.push(await button("Save").isEnabled());
    }
    await button("Save").click();
    expect([...enabled, await button("Save").isEnabled()]).toEqual([false, true, false, false, true, false]);
    await page.reload();
    expect(await field("Name").inputValue()).toBe("Grace");
  });

  test("Enter in a box saves", async () => {
    await field("Name").fill("Grace");
    await page.keyboard.press("Enter");
    expect(await page.evaluate(() => localStorage.getItem("writeback-playground"))).toContain("Grace");
  });

  test("saved settings that make no sense give way to the defaults", async () => {
    await page.evaluate(() => localStorage.setItem("writeback-playground", '{"age":"old"}'));
    await page.reload();
    expect(await field("Age").inputValue()).toBe("36");
    expect(complaints.splice(0)).toEqual([expect.stringContaining("cannot be used")]);
  });

  test("markup and code typed into it stay text", async () => {
    const text = '<img src="data:," onerror="document.title=1">${1 + 1}';
    for (const label of ["Name", "Task 1 title", "Font family"]) await field(label).fill(text);
    expect((await run("settings.name")).result).toBe(JSON.stringify(text));
    await run("settings.tasks.reverse()");
    expect(await page.textContent("#preview")).toBe(`Hello, ${text}`);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("typing in the middle of a text keeps the caret there", async () => {
    await field("Task 1 title").press("Home");
    await page.keyboard.type("1. ");
    expect((await titles())[0]).toBe("1. Edit a nested value");
  });
});

describe("Cancel, Undo and Redo", () => {
  const enabled = () => Promise.all(["Undo", "Redo", "Cancel"].map((name) => button(name).isEnabled()));

  async function click(...names) {
    for (const name of names) await button(name).click();
  }

  test("Cancel goes back to what was saved, and a held row can still be edited", async () => {
    await field("Name").fill("Grace");
    await click("Save");
    await run("const t = settings.tasks[1]");
    await field("Name").fill("Typo");
    await field("Task 2 title").fill("Typo");
    await click("Add task", "Cancel");
    expect([await field("Name").inputValue(), await page.textContent("#status")]).toEqual(["Grace", "Nothing to save"]);
    await run('t.title += "!"');
    expect(await titles()).toEqual(["Edit a nested value", "Watch the setter run!"]);
  });

  test("Cancel clears an age that was refused", async () => {
    await field("Age").fill("abc");
    await click("Cancel");
    expect([await field("Age").inputValue(), await page.getByRole("alert").textContent()]).toEqual(["36", ""]);
  });

  test("Undo and Redo step through edits from the form and from typed lines", async () => {
    const shown = async () => [await field("Name").inputValue(), (await titles()).length, await enabled()];
    const steps = [await shown()];
    await field("Name").fill("Grace");
    await run("settings.tasks.pop()");
    for (const name of ["Undo", "Undo", "Redo", "Redo"]) {
      await click(name);
      steps.push(await shown());
    }
    expect(steps).toEqual([
      ["Ada", 2, [false, false, false]],
      ["Grace", 2, [true, true, true]],
      ["Ada", 2, [false, true, false]],
      ["Grace", 2, [true, true, true]],
      ["Grace", 1, [true, false, true]],
    ]);
  });

  test("an edit after Undo ends Redo, Cancel is one step, and Save is none", async () => {
    await field("Name").fill("Grace");
    await click("Save", "Undo");
    expect([await field("Name").inputValue(), await enabled()]).toEqual(["Ada", [false, true, true]]);
    await field("Bold").check();
    expect(await button("Redo").isEnabled()).toBe(false);
    await click("Cancel", "Undo");
    expect([await field("Name").inputValue(), await field("Bold").isChecked()]).toEqual(["Ada", true]);
  });
});

describe("typed lines", () => {
  test("a value that the host clamps is shown as it was set, and as it was kept", async () => {
    const { calls } = await run("settings.font.pixelSize = 500");
    expect(calls.filter((call) => /^(set|kept)/.test(call))).toEqual([
      'set font = {"family":"serif","pixelSize":500,"bold":false,"italic":false}',
      'kept font = {"family":"serif","pixelSize":40,"bold":false,"italic":false}',
    ]);
  });

  test("a nested edit shows a getter call for the read and one for the write, one setter call and the signal", async () => {
    expect((await run("settings.font.bold = true")).calls).toEqual([
      "get font",
      "get font",
      'set font = {"family":"serif","pixelSize":22,"bold":true,"italic":false}',
      "signal fontChanged",
    ]);
    expect([await field("Bold").isChecked(), await previewStyle("fontWeight")]).toEqual([true, "700"]);
  });

  test.each([
    ["reference", { direct: true, held: true, size: "30" }],
    ["statement", { direct: true, held: false, size: "22" }],
    ["copy", { direct: false, held: false, size: "22" }],
  ])("under %s semantics, a direct edit, a held edit and a held read give %j", async (semantics, expected) => {
    await field(semantics).check();
    await run("settings.font.bold = true");
    await run("const f = settings.font");
    await run("f.italic = true");
    await field("Font size").fill("30");
    const { result: size } = await run("f.pixelSize");
    expect({ direct: await field("Bold").isChecked(), held: await field("Italic").isChecked(), size }).toEqual(
      expected,
    );
  });

  test("two statements on one line are two locations, and other semicolons split nothing", async () => {
    await field("statement").check();
    await run(`const f = settings.font; f.bold = true; settings.name = "a; settings.b.c" // ; settings.age = 1`);
    await run("for (let i = 0; i < 2; i++) settings.font.pixelSize++; if (false) age = 1; else age++;");
    const { result } = await run("[font.bold, name, font.pixelSize, age]");
    expect(result).toBe('[false,"a; settings.b.c",24,37]');
  });

  test("every kind of declaration lasts until the semantics change", async () => {
    await run("let { font: open, age: n } = settings, m = 1; var v = 2; function twice(x) { return 2 * x }");
    await run("m++");
    expect((await run("[open.family, twice(n), m, v]")).result).toBe('["serif",72,2,2]');
    await field("copy").check();
    expect((await run("m")).error).toMatch(/^UNKNOWN_PROPERTY/);
  });

  test("errors are shown, and change nothing", async () => {
    expect((await run("settings.font.pixelsize = 30")).error).toContain('Did you mean "pixelSize"?');
    expect((await run("settings.age = 200")).error).toContain("from 0 to 150");
    expect((await run("settings.canSave = true")).error).toMatch(/^READ_ONLY/);
    expect((await run("settings.age = 1; (")).error).toMatch(/^SyntaxError/);
    expect((await run("slip = 1")).error).toMatch(/^UNKNOWN_PROPERTY/);
    expect(await page.evaluate(() => "slip" in window)).toBe(false);
    expect(await page.textContent("#status")).toBe("Nothing to save");
  });
});

describe("the opening", () => {
  test("one line is lost on the bare host and lands through the wrapper", async () => {
    const shown = (side) => page.locator(`${side} :is(.flag, b, samp)`).allTextContents();
    expect([await shown("#bare"), await shown("#wrapped")]).toEqual([
      ["lost", "label.font.bold = true", "setter calls: 0\nhost.font.bold: false"],
      ["landed", "label.font.bold = true", "setter calls: 1\nhost.font.bold: true"],
    ]);
  });

  test.each([
    [360, 640],
    [1280, 720],
  ])("a screen of %i by %i has both runs side by side, the console and an example", async (width, height) => {
    await page.setViewportSize({ width, height });
    const [bare, wrapped, ...rest] = await Promise.all(
      ["#bare", "#wrapped", "#log", "#prompt", "#examples button"].map((it) => page.locator(it).first().boundingBox()),
    );
    expect(bare.y).toBe(wrapped.y);
    for (const box of [bare, ...rest]) expect(box.y + box.height).toBeLessThanOrEqual(height);
  });
});

describe("the examples", () => {
  test.each([
    ["reference", "set set set set set set set set"],
    ["statement", "set set set set lost set set,lost set"],
    ["copy", "lost lost lost lost lost set lost lost"],
  ])("under %s semantics, each works when it is clicked first", async (semantics, expected) => {
    const outcomes = [];
    for (const example of await page.locator("#examples button").all()) {
      await page.reload();
      await field(semantics).check();
      await example.click();
      const outcome = await page.locator(".entry :is(.set, .lost, .warning, .error)").allTextContents();
      outcomes.push([...new Set(outcome)].join());
    }
    expect(outcomes.join(" ")).toBe(expected);
  });

  test("they run one after another, twice, without an error", async () => {
    const examples = await page.locator("#examples button").all();
    for (const example of [...examples, ...examples]) await example.click();
    expect(await page.locator(".entry").count()).toBe(examples.length * 2);
    expect(await page.locator(".entry .error").allTextContents()).toEqual([]);
  });
});

describe("a lost write", () => {
  async function lostBy(line) {
    const { calls, error } = await run(line);
    expect(error).toBeUndefined();
    return calls.filter((call) => call.startsWith("lost")).map((call) => call.split(" ").at(-1));
  }

  test("is labelled, and shows no result", async () => {
    await field("copy").check();
    expect(await run("settings.font.bold = true")).toEqual({
      calls: ["get font", "lost the edit went to a copy of font"],
    });
  });

  test("is found however the copy was edited, unless the copy is then assigned", async () => {
    await field("copy").check();
    for (const [line, lost] of [
      ["settings.font.bold = false", ["font"]],
      ["font.pixelSize++", ["font"]],
      ["Object.assign(settings.font, { bold: true })", ["font"]],
      ["for (const task of settings.tasks) task.done = true", ["tasks"]],
      ['settings.tasks[0].title = ""; settings.age++', ["tasks"]],
      ["const f = settings.font", []],
      ["Object.assign(f, { italic: true })", ["font"]],
      ["f.bold = true; settings.font = f", []],
      ["settings.tasks = settings.tasks.reverse()", []],
      ["settings.tasks.map((task) => task.title)", []],
      ["settings.save()", []],
    ]) {
      expect([line, await lostBy(line)]).toEqual([line, lost]);
    }
  });

  test("is also one to a row that has been removed", async () => {
    await run("const t = settings.tasks[1]; settings.tasks.pop()");
    expect(await lostBy("t.done = true")).toEqual(["tasks"]);
  });
});

describe("the drawing", () => {
  test("an edit in the form makes a reference dirty, and one getter call makes it clean", async () => {
    await run("const f = settings.font");
    expect(await flags(".font")).toEqual(["clean", "writes back"]);
    expect((await run("f.bold")).calls).toEqual([]);
    await field("Bold").check();
    expect(await flags(".font")).toEqual(["dirty", "writes back"]);
    expect((await run("[f.bold, f.italic]")).calls).toEqual(["get font"]);
    expect(await flags(".font")).toEqual(["clean", "writes back"]);
  });

  test("it shows each link that a line went through", async () => {
    await run("settings.tasks[1].done = true");
    expect(await page.locator(".place code").allTextContents()).toEqual(["settings", ".tasks", "[1]"]);
  });

  test("a held element moves with its list, and is detached when removed", async () => {
    await run("const t = settings.tasks[1]");
    await run("settings.tasks.reverse()");
    expect(await place("[0]").locator("var").textContent()).toBe("t");
    await run("settings.tasks.shift(); t.title");
    expect(await page.locator(".reference:has(var) .flag").allTextContents()).toEqual(["detached"]);
  });
});

describe("the slow host", () => {
  const waiting = () => page.locator("#waiting li").allTextContents();
  const sides = () => Promise.all(["#you-see", "#host-has"].map((side) => page.textContent(side)));

  // The page's timers run only when a test says so.
  beforeEach(async () => {
    await page.locator("#you-see:not(:empty)").waitFor();
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
  });

  async function press(...names) {
    for (const name of names) await button(name).dispatchEvent("click");
  }

  test("edits show at once, wait for as long as the delay says, and then reach the host", async () => {
    await field("Delay").fill("2000");
    await press("Louder", "Louder", "Queue a song");
    await page.clock.runFor(1900);
    expect(await sides()).toEqual(["volume 7\nqueue [mine 1]", "volume 5\nqueue []"]);
    expect(await waiting()).toEqual(["volume = 6", "volume = 7", 'queue.push("mine 1")']);
    await page.clock.runFor(20_000);
    expect([await sides(), await waiting()]).toEqual([Array(2).fill("volume 7\nqueue [mine 1]"), []]);
    expect(await page.textContent("#host-writes")).toMatch(/^writes: [12]$/);
  });

  test("another writer's edit is kept beside a waiting one, and a clamped value reads back", async () => {
    await press("Queue a song", "Another writer queues one", ...Array(6).fill("Quieter"));
    expect((await sides())[0]).toBe("volume -1\nqueue [mine 1]");
    await page.clock.runFor(20_000);
    const [seen, held] = await sides();
    expect([seen, held.match(/volume \d+|mine|theirs/g).toSorted()]).toEqual([held, ["mine", "theirs", "volume 0"]]);
  });

  test("a refused edit is taken back with a reason, and the next one goes out", async () => {
    await field("Refuse writes").dispatchEvent("click");
    await press("Louder");
    await page.clock.runFor(20_000);
    expect([await sides(), await waiting()]).toEqual([Array(2).fill("volume 5\nqueue []"), []]);
    expect(await page.textContent("#refusal")).toContain("refused");
    await field("Refuse writes").dispatchEvent("click");
    await press("Quieter");
    await page.clock.runFor(20_000);
    expect([await sides(), await page.textContent("#refusal")]).toEqual([Array(2).fill("volume 4\nqueue []"), ""]);
  });
});

test("the list, Save, the switch and the history work by keyboard alone", async () => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  async function tabTo(target) {
    for (let stop = 0; stop < 40; stop++) {
      await press("Tab");
      if (await target.evaluate((control) => control === document.activeElement)) return;
    }
    throw new Error(`Tab never reaches ${target}.`);
  }
  await tabTo(button("Remove task 2"));
  // The focus moves to "Add task", and from there to the new row.
  await press("Enter", "Enter", "N", "e", "w");
  await tabTo(button("Save"));
  await press("Enter");
  await tabTo(field("reference"));
  await press("ArrowRight");
  await tabTo(field("Line of JavaScript"));
  await page.keyboard.type("settings.age++\n");
  await press("ArrowUp", "Enter");
  expect(await page.evaluate(() => localStorage.getItem("writeback-playground"))).toContain('"title":"New"');
  expect([await field("statement").isChecked(), await field("Age").inputValue()]).toEqual([true, "38"]);
});

test.each([320, 700, 900])("nothing sticks out of a screen %i pixels wide", async (width) => {
  await page.setViewportSize({ width, height: 700 });
  await field("Name").fill("W".repeat(100));
  await run("const f = settings.font, t = settings.tasks[1]; t.title = settings.name");
  const outside = await page
    .locator("body *")
    .evaluateAll((all) =>
      all.filter((each) => each.getBoundingClientRect().right > innerWidth).map((e) => e.outerHTML),
    );
  expect(outside).toEqual([]);
});
