import { subscribe } from "writeback";
import { drawChain } from "./chain.js";
import { byId, element, flag, radioButtons } from "./dom.js";
import { Session } from "./session.js";

const MEANINGS = {
  reference: "A reference stays live: it writes back, and follows the host, for as long as you hold it.",
  statement: "A reference writes back during the statement that made it. After that it is a copy.",
  copy: "Every read gives a copy. Only assigning a whole property reaches the setter.",
};

// Each declares the variables that it uses, so that any of them can come first.
const EXAMPLES = [
  "settings.font.bold = true",
  "settings.tasks.reverse()",
  'settings.tasks.push({ title: "New" })',
  "settings.font.pixelSize = 500",
  "const f = settings.font; f.italic = !f.italic",
  'settings.font = { ...settings.font, family: "monospace" }',
  "const t = settings.tasks[0]; settings.tasks.reverse(); t.done = !t.done",
  "batch(() => { settings.font.pixelSize--; settings.font.pixelSize-- })",
];

function append(entry) {
  const log = byId("log");
  log.append(entry);
  log.scrollTop = log.scrollHeight;
}

function drawEntry(line, { calls, result, error }) {
  const items = calls.map(({ kind, text }) => element("li", {}, flag(kind), " ", text));
  if (items.length === 0) items.push(element("li", { className: "quiet" }, "no getter or setter called"));
  const entry = element("div", { className: "entry" }, element("code", {}, line));
  if (result !== undefined) entry.append(element("samp", {}, result));
  entry.append(element("ol", {}, ...items));
  if (error !== undefined) entry.append(element("p", { className: "error" }, error));
  return entry;
}

/** Lets the arrow keys bring back earlier lines. Returns the function that adds one. */
function keepHistory(input) {
  const lines = [];
  let position = 0;
  let draft = "";
  input.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    if (position === lines.length) draft = input.value;
    position = Math.min(Math.max(position + step, 0), lines.length);
    input.value = lines[position] ?? draft;
  });
  return (line) => (position = lines.push(line));
}

/** Connects the box for lines, the switch and the drawing to the form's object. */
export function startConsole(model) {
  let session;
  const input = byId("line");
  const remember = keepHistory(input);

  function choose(semantics) {
    if (session) append(element("p", { className: "divider" }, `${semantics} semantics, variables cleared`));
    session?.end();
    session = new Session(model, semantics);
    byId("meaning").textContent = MEANINGS[semantics];
    drawChain(session);
  }

  function run(line) {
    remember(line);
    append(drawEntry(line, session.run(line)));
    drawChain(session);
  }

  const buttons = radioButtons(byId("semantics"), Object.keys(MEANINGS));
  for (const button of buttons) button.addEventListener("input", () => choose(button.value));
  buttons[0].click();

  byId("prompt").addEventListener("submit", (event) => {
    event.preventDefault();
    if (input.value.trim() !== "") run(input.value);
    input.value = "";
  });
  byId("examples").append(...EXAMPLES.map((line) => element("button", { onclick: () => run(line) }, line)));
  // The session's own listeners may come after this one, so the drawing waits for them.
  subscribe(model, () => queueMicrotask(() => drawChain(session)));
}
