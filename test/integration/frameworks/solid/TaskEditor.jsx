import { createSignal, For, Show } from "solid-js";
import { connectEngine } from "writeback";
import { engine } from "writeback/solid";
import { addTask, board, history, removeTask } from "../board.js";

connectEngine(engine);

export function TaskEditor() {
  const [picked, pick] = createSignal(null);

  return (
    <>
      <ul>
        <For each={board.tasks}>
          {(task) => (
            <li aria-current={task === picked()}>
              <input
                type="checkbox"
                aria-label="Done"
                checked={task.done}
                onChange={(event) => (task.done = event.target.checked)}
              />
              <button onClick={() => pick(task)}>{task.title}</button>
            </li>
          )}
        </For>
      </ul>
      <Show when={board.tasks.includes(picked())}>
        <p>
          <input aria-label="Title" value={picked().title} onInput={(event) => (picked().title = event.target.value)} />
          <button onClick={() => removeTask(picked())}>Remove</button>
        </p>
      </Show>
      <button onClick={() => pick(addTask())}>Add</button>
      <button onClick={() => board.tasks.reverse()}>Reverse</button>
      <button onClick={history.cancel}>Cancel</button>
    </>
  );
}
