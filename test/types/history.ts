import { defineObject, Property, types, wrap } from "writeback";
import { createHistory, type History } from "writeback/history";
import { remote } from "writeback/remote";

const form = wrap({ tasks: [{ title: "Pack" }] });
const history: History = createHistory(form, { groupWithin: 500 });
createHistory(form.tasks);
createHistory(new Property(1));
createHistory(new (defineObject({ name: "Label", properties: { font: { type: types.font } } }))());
export const later: Promise<History> = remote({ get: async () => ({ size: 1 }) }).then((ref) => createHistory(ref));

export const canUndo: Property<boolean> = Property.bound(() => history.canUndo && !history.canRedo);
for (const action of [history.undo, history.redo, history.cancel, history.clear, history.dispose]) {
  document.addEventListener("click", action);
}

// @ts-expect-error A primitive has no history of its own.
createHistory(form.tasks.length);
// @ts-expect-error It takes milliseconds.
createHistory(form, { groupWithin: "500" });
// @ts-expect-error It is not a function.
history.canUndo();
// @ts-expect-error Only steps change it.
history.canRedo = false;
