import { describeReference, isReference } from "writeback";
import { byId, element, flag } from "./dom.js";

// Only `describeReference` is used here. It reads nothing, so drawing never lowers a dirty flag.

const newPlace = () => ({ references: new Map(), children: new Map() });

/** Arranges references by their paths. Each place lists its references, each with the variables that hold it. */
function placesOf({ variables, temporaries }) {
  const root = newPlace();
  function add(reference, name) {
    const { path, parent } = describeReference(reference);
    let place = root;
    let above;
    for (const key of path) {
      if (!place.children.has(key)) place.children.set(key, newPlace());
      [above, place] = [place, place.children.get(key)];
    }
    if (!place.references.has(reference)) place.references.set(reference, []);
    if (name !== undefined) place.references.get(reference).push(name);
    if (isReference(parent) && above?.references.size === 0) add(parent);
  }
  for (const reference of temporaries) add(reference);
  for (const [name, value] of Object.entries(variables)) if (isReference(value)) add(value, name);
  return root;
}

function flagsOf(reference) {
  const { isAttached, isDirty, canWriteBack, enforcesLocation } = describeReference(reference);
  if (!isAttached) return [flag("detached", enforcesLocation ? "statement ended" : "detached")];
  const state = isDirty ? "dirty" : "clean";
  return [flag(state), canWriteBack ? flag("set", "writes back") : flag("detached", "read-only")];
}

function drawPlace(label, { references, children }, ...extras) {
  const rows = [...references].map(([reference, names]) => {
    const holder = names.length > 0 ? element("var", {}, names.join(", ")) : element("small", {}, "temporary");
    return element("div", { className: "reference" }, holder, ...flagsOf(reference));
  });
  const box = element("div", { className: "place" }, element("code", {}, label), ...rows, ...extras);
  // Sorted, so that a box stays where it is from one line to the next.
  const sorted = [...children].sort(([a], [b]) => String(a).localeCompare(String(b), "en", { numeric: true }));
  const below = sorted.map(([key, child]) =>
    drawPlace(typeof key === "number" ? `[${key}]` : `.${String(key)}`, child),
  );
  return element("li", {}, box, ...(below.length > 0 ? [element("ul", {}, ...below)] : []));
}

/** Draws the references that a session holds, as a tree that grows from its wrapper. */
export function drawChain(session) {
  byId("chain").replaceChildren(drawPlace("settings", placesOf(session), element("small", {}, "the wrapper")));
}
