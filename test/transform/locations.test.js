import { set } from "lodash-es";
import { describe, expect, test } from "vitest";
import { batch, detach, statement, update } from "writeback";
import { createText, evaluate, evaluateModule, lower, marked } from "./run.js";

const helpers = {
  batch,
  set,
  statement,
  update,
  fail() {
    throw new Error("planted");
  },
  attempt(fn) {
    try {
      fn();
    } catch {
      return 20;
    }
  },
  h: (tag, props) => props,
  resource: { [Symbol.asyncDispose]: async () => {} },
};

/** Runs `source` as a module and as the body of a function. Gives the font size that each leaves in the host. */
async function sizesAfter(source, extension = "js") {
  const sizes = [];
  for (const layout of [source, `await (async () => { ${source} })();`]) {
    const text = createText();
    const code = marked(layout, `test.${extension}`);
    await evaluateModule(extension !== "js" || /using/.test(source) ? lower(code, extension) : code, {
      text,
      ...helpers,
    });
    sizes.push(text.font.size);
    expect(() => (text.font.size = 0)).toThrow(expect.objectContaining({ code: "NO_LOCATION" }));
  }
  return sizes;
}

test("a nested write reaches the host, and a held copy is the holder's own", () => {
  const [text, other] = [createText(), createText()];
  const source = "text.font.size = 20; const f = text.font; f.bold = true; other.font = f;";
  evaluate(marked(source), { text, other });
  expect(detach(text.font)).toEqual({ size: 20, bold: false });
  expect(detach(other.font)).toEqual({ size: 20, bold: true });
});

describe("a write reaches the host", () => {
  test.for(
    Object.entries({
      "across lines": "text\n.font\n.size =\n20",
      "after a call": "function get() { Math.abs(1); return Math.abs(20); } text.font.size = get();",
      "after a callee threw into other code": "text.font.size = attempt(() => { Math.abs(1); fail(); });",
      "after a default argument threw": "text.font.size = attempt((x = fail()) => x);",
      "after a field threw": "class A { x = fail(); } text.font.size = attempt(() => new A());",
      "after await": "text.font.size = await 20;",
      "after yield": "function* g() { text.font.size = yield; } const i = g(); i.next(); i.next(20);",
      "after yield*": "function* a() { yield; return 20; } function* b() { text.font.size = yield* a(); } [...b()];",
      "after a generator was closed": "function* g() { yield 20; } let n; text.font.size = ([n] = g(), n);",
      "after a rejection": "try { await Promise.reject(); } catch { text.font.size = 20; }",
      "while another function runs": `async function a() { text.font.size = await await 20; }
        async function b() { await 0; Math.abs(1); await 0; } await Promise.all([a(), b()]);`,
      "from code with no directive": 'set(text, "font.size", 20);',
      "within one declaration": "const f = text.font, size = (f.size = 20);",
      "within one declaration that awaits": "const { font } = await text, size = (font.size = await 20);",
      "in an arrow's body": "await Promise.resolve().then(() => (text.font.size = 20));",
      "in an async arrow's body": "await Promise.resolve().then(async () => (text.font.size = await 20));",
      "in a default argument": "await Promise.resolve().then((x = (text.font.size = 20)) => x);",
      "in a parameter's pattern": "await Promise.resolve({}).then(({ [(text.font.size = 20)]: x }) => x);",
      "in a field":
        "await Promise.resolve(Error).then(Reflect.construct.bind(null, class { x = (text.font.size = 20) }, []));",
      "in a static field": "class A { static x = (text.font.size = 20); }",
      "in a static block": "class A { static { text.font.size = 20; } }",
      "in a computed key": "class A { [(text.font.size = await 20)]() {} }",
      "in extends": "const A = class extends ((text.font.size = 20), Object) {};",
      "in the arguments of super": "new (class extends Object { constructor() { super(text.font.size = 20); } })();",
      "in the test of an if": "if (false); else if ((text.font.size = 20));",
      "in the label of a case": "switch (1) { case (text.font.size = 20): }",
      "in the head of a for": "for (text.font.size = 0; text.font.size < 20; text.font.size++);",
      "in the test of a while": "while (++text.font.size < 20);",
      "as the target of for of": "for (text.font.size of [1, 20]);",
      "as the target of for await": "for await (text.font.size of [1, 20]);",
      "in the pattern of a catch": "try { await Promise.reject({}); } catch ({ x = (text.font.size = 20) }) {}",
      "after await using": "{ await using r = resource; } text.font.size = 20;",
      "inside batch": "batch(() => { text.font.size = 19; text.font.size++; });",
      "through the draft of update": "update(text.font, (font) => { font.size = 19; font.size++; });",
    }),
  )("%s", async ([, source]) => {
    expect(await sizesAfter(source)).toEqual([20, 20]);
  });

  test.for(
    Object.entries({
      "through type assertions": "(text.font as { size: number })!.size = 20 satisfies number;",
      "in a typed pattern": "const { font }: { font: object } = text, n: number = (font.size = 20);",
      "in a parameter property": "class A { constructor(private n = (text.font.size = 20)) {} } new A();",
      "before, in and after super": `class A extends Object { constructor(private n = 1) {
        text.font.size = 18; super(text.font.size++); const m = text.font.size++; } } new A();`,
      "in a JSX handler": "await Promise.resolve().then((<a on={() => (text.font.size = 20)} />).on);",
    }),
  )("%s", async ([, source]) => {
    expect(await sizesAfter(source, "tsx")).toEqual([20, 20]);
  });

  test("in a namespace", async () => {
    const text = createText();
    const source = "namespace A.B { text.font.size = 19; export const n = text.font.size++; }";
    await evaluateModule(lower(marked(source, "test.ts"), "ts"), { text });
    expect(text.font.size).toBe(20);
  });

  test("through a name that with supplies, but not through a copy of it", () => {
    const text = createText();
    evaluate(marked("with (text) { font.size = 20; var f = font; f.size++; }"), { text });
    expect(text.font.size).toBe(20);
  });
});

describe("a reference is detached", () => {
  test.for(
    Object.entries({
      "in the next statement on its line": "const f = text.font; f.size = 20;",
      "when destructured": "const { font } = text; font.size = 20;",
      "in the next turn of a loop": "let f; for (const n of [10, 20]) (f ??= text.font).size = n;",
      "in the next test of a loop": "let f, n = 10; while (((f ??= text.font).size = n++) < 20);",
      "in the next update of a loop": "for (let f, n = 10; n < 20; (f ??= text.font).size = n++);",
      "in the head after the body took it": "let f = {}; for (f.size of [0, 20]) { f = text.font; continue; }",
      "in a loop's body": "for (const font of [text.font]) font.size = 20;",
      "in the body of for await": "for await (const { font } of [text]) font.size = 20;",
      "in a branch": "let f; if ((f = text.font)) f.size = 20;",
      "in a case": "let f; switch ((f = text.font)) { default: f.size = 20; }",
      "in another call": "let f; const put = (n) => ((f ??= text.font).size = n); put(10), put(20);",
      "in a recursive call": "function put(f) { f ? (f.size = 20) : put(text.font); } put();",
      "in a callee": "((f) => (f.size = 20))(text.font);",
      "once returned": "(() => text.font)().size = 20;",
      "once returned by a getter": "({ get font() { return text.font; } }).font.size = 20;",
      "once yielded": "(function* () { yield text.font; })().next().value.size = 20;",
      "once awaited from another function": "(await (async () => text.font)()).size = 20;",
      "when it is a default argument": "((f = text.font) => (f.size = 20))();",
      "in the next field": "new (class { f = text.font; n = (this.f.size = 20); })();",
      "in a catch": "try { throw text.font; } catch (f) { f.size = 20; }",
      "in a finally": "let f; try { f = text.font; } finally { f.size = 20; }",
      "in the next statement inside statement()": "statement(() => { const f = text.font; f.size = 20; });",
    }),
  )("%s", async ([, source]) => {
    expect(await sizesAfter(source)).toEqual([10, 10]);
  });

  test.for(["for (const box of text.boxes) box.width = 9;", "text.boxes.forEach((box) => (box.width = 9));"])(
    "when it is an element in %s",
    async (source) => {
      const text = createText();
      await evaluateModule(marked(source, "test.mjs"), { text });
      expect(detach(text.boxes)).toEqual([{ width: 1 }, { width: 2 }]);
    },
  );
});

test.for([
  "for await (const box of text.boxes) box.width = 9;",
  "await Promise.resolve(text).then(({ font }) => (font.size = 20));",
])("a reference that is read where no statement is running refuses the write in %s", async (source) => {
  const run = evaluateModule(marked(source, "test.mjs"), { text: createText() });
  await expect(run).rejects.toMatchObject({ code: "NO_LOCATION" });
});

test.for([
  "fail();",
  "const x = fail();",
  "const { x } = null;",
  "var [x = fail()] = [];",
  "class A extends fail() {}",
  "class A { static x = fail(); }",
  "class A { static { fail(); } }",
])("the caller keeps its location when a file throws at %s", (source) => {
  const text = createText();
  const code = marked(source);
  statement(() => (text.font.size = helpers.attempt(() => evaluate(code, helpers))));
  expect(text.font.size).toBe(20);
});
