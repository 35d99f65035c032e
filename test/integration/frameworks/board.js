import { defineValueType, sequenceOf, types, wrap } from "writeback";
import { createHistory } from "writeback/history";

/** A host that keeps its tasks as text, so that its getter gives a copy. */
class Board extends EventTarget {
  #json = '[{ "id": 1, "title": "Plan", "done": false }]';
  get tasks() {
    return JSON.parse(this.#json);
  }
  set tasks(tasks) {
    this.#json = JSON.stringify(tasks);
    this.dispatchEvent(new Event("change"));
  }
}

const Task = defineValueType({ name: "Task", fields: { id: types.int, title: types.string, done: types.bool } });

export const board = wrap(new Board(), {
  properties: { tasks: { type: sequenceOf(Task, { key: "id" }), notify: "change" } },
});

export const history = createHistory(board);

let lastId = 1;

/** Returns the reference to the new row. */
export function addTask() {
  board.tasks.push({ id: ++lastId, title: "New" });
  return board.tasks.at(-1);
}

export function removeTask(task) {
  board.tasks = board.tasks.filter((other) => other !== task);
}
