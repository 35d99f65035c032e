// Hosts that are sound unless they are given a fault.
import { EventEmitter } from "node:events";
import { defineValueType, Signal } from "writeback";

const font = () => ({ family: "Sans", size: 12, style: { bold: false }, fallbacks: ["Serif"] });

/** `set(next, store, notify)` is the body of the setter. */
export function label(set = (next, store, notify) => (store(next), notify())) {
  return class Label {
    #font = font();
    fontChanged = new Signal();

    get font() {
      return structuredClone(this.#font);
    }

    set font(next) {
      const store = (value) => (this.#font = structuredClone(value));
      set(next, store, () => this.fontChanged.emit(), this.#font);
    }

    enlarge(quietly) {
      this.#font.size++;
      if (!quietly) this.fontChanged.emit();
    }
  };
}

/** A rectangle with a derived property, whose events are sent by `emit(host, name)`. */
export function frame(Base, emit, names = ["size", "area"]) {
  return class Frame extends Base {
    #size = { width: 2, height: 3 };

    get size() {
      return { ...this.#size };
    }

    set size(next) {
      this.#size = { ...next };
      for (const name of names) emit(this, name);
    }

    get area() {
      return this.#size.width * this.#size.height;
    }
  };
}

export const frames = {
  EventEmitter: (names) => frame(EventEmitter, (host, name) => host.emit(name), names),
  EventTarget: (names) => frame(EventTarget, (host, name) => host.dispatchEvent(new Event(name)), names),
};

/** A host of one instance of a new declared class. `declare(Money)` overrides its `clone` or `equals`. */
export function till(declare = () => ({})) {
  class Money {
    #state;

    constructor(state) {
      this.#state = state;
    }

    static stateOf(money) {
      return money.#state;
    }

    get cents() {
      return this.#state.cents;
    }

    get currency() {
      return this.#state.currency;
    }

    set currency(currency) {
      this.#state.currency = currency;
    }

    add(cents) {
      this.#state.cents += cents;
    }
  }
  const copy = (money) => new Money({ ...Money.stateOf(money) });
  const equals = (a, b) => a.cents === b.cents && a.currency === b.currency;
  defineValueType({ name: "Money", class: Money, clone: copy, equals, ...declare(Money) });
  return class Till {
    #price = new Money({ cents: 100, currency: "EUR" });

    get price() {
      return copy(this.#price);
    }

    set price(price) {
      this.#price = copy(price);
    }
  };
}

/** A host whose one property, `value`, goes through `keep` on its way in. */
export function holder(initial, keep = structuredClone) {
  return class Holder {
    #value = structuredClone(initial);

    get value() {
      return structuredClone(this.#value);
    }

    set value(next) {
      this.#value = keep(next);
    }
  };
}
