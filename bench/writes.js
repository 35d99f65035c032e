import { produce, setAutoFreeze } from "immer";
import { create } from "mutative";
import { batch, wrap } from "writeback";
import { copyNested, nested, ROWS, table } from "./data.js";
import { createHost, isolated } from "./timing.js";

setAutoFreeze(false);

/** A contender whose result is what its host holds. */
const on = (data, makeStep, copy) => () => {
  const host = createHost(data(), copy);
  return { step: makeStep(host), result: () => host.value };
};

const peers = ["immer", "mutative"];
const floor = "spreads by hand";

/** `copy` is what the host's getter does to its value. */
function nestedWrite(title, copy) {
  const produceWith = (library, host) => (i) =>
    void (host.value = library(host.value, (d) => void (d.text.font.size = i)));
  const producing = (library) => on(nested, (host) => isolated(produceWith)(library, host), copy);
  const wrapping = (host) => {
    const w = wrap(host);
    return (i) => void (w.value.text.font.size = i);
  };
  const spreading = (host) => (i) => {
    const { value } = host;
    host.value = { ...value, text: { ...value.text, font: { ...value.text.font, size: i } } };
  };
  const contenders = {
    writeback: on(nested, wrapping, copy),
    immer: producing(produce),
    mutative: producing(create),
    [floor]: on(nested, spreading, copy),
  };
  return { title, peers, floor, steps: 10_000, contenders };
}

export const writes = [
  nestedWrite("`w.value.text.font.size = i`"),
  nestedWrite("The same, on a getter that copies", copyNested),
  {
    title: "One field of one of 1,000 rows",
    peers,
    floor,
    steps: 5000,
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
      [floor]: on(table, (host) => (i) => {
        const { value } = host;
        host.value = { ...value, rows: value.rows.with(i % ROWS, { ...value.rows[i % ROWS], n: i }) };
      }),
    },
  },
  {
    title: "1,000 row edits in one `batch`",
    peers,
    floor,
    steps: 15,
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
      [floor]: on(table, (host) => (i) => {
        host.value = { ...host.value, rows: host.value.rows.map((row) => ({ ...row, n: i + 1 })) };
      }),
    },
  },
];
