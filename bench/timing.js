import assert from "node:assert/strict";

const WARM_UP_ROUNDS = 8;
const ROUNDS = 15;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Compiles a function anew, so that its call sites learn nothing from another contender's use of the same text. */
let copies = 0;
export const isolated = (fn) => new Function(`return (${fn}); // copy ${++copies}`)();

/** A host that stores a value and notifies from its setter. Its getter gives what `copy` makes, if that is given. */
export const createHost = (value, copy) =>
  isolated((initial, copyOut) => {
    class Host {
      #value = initial;
      listeners = [];
      valueChanged = {
        connect: (listener) => this.listeners.push(listener),
        disconnect: (listener) => (this.listeners = this.listeners.filter((other) => other !== listener)),
      };
      get value() {
        return copyOut === undefined ? this.#value : copyOut(this.#value);
      }
      set value(next) {
        this.#value = next;
        for (const listener of this.listeners) listener();
      }
    }
    return new Host();
  })(value, copy);

/** The processor time since `start`, which `process.cpuUsage` gave. Other work on the machine hardly changes it. */
export function nanosecondsSince(start) {
  const { user, system } = process.cpuUsage(start);
  return (user + system) * 1000;
}

/**
 * Times contenders side by side. Each is a function that sets up and gives `{ step(i), result() }`.
 * They take turns, and each makes the same number of steps in a round. Gives nanoseconds for a step.
 */
export async function race(contenders, stepsPerRound) {
  const entries = [];
  for (const [name, create] of Object.entries(contenders)) {
    const { step, result } = await create();
    const loop = isolated((run, count) => {
      let next = 0;
      return () => {
        for (const end = next + count; next < end; next++) run(next);
      };
    })(step, stepsPerRound);
    entries.push({ name, loop, result, times: [] });
  }
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { loop, times } of entries) {
      // A library may put work off until the job ends, and that counts too.
      const start = process.cpuUsage();
      loop();
      await new Promise(setImmediate);
      if (round >= 0) times.push(nanosecondsSince(start) / stepsPerRound);
    }
  }
  const outcomes = entries.map(({ result }) => JSON.parse(JSON.stringify(result())));
  entries.forEach(({ name }, index) => assert.deepEqual(outcomes[index], outcomes[0], `${name} gave another result`));
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

export function formatTime(nanoseconds) {
  const [unit, size] = nanoseconds < 1e3 ? ["ns", 1] : nanoseconds < 1e6 ? ["µs", 1e3] : ["ms", 1e6];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

export function printTable(header, rows) {
  console.log([header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n"), "\n");
}
