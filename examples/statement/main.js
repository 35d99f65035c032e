// Run with: node --import writeback/register examples/statement/main.js
"use writeback";
import { wrap } from "writeback";

/** A host whose getter returns a copy, and whose setter redraws. */
class Text {
  #name;
  #font = { pixelSize: 12, bold: false };

  constructor(name) {
    this.#name = name;
  }

  get font() {
    return { ...this.#font };
  }

  set font(font) {
    this.#font = { ...font };
    console.log(`${this.#name}: ${font.pixelSize}px ${font.bold ? "bold" : "regular"}`);
  }
}

const title = wrap(new Text("title"), { semantics: "statement" });
const caption = wrap(new Text("caption"), { semantics: "statement" });

title.font.pixelSize = 20; // title: 20px regular

const font = title.font;
font.bold = true; // Nothing is drawn: `font` was read by an earlier statement, so it is a copy.
caption.font = font; // caption: 20px bold

// A statement is still the same statement after it has waited.
title.font.pixelSize = await Promise.resolve(24); // title: 24px regular
