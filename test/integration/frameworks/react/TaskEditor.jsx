import { useState } from "react";
import { useReference } from "writeback/react";
import { addTask, board, history, removeTask } from "../board.js";

export function TaskEditor() {
  const tasks = useReference(board.tasks);
  const [pickedId, pick] = useState(null);
  const selected = tasks.find(({ id }) => id === pickedId);
  const live = (task) => board.tasks.find(({ id }) => id === task.id);

  return (
    <>
      <ul>
        {tasks.map((task) => (
          <li key={task.id} aria-current={task === selected}>
            <input
              type="checkbox"
              aria-label="Done"
              checked={task.done}
              onChange={(event) => (live(task).done = event.target.checked)}
            />
            <button onClick={() => pick(task.id)}>{task.title}</button>
          </li>
        ))}
      </ul>
      {selected && (
        <p>
          <input
            aria-label="Title"
            value={selected.title}
            onChange={(event) => (live(selected).title = event.target.value)}
          />
          <button onClick={() => removeTask(live(selected))}>Remove</button>
        </p>
      )}
      <button onClick={() => pick(addTask().id)}>Add</button>
      <button onClick={() => board.tasks.reverse()}>Reverse</button>
      <button onClick={history.cancel}>Cancel</button>
    </>
  );
}
