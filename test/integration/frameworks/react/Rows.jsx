import { useReference } from "writeback/react";
import { board } from "../board.js";

/** The mistake that the recipe avoids. The compiler looks the row up again only when `id` changes. */
export function LookedUpInRender({ id }) {
  const done = useReference(() => board.tasks.find((task) => task.id === id)?.done);
  const row = board.tasks.find((task) => task.id === id);
  return <button onClick={() => Object.assign(row, { done: true })}>{String(done)}</button>;
}

export function LookedUpInHandler({ id }) {
  const row = () => board.tasks.find((task) => task.id === id);
  const done = useReference(() => row()?.done);
  return <button onClick={() => Object.assign(row(), { done: true })}>{String(done)}</button>;
}
