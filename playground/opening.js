import { wrap } from "writeback";
import { byId, flag } from "./dom.js";

/** A host whose getter gives a copy. It counts the calls of its setter. */
class Label {
  #font = { bold: false };
  setterCalls = 0;

  get font() {
    return { ...this.#font };
  }

  set font(font) {
    this.setterCalls++;
    this.#font = { ...font };
  }
}

/** Runs the line on what `open` makes of a new host, and shows what the host has afterwards. */
function runSide(side, open) {
  const host = new Label();
  const label = open(host);
  label.font.bold = true;

  const { bold } = host.font;
  const verdict = bold ? "landed" : "lost";
  side.className = verdict;
  side.querySelector("h2").append(flag(verdict));
  side.querySelector("samp").textContent = `setter calls: ${host.setterCalls}\nhost.font.bold: ${bold}`;
}

/** Shows one line run twice. */
export function startOpening() {
  runSide(byId("bare"), (host) => host);
  runSide(byId("wrapped"), (host) => wrap(host));
}
