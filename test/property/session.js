// A wrapped host, and the means to edit it alongside plain data.
import assert from "node:assert/strict";
import { defineCodec, defineHost, wrap } from "writeback";
import { clone, pick, placesIn, show, thrownBy, valueAt } from "./data.js";
import { createHost, REFUSAL } from "./hosts.js";

/** Only the declaration leads from the property `declared` to the value, and to its signal. */
function declareClass(notify) {
  class Declared {}
  const declared = { get: (host) => host.getValue(), set: (host, value) => host.setValue(value) };
  defineHost({ class: Declared, properties: { declared }, notify });
  return Declared;
}

const [Silent, Notifying] = [false, "valueChanged"].map(declareClass);

/** Shows nothing of what it holds, so a chain can reach that only through the codec. */
class Sealed {
  #value;
  constructor(value) {
    this.#value = value;
  }
  open() {
    return this.#value;
  }
}

/** The settings of the property `value`, with a codec around whatever type they have. */
function encoded({ type, ...settings } = {}) {
  return {
    type: defineCodec({ name: "Sealed", type, decode: (box) => box.open(), encode: (value) => new Sealed(value) }),
    get: (host) => new Sealed(host.value),
    set: settings.constant
      ? undefined
      : (host, box) => (host.value = box instanceof Sealed ? box.open() : nothing(box)),
    ...settings,
  };
}

/** Only `null` and `undefined` may come without a box. */
const nothing = (value) => (assert.equal(value ?? null, null), value);

/** A stand-in for `wrapper`, on which `value` is what `read` gives. An assignment to it goes to the property `name`. */
export function withValue(wrapper, read, name = "value") {
  return new Proxy(
    {},
    {
      get: (_, key) => (key === "value" ? read() : wrapper[key]),
      set: (_, key, next) => Reflect.set(wrapper, key === "value" ? name : key, next),
    },
  );
}

/** Wraps a host with what its kind has to declare. `w.value` is its value, however `wrapper` reaches that. */
export function wrapHost({ keys, isOfDeclaredClass, isEncoded, notifies }, host, options = {}) {
  if (isEncoded) {
    const properties = { ...options.properties, value: encoded(options.properties?.value) };
    return wrapHost({}, host, { ...options, properties });
  }
  if (keys !== undefined) {
    const getValue = { keys: keys.length, type: options.properties?.value?.type };
    const wrapper = wrap(host, { ...options, pairs: { getValue }, notify: notifies && "valueChanged" });
    return { wrapper, w: withValue(wrapper, () => wrapper.getValue(...keys)) };
  }
  if (isOfDeclaredClass) Object.setPrototypeOf(host, (notifies ? Notifying : Silent).prototype);
  const wrapper = wrap(host, options);
  const usesClass = isOfDeclaredClass && options.properties?.value === undefined;
  return { wrapper, w: usesClass ? withValue(wrapper, () => wrapper.declared, "declared") : wrapper };
}

export function open(kind, initial, options) {
  const probe = createHost(kind, initial);
  return { probe, ...wrapHost(kind, probe.host, options) };
}

/** Some object inside the host's value, as its path and a reference to it. */
export function somePlace({ probe, w }, number) {
  const path = pick(placesIn(probe.stored), number);
  return { path, reference: valueAt(w.value, path) };
}

/** What `step` makes of plain data. */
export function edited(value, step, path = []) {
  const copy = clone(value);
  step.run(valueAt(copy, path));
  return clone(copy);
}

/** Runs a write that the host may refuse, and returns whether it did. */
export function refused(write) {
  const error = thrownBy(write);
  if (error !== undefined && error !== REFUSAL) throw error;
  return error !== undefined;
}

/** Makes each edit through the wrapper, and yields what it did. */
export function* steps({ probe, w }, edits) {
  for (const edit of edits) {
    const before = clone(probe.stored);
    const step = edit.fit(before);
    const wanted = edited(before, step);
    probe.sets = 0;
    const threw = refused(() => step.run(w.value));
    yield { before, wanted, threw, changes: show(wanted) !== show(before), line: step.source("w.value") };
  }
}

export function assertSame(actual, expected, message = "") {
  const [got, wanted] = [show(actual), show(expected)];
  if (got !== wanted) assert.fail(`${message}\nGot      ${got}\nExpected ${wanted}`);
}
