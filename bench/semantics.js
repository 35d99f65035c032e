import { wrap } from "writeback";
import { nested } from "./data.js";
import { createHost } from "./timing.js";

function writer(semantics, write) {
  const host = createHost(nested());
  const w = wrap(host, { semantics });
  return { step: (i) => write(w, i), result: () => host.value };
}

export const semanticsRows = [
  {
    title: 'A "statement" write, through the transform',
    peers: ['a "reference" write'],
    steps: 3000,
    leavesGarbage: true,
    contenders: {
      async writeback() {
        await import("writeback/register");
        const { setSize } = await import("./statements.js");
        return writer("statement", setSize);
      },
      'a "reference" write': () => writer("reference", (w, size) => void (w.value.text.font.size = size)),
    },
  },
];
