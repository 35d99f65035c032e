// A nested write through a pair and through a codec, beside the same write with immer or mutative in the middle.
import { produce } from "immer";
import { create } from "mutative";
import { defineCodec, wrap } from "writeback";
import { copyNested, nested } from "./data.js";
import { isolated } from "./timing.js";

/** `wrapping` and `producing` are each given a new host, and give the step to time. */
function row(title, createHost, wrapping, producing) {
  const contender = (makeStep, library) => () => {
    const host = createHost();
    return { step: makeStep(host, library), result: () => host.stored };
  };
  const contenders = {
    writeback: contender(wrapping),
    immer: contender(isolated(producing), produce),
    mutative: contender(isolated(producing), create),
  };
  return { title, peers: ["immer", "mutative"], steps: 5000, contenders };
}

class Label {
  stored = nested();
  getStyle() {
    return copyNested(this.stored);
  }
  setStyle(style) {
    this.stored = style;
  }
}

export const declaredRows = [
  row(
    "`w.getStyle().text.font.size = i`, through a pair",
    () => new Label(),
    (host) => {
      const w = wrap(host, { pairs: { getStyle: true } });
      return (i) => void (w.getStyle().text.font.size = i);
    },
    (host, library) => (i) => host.setStyle(library(host.getStyle(), (d) => void (d.text.font.size = i))),
  ),
  row(
    "A nested write to JSON text, through a codec",
    () => ({ stored: JSON.stringify(nested()) }),
    (host) => {
      const json = defineCodec({
        name: "Json",
        decode: (text) => JSON.parse(text),
        encode: (value) => JSON.stringify(value),
      });
      const w = wrap(host, { properties: { stored: json } });
      return (i) => void (w.stored.text.font.size = i);
    },
    (host, library) => (i) =>
      void (host.stored = JSON.stringify(library(JSON.parse(host.stored), (d) => void (d.text.font.size = i)))),
  ),
];
