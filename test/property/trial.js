// Runs one program on the library and on the model side by side, and compares them after each command.
import assert from "node:assert/strict";
import { batch, describeReference, detach, invalidate, statement, update } from "writeback";
import { clone, familyOf, holdsProxy, isObject, partAt, pick, placesIn, show, thrownBy, valueAt } from "./data.js";
import { acceptable, createHost } from "./hosts.js";
import { Handle, isItem, Model } from "./model.js";
import { wrapHost } from "./session.js";
import { INTERRUPTION } from "./scenario.js";

/** A pair is `{ name, real, handle }`: an expression, what it gives in the library, and what it gives in the model. */
export class Trial {
  held = [];
  lines = [];
  names = 0;
  /** Inside `update`, commands start from its draft. */
  draft = undefined;

  constructor(kind, semantics, initial) {
    this.kind = kind;
    this.semantics = semantics;
    this.probe = createHost(kind, initial);
    this.model = new Model(kind, semantics, initial);
    const { w, wrapper } = wrapHost(kind, this.probe.host, { semantics, onWarning() {} });
    this.wrapper = { name: "w", real: w, handle: this.model.wrapper };
    this.realWrapper = wrapper;
    this.lines.push(`// w.value is ${show(initial)}`);
  }

  run(program) {
    try {
      this.runAll(program);
      this.compareReferences();
    } catch (error) {
      throw new Error(`${this.lines.join("\n")}\n${error.message}`, { cause: error });
    }
  }

  runAll(commands) {
    for (const command of commands) {
      this.held = this.held.filter(({ handle }) => !handle.unsure);
      statement(() => this[command.type](command));
      this.model.notePast();
      if (this.model.depth === 0) this.compareHost();
      // Looking brings every reference up to date, which would hide the faults of those that are not.
      if (command.look) this.compareReferences();
    }
  }

  compareHost() {
    const { probe, model } = this;
    assert.equal(show(probe.stored), show(model.wrapper.own.value), "The host holds other data than the model.");
    assert.ok(!holdsProxy(probe.stored) && !holdsProxy(probe.given), "A Proxy reached the host.");
    const [least, most] = model.sets;
    assert.ok(probe.sets >= least && probe.sets <= most, `${probe.sets} setter calls, not ${least}.`);
    probe.sets = 0;
    model.sets = [0, 0];
  }

  compareReferences() {
    this.lines.push("// every reference is read");
    assert.equal(show(detach(this.wrapper.real.value)), show(this.model.wrapper.own.value), "w.value is wrong.");
    for (const { name, real, handle } of this.held.filter((pair) => !pair.handle.unsure)) {
      const seen = show(detach(real));
      if (handle.value !== undefined) {
        const wanted = show(handle.value);
        assert.equal(seen, wanted, `${name} shows ${seen}, not ${wanted}.`);
        const attached = handle.root === this.model.wrapper;
        assert.equal(describeReference(real).isAttached, attached, `${name}.isAttached should be ${attached}.`);
      } else {
        // A host that edits in place also edits what a stale reference saw last.
        if (!this.kind.editsInPlace) assert.ok(handle.past.has(seen), `The stale ${name} shows ${seen}.`);
        const error = thrownBy(() => touch(real, handle.family));
        assert.equal(error?.code, "STALE_REFERENCE", `A write through the stale ${name} gave ${error}.`);
      }
      handle.past = new Set([seen]);
    }
  }

  usable() {
    return this.held.filter(({ handle }) => !handle.unsure && handle.value !== undefined);
  }

  start(number) {
    return this.draft ?? pick([this.wrapper, this.wrapper, ...this.usable()], number);
  }

  follow(start, path) {
    return path.reduce(({ name, real, handle }, key) => {
      const step = handle.family === "Map" ? `.get(${show(key)})` : `[${show(key)}]`;
      return { name: name + step, real: partAt(real, key), handle: this.model.read(handle, key) };
    }, start);
  }

  /** A reference at or below one that is at hand, whose value passes `test`. */
  find({ base, where }, test = () => true) {
    const start = this.start(base);
    const { value } = start.handle;
    if (value === undefined || start.handle.unsure) return undefined;
    const paths = placesIn(value).filter(
      (path) => (path.length > 0 || start !== this.wrapper) && test(valueAt(value, path)),
    );
    return paths.length === 0 ? undefined : this.follow(start, pick(paths, where));
  }

  remember({ name: source, real, handle }) {
    // The references of a recipe are live under every semantics, and the contract does not say for how long.
    if (this.draft && this.semantics === "statement") return;
    const name = `r${this.names++}`;
    this.lines.push(`const ${name} = ${source};`);
    const kept = this.model.keep(handle);
    const twin = this.held.find((pair) => pair.handle === kept);
    if (twin) assert.ok(twin.real === real, `${name} is not the same object as ${twin.name}.`);
    else this.held.push({ name, real, handle: Object.assign(kept, { past: new Set() }) });
  }

  hold(command) {
    const found = this.find(command);
    if (found && !this.held.some(({ real }) => real === found.real && this.semantics === "statement")) {
      this.remember(found);
    }
  }

  /** Runs the same thing on both sides, and checks that they throw alike. Returns both results if neither did. */
  both(onLibrary, onModel) {
    const results = [];
    const actual = thrownBy(() => (results[0] = onLibrary()));
    const expected = thrownBy(() => (results[1] = onModel()));
    if (actual !== expected) throw new Error(`It threw ${actual?.stack}, and the model ${expected?.stack}.`);
    return actual === undefined ? results : undefined;
  }

  /** `args` may hold pairs, on their own or in an array. */
  write(target, { action, key, args }) {
    const isPair = (arg) => arg?.handle instanceof Handle;
    const side = (ofPair, ofData) => {
      const convert = (arg) => (isPair(arg) ? ofPair(arg) : arg?.some?.(isPair) ? arg.map(convert) : ofData(arg));
      return args.map(convert);
    };
    const text = side(({ name }) => name, show).map((arg) => (Array.isArray(arg) ? `[${arg}]` : arg));
    const member = `${target.name}[${show(key)}]`;
    this.lines.push(
      { assign: `${member} = ${text};`, delete: `delete ${member};`, call: `${member}(${text});` }[action],
    );
    // Under "statement" a reference is a copy, so it moves no element.
    const modelArgs = side(({ handle }) => (this.semantics === "statement" ? clone(handle.value) : handle), clone);
    const results = this.both(
      () => {
        const given = side(({ real }) => real, clone);
        if (action === "call") return target.real[key](...given);
        return void (action === "assign" ? (target.real[key] = given[0]) : delete target.real[key]);
      },
      () => {
        const { value } = target.handle;
        const result = this.model.write(target.handle, { action, key, args: modelArgs });
        return result === value ? target : result;
      },
    );
    if (results) this.compareResult(target, ...results);
    return results !== undefined;
  }

  compareResult(target, actual, expected) {
    if (expected === target) assert.ok(actual === target.real, "The method did not return its reference.");
    else if (expected instanceof Handle) {
      if (!expected.unsure && !expected.isInSet && expected.parent === undefined)
        this.remember({ name: "(removed)", real: actual, handle: expected });
    } else if (Array.isArray(expected)) {
      assert.equal(actual.length, expected.length, "splice returned too many or too few.");
      expected.forEach((item, index) => this.compareResult(target, actual[index], item));
    } else assert.equal(actual, expected, `It returned ${show(actual)}, not ${show(expected)}.`);
  }

  edit({ base, edit }, rewrite = (step) => step) {
    const start = this.start(base);
    const step = start.handle.unsure ? undefined : edit.fit(start.handle.value);
    if (step === undefined) return;
    const onWrapper = start === this.wrapper && step.path.length === 0;
    // The result of a paired getter cannot be assigned.
    if (onWrapper && this.kind.keys !== undefined) return;
    if (onWrapper && (step.key !== "value" || step.action !== "assign" || !isObject(step.args[0]))) return;
    const target = this.follow(start, step.path);
    this.write(target, rewrite(step, target.handle));
  }

  /** An edit that puts in a held reference where it had a literal. */
  editWithHeld(command) {
    this.edit(command, (step, handle) => {
      const usable = this.usable();
      const own = usable.filter((pair) => this.model.belongs(pair.handle, handle));
      const source = pick(own.length > 0 && command.where % 3 > 0 ? own : usable, command.other);
      const takes = (position) => {
        if (handle.family === "list")
          return step.action === "assign" ? step.key !== "length" : isItem(step.key, position);
        return handle.family === "record" || (handle.family === "Map" && position === 1);
      };
      return { ...step, args: step.args.map((arg, position) => (source && takes(position) ? source : arg)) };
    });
  }

  /** `[l[i], l[j]] = [l[j], l[i]]` */
  swap(command) {
    const list = this.find(command, (value) => Array.isArray(value) && value.length > 1);
    if (list === undefined) return;
    const { value } = list.handle;
    const indices = [command.other % value.length, (command.other >> 3) % value.length];
    const [first, second] = indices.map((index) => this.element(list, index));
    this.model.swapping = true;
    const landed = this.write(list, { action: "assign", key: indices[0], args: [second] });
    this.model.swapping = false;
    if (landed && !list.handle.unsure && !first?.handle?.unsure)
      this.write(list, { action: "assign", key: indices[1], args: [first] });
  }

  element(list, index) {
    const value = list.handle.value[index];
    if (!isObject(value)) return value;
    const pair = this.follow(list, [index]);
    return { ...pair, handle: this.model.keep(pair.handle) };
  }

  /** `owner.list = [some of its elements, in another order]` */
  rearrange(command) {
    const listKey = (value) =>
      familyOf(value) === "record" && Object.keys(value).find((key) => Array.isArray(value[key]));
    const owner = this.find(command, listKey);
    if (owner === undefined) return;
    const key = listKey(owner.handle.value);
    const list = this.follow(owner, [key]);
    const indices = [...list.handle.value.keys()].filter(
      (index) => !((command.other >> index) & (command.where >> index) & 1),
    );
    if (command.other % 2 === 1) indices.reverse();
    this.write(owner, { action: "assign", key, args: [indices.map((index) => this.element(list, index))] });
  }

  hostEdit({ edit }) {
    const box = this.model.wrapper.own;
    const fitted = edit.fit(box.value);
    // The edit would leave one object at two indices, and in-place edits of it would then show at both.
    if (fitted === undefined || fitted.key === "fill" || fitted.key === "copyWithin") return;
    const step = {
      ...fitted,
      args: fitted.args.map((arg, at) => (fitted.key === "splice" && at < 2 ? arg : acceptable(arg))),
    };
    this.lines.push(`// the host does: ${show(step.path)} ${step.action} ${step.key} ${show(step.args)}`);
    const apply = ({ value }) => {
      const owner = valueAt(value, step.path);
      const args = clone(step.args);
      if (step.action === "call") owner[step.key](...args);
      else if (step.action === "assign") owner[step.key] = args[0];
      else delete owner[step.key];
    };
    apply(box);
    this.probe.change(apply);
  }

  /** A NOTIFY with no change behind it, as a shared one is. Waiting writes are merged with the value they began from. */
  falseAlarm() {
    this.lines.push(this.kind.notifies ? "// the host notifies, with no change" : "invalidate(w);");
    if (this.kind.notifies) this.probe.notify();
    else invalidate(this.realWrapper);
  }

  failingSetter({ body, when }) {
    this.lines.push(`// from here, the setter throws ${when} it stores`);
    this.makeSetterFail(when);
    this.runAll(body);
    this.makeSetterFail(undefined);
    this.lines.push("// to here");
  }

  makeSetterFail(when) {
    this.model.setterFails = when;
    this.probe.setterFails = when === "before";
    this.probe.failsAfterStoring = when === "after";
  }

  /** Runs the body of a batch or an update inside `open`. A failed comparison must not pass for the body's own failure. */
  grouped({ body, fails }, open, closeModel) {
    let mismatch;
    const actual = thrownBy(() =>
      open(() => {
        mismatch = thrownBy(() => this.runAll(body));
        if (fails) throw INTERRUPTION;
      }),
    );
    if (mismatch) throw mismatch;
    this.lines.push(fails ? "throw …; });" : "});");
    const refusal = thrownBy(closeModel);
    const expected = fails ? INTERRUPTION : refusal;
    if (actual !== expected) throw new Error(`It threw ${actual?.stack}, and the model ${expected?.stack}.`);
  }

  batch(command) {
    this.lines.push("batch(() => {");
    this.model.beginBatch();
    this.grouped(command, batch, () => this.model.endBatch());
  }

  update(command) {
    const target = this.find(command);
    if (target === undefined) return;
    this.lines.push(`update(${target.name}, (draft) => {`);
    const end = this.model.beginUpdate(target.handle);
    const open = (body) =>
      update(target.real, (real) => {
        this.draft = { name: "draft", real, handle: target.handle };
        body();
      });
    this.grouped(command, open, () => end(command.fails));
    this.draft = undefined;
  }
}

/** A write that would change a value of this family. */
function touch(reference, family) {
  if (family === "record") reference.touched = true;
  else if (family === "list") reference.push(1);
  else if (family === "Map") reference.set("touched", true);
  else if (family === "Set") reference.add("touched");
  else if (family === "Date") reference.setTime(-1);
  else reference[0] = 99;
}
