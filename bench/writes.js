import { produce, setAutoFreeze } from "immer";
import { create } from "mutative";
import { batch, wrap } from "writeback";
import { nested, ROWS, table } from "./data.js";
import { createHost } from "./timing.js";

setAutoFreeze(false);

/** A contender whose result is what its host holds. */
const on = (data, makeStep) => () => {
  const host = createHost(data());
  return { step: makeStep(host), result: () => host.value };
};

const peers = ["immer", "mutative"];

export const writes = [
  {
    title: "`w.value.text.font.size = i`",
    target: 0.5,
    peers,
    steps: 2000,
    contenders: {
      writeback: on(nested, (host) => {
        const w = wrap(host);
        return (i) => void (w.value.text.font.size = i);
      }),
      immer: on(nested, (host) => (i) => void (host.value = produce(host.value, (d) => void (d.text.font.size = i)))),
      mutative: on(nested, (host) => (i) => void (host.value = create(host.value, (d) => void (d.text.font.size = i)))),
      floor: on(nested, (host) => (i) => {
        const { value } = host;
        host.value = { ...value, text: { ...value.text, font: { ...value.text.font, size: i } } };
      }),
    },
  },
  {
    title: "One field of one of 1,000 rows",
    target: 0.8,
    peers,
    steps: 1000,
    contenders: {
      writeback: on(table, (host) => {
        const w = wrap(host);
        return (i) => void (w.value.rows[i % ROWS].n = i);
      }),
      immer: on(table, (host) => (i) => void (host.value = produce(host.value, (d) => void (d.rows[i % ROWS].n = i)))),
      mutative: on(
        table,
        (host) => (i) => void (host.value = create(host.value, (d) => void (d.rows[i % ROWS].n = i))),
      ),
      floor: on(table, (host) => (i) => {
        const { value } = host;
        host.value = { ...value, rows: value.rows.with(i % ROWS, { ...value.rows[i % ROWS], n: i }) };
      }),
    },
  },
  {
    title: "1,000 row edits in one `batch`",
    target: 0.8,
    peers,
    steps: 2,
    contenders: {
      writeback: on(table, (host) => {
        const w = wrap(host);
        return (i) =>
          batch(() => {
            const { rows } = w.value;
            for (let row = 0; row < ROWS; row++) rows[row].n = i + 1;
          });
      }),
      immer: on(table, (host) => (i) => {
        host.value = produce(host.value, ({ rows }) => {
          for (let row = 0; row < ROWS; row++) rows[row].n = i + 1;
        });
      }),
      mutative: on(table, (host) => (i) => {
        host.value = create(host.value, ({ rows }) => {
          for (let row = 0; row < ROWS; row++) rows[row].n = i + 1;
        });
      }),
      floor: on(table, (host) => (i) => {
        host.value = { ...host.value, rows: host.value.rows.map((row) => ({ ...row, n: i + 1 })) };
      }),
    },
  },
];
