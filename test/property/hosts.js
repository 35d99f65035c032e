// The kinds of host that every law is run over. Nothing here may use the library.
import assert from "node:assert/strict";
import { clone, deepFreeze, everythingIn, isObject, show } from "./data.js";

const same = (value) => value;
const isBad = (value) => everythingIn(value).some((part) => typeof part === "number" && part < 0);
const clamp = (value) => clone(value, (part) => (typeof part === "number" && part > 6 ? 6 : part));

/** They are named after their bases, because `show` goes by the name. */
const subclasses = {
  Array: class extends Array {},
  Map: class extends Map {},
  Set: class extends Set {},
  Date: class extends Date {},
};

/** A copy of `value` in which each list, Map, Set and Date is of a subclass. */
function subclassed(value) {
  const copy = clone(value);
  for (const part of everythingIn(copy).filter(isObject)) {
    const Subclass = subclasses[part.constructor?.name];
    if (Subclass !== undefined) Object.setPrototypeOf(part, Subclass.prototype);
  }
  return copy;
}

/** What a throwing setter throws. The laws check that this very object comes through. */
export const REFUSAL = new Error("The host refuses this value.");

function refuse() {
  throw REFUSAL;
}

const refuseIfBad = (next) => (isBad(next) ? refuse() : next);

/**
 * `give` is what the getter makes of the stored value, and `keep` what the setter makes of an accepted one.
 * `judge` says what the host holds after being given `next`.
 */
const kinds = [
  { name: "copies", give: clone, keep: clone },
  { name: "returns its own object", give: same, keep: clone, editsInPlace: true },
  { name: "deep-freezes", give: same, keep: deepFreeze },
  { name: "keeps what it is given", give: same, keep: same },
  { name: "clamps", give: clone, keep: same, judge: clamp },
  { name: "ignores bad values", give: same, keep: same, judge: (next, old) => (isBad(next) ? old : next) },
  { name: "throws", give: clone, keep: clone, judge: refuseIfBad },
];

const withAndWithoutNotify = (kind) =>
  [false, true].map((notifies) => ({
    judge: same,
    ...kind,
    notifies,
    name: `${kind.name}, ${notifies ? "with" : "without"} NOTIFY`,
  }));

export const hostKinds = kinds.flatMap(withAndWithoutNotify);

/** For the laws only. The model has no classes, and so cannot tell that a plain list in place of a subclass is a change. */
export const subclassKinds = withAndWithoutNotify({ name: "holds subclasses", give: same, keep: subclassed });

/**
 * Hosts that need a declaration. With `keys`, the value is what `getValue(...keys)` gives. With `isOfDeclaredClass`,
 * `defineHost` has said how to reach it. With `isEncoded`, the getter and the setter have it in a sealed box.
 */
export const declaredKinds = [
  { name: "has a pair of methods", give: clone, keep: same, judge: clamp, keys: [] },
  { name: "has a pair with keys", give: same, keep: deepFreeze, judge: refuseIfBad, keys: ["sheet", 2] },
  { name: "is of a declared class", give: clone, keep: clone, isOfDeclaredClass: true },
  { name: "needs a codec", give: clone, keep: clone, judge: refuseIfBad, isEncoded: true },
].flatMap(withAndWithoutNotify);

/** The kinds that store whatever they are given. */
export const willingKinds = hostKinds.filter((kind) => kind.judge === same);

/** `value` with nothing in it that any kind of host would refuse or change. */
export function acceptable(value) {
  const tame = (part) => (typeof part === "number" && !Number.isNaN(part) ? Math.min(Math.abs(part), 6) : part);
  const copy = clone(value, tame);
  for (const set of everythingIn(copy).filter((part) => part instanceof Set)) {
    const members = [...set].map(acceptable);
    set.clear();
    for (const member of members) set.add(member);
  }
  return copy;
}

/** Gives `host` a pair of methods for its `value`, which take `keys` first. */
function addMethods(host, keys) {
  host.getValue = (...given) => {
    assert.deepEqual(given, keys);
    return host.value;
  };
  host.setValue = (...given) => {
    assert.deepEqual(given.slice(0, -1), keys);
    host.value = given.at(-1);
  };
}

/** Makes a host with one property, `value`, and returns the probe through which a test watches and steers it. */
export function createHost(kind, initial) {
  const listeners = new Set();
  const notify = () => [...listeners].forEach((listener) => listener());
  const probe = {
    stored: kind.keep(clone(initial)),
    gets: 0,
    sets: 0,
    listeners,
    /** What the setter was last called with. */
    given: undefined,
    /** Set it to an array to collect `[object, show(object)]` for all that the getter returns and the setter is given. */
    traffic: undefined,
    getterFails: false,
    setterFails: false,
    /** The setter does all its work and then throws, as when a listener fails. */
    failsAfterStoring: false,
    /** Calls the listeners, whether or not anything changed. */
    notify,
    /** The host changes its own value. `edit` gets `{ value }`. */
    change(edit) {
      const box = { value: kind.editsInPlace ? probe.stored : clone(probe.stored) };
      edit(box);
      probe.stored = kind.editsInPlace ? box.value : kind.keep(box.value);
      notify();
    },
  };
  const passing = (value) => (probe.traffic?.push([value, show(value)]), value);
  function store(next) {
    // As real hosts do. An edit that was made in place goes unannounced here.
    if (next === probe.stored) return;
    const accepted = kind.judge(next, probe.stored);
    if (accepted === probe.stored) return;
    probe.stored = kind.keep(accepted);
    notify();
  }
  probe.host = {
    get value() {
      probe.gets++;
      if (probe.getterFails) refuse();
      return passing(kind.give(probe.stored));
    },
    set value(next) {
      probe.sets++;
      probe.given = passing(next);
      if (probe.setterFails) refuse();
      store(next);
      if (probe.failsAfterStoring) refuse();
    },
  };
  if (kind.keys !== undefined || kind.isOfDeclaredClass) addMethods(probe.host, kind.keys ?? []);
  if (kind.notifies) {
    probe.host.valueChanged = {
      connect: (listener) => void listeners.add(listener),
      disconnect: (listener) => void listeners.delete(listener),
    };
  }
  return probe;
}

// Hosts whose getter gives a class instance, with the data in the instance's field `value`.

class Box {
  value = undefined;
}

/** One for all hosts, as a physics engine has. */
const scratch = new Box();

/** Like embind's: a new handle for each read, to memory that the host owns. */
class View {
  #cell;

  constructor(cell) {
    this.#cell = cell;
    Object.defineProperty(this, "$$", { value: { ptr: 8 } });
  }

  get value() {
    return clone(this.#cell.value);
  }

  set value(next) {
    this.#cell.value = clone(next);
  }

  isAliasOf(other) {
    return this.#cell === other.#cell;
  }
}

/** `give` makes what the getter returns from the host's own Box. With `isDeclared`, `wrap` is given `get` and `set`. */
export const instanceKinds = [
  { name: "shares instances", give: same, waitsInBatch: true },
  {
    name: "has a scratch object",
    give: ({ value }) => Object.assign(scratch, { value: clone(value) }),
    isDeclared: true,
  },
  { name: "gives views", give: (box) => new View(box), isDeclared: true },
].flatMap(withAndWithoutNotify);

/** Makes a host with one property, `box`, that clamps. Only its setter changes `probe.stored`, so a bare edit is lost. */
export function createInstanceHost(kind, initial) {
  const box = Object.assign(new Box(), { value: clone(initial) });
  const listeners = new Set();
  const probe = {
    stored: clone(initial),
    sets: 0,
    /** The data that the setter was last called with. */
    given: undefined,
    store(value) {
      probe.stored = clamp(value);
      box.value = clone(probe.stored);
      for (const listener of listeners) listener();
    },
  };
  const get = () => kind.give(box);
  function set({ value }) {
    probe.sets++;
    probe.given = value;
    probe.store(value);
  }
  probe.host = Object.defineProperty({}, "box", { get, set });
  const notify = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  const pair = { get, set: (_, next) => set(next) };
  probe.options = { properties: { box: { ...(kind.isDeclared && pair), ...(kind.notifies && { notify }) } } };
  return probe;
}
