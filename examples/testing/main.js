// The test kit on a host with two faults, and on the same host mended.
// Run it with: npm run build && node examples/testing/main.js
import { Signal, statement } from "writeback";
import { checkHost, classify, compareSemantics } from "writeback/testing";

class Label {
  #font = { family: "Sans", size: 12, bold: false };
  fontChanged = new Signal();

  get font() {
    return { ...this.#font };
  }

  set font(font) {
    this.store(font);
    this.fontChanged.emit();
  }

  store(font) {
    this.#font = { ...font };
  }
}

class FaultyLabel extends Label {
  get font() {
    return super.font;
  }

  set font({ family, size }) {
    this.fontChanged.emit();
    this.store({ family, size, bold: false });
  }
}

console.log("What a write without a wrapper would do:");
console.table(classify(new Label()));

await checkHost({ create: () => new FaultyLabel(), seed: 1 }).catch((error) => console.log(`\n${error.message}\n`));

const { checked } = await checkHost({ create: () => new Label(), seed: 1 });
console.log(`The mended host passes. Checked: ${checked.join(", ")}.\n`);

const comparison = await compareSemantics(
  () => new Label(),
  (label) => {
    statement(() => (label.font.size = 20));
    const font = statement(() => label.font);
    statement(() => (font.bold = true));
  },
);
console.log(`Where the semantics differ:\n${comparison}`);
