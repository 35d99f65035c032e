import fc from "fast-check";

/** Whether this Node runs `using` as it is. */
export const hasUsing = "DisposableStack" in globalThis;

/**
 * Random function bodies. Each expression that should have a location of its own is `close(open(), …)`, so that
 * whoever runs the program can check where it was on both sides of a call, an `await` or a `yield`.
 */
export function bodies({ awaits, yields, returns, disposes }) {
  const middles = ["0", "flip()", "risk()", "callee()", "(() => close(open(), risk()))()", "new Fields()"];
  if (awaits) middles.push("await 0", "await later()", "await (await later())");
  if (yields) middles.push("yield", "yield flip()", "yield* inner()", "yield yield");
  const middle = fc.constantFrom(...middles);
  const expression = middle.map((text) => `close(open(), ${text})`);
  const end = fc.constantFrom(";", "\n");
  const fill = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

  const { list } = fc.letrec((tie) => {
    const [e, any, block] = [expression, tie("statement"), tie("block")];
    const turn = fc.oneof(any, fill`{ ${any} if (flip()) ${fc.constantFrom("break", "continue")}; ${any} }`);
    const compound = [
      block,
      fill`if (${e}, flip()) ${any}`,
      fill`if (${e}, flip()) ${block} else ${any}`,
      fill`while (${e}, flip()) ${turn}`,
      fill`do ${turn} while (${e}, flip())${end}`,
      fill`for (let i = ${e}; ${e}, flip(); ${e}) ${turn}`,
      fill`for (const x of (${e}, [1, 2])) ${turn}`,
      fill`for (const { x = ${e} } of [{}, {}]) ${turn}`,
      fill`for (var key in { a: 1, b: 2 }) ${turn}`,
      fill`switch (${e}, flip()) { case true: ${any} case false: ${any} break; default: ${any} }`,
      fill`try ${block} catch ${block}`,
      fill`try ${block} catch ({ x = ${e} }) ${block} finally ${block}`,
      fill`try ${block} finally ${block}`,
      fill`outer: while (${e}, flip()) { for (;;) { ${e}; continue outer; } }`,
    ];
    if (awaits) {
      compound.push(
        fill`for await (const x of (${e}, stream())) ${turn}`,
        fill`for await (const { x = ${e} } of stream()) ${turn}`,
      );
    }
    if (disposes) {
      compound.push(
        fill`{ await using a = (${e}, resource()), b = resource(${middle}); ${tie("list")} }`,
        fill`for (await using a of [resource(), resource()]) ${turn}`,
      );
      // esbuild cannot lower this form, and Node 24 crashes on some generators that hold it, transformed or not.
      if (hasUsing && !yields)
        compound.push(fill`for (await using a = (${e}, resource()); ${e}, flip(); ${e}) ${turn}`);
    }
    const simple = [fill`${e}${end}`, fill`var v = ${e}${end}`, fill`var { v = ${e} } = {}${end}`];
    if (returns) simple.push(fill`if (flip()) return ${e}${end}`);
    return {
      statement: fc.oneof({ maxDepth: 3, depthSize: "large" }, fc.oneof(...simple), fc.oneof(...compound)),
      block: fill`{ ${tie("list")} }`,
      list: fc.array(any, { minLength: 1, maxLength: 3 }).map((statements) => statements.join(" ")),
    };
  });
  return list;
}

/** What the bodies call that is transformed along with them. */
export const PRELUDE = `
  function callee(x = close(open(), risk())) { close(open()); return close(open(), risk()); }
  function* inner() { try { close(open(), yield); } finally { close(open()); } }
  class Fields { a = close(open(), risk()); b = close(open()); }
`;
