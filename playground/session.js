import * as writeback from "writeback";
import { LostWrites } from "./lost-writes.js";
import { compiles, declaredBy, statementsOf, withSpy } from "./syntax.js";

const { detach, dispose, equals, isReference, metaObject, scope, statement, wrap } = writeback;

function format(value) {
  if (typeof value === "function") return "a function";
  return typeof value === "object" || typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** Wraps the form's object as a host whose getters return copies, and tells `record` of every call. */
function wrapRecorded(model, semantics, record, onSet) {
  const properties = metaObject(model).properties.map(({ name, type, isWritable, notifySignal }) => {
    const get = () => (record("get", name), detach(model[name]));
    function set(_, value) {
      record("set", `${name} = ${format(value)}`);
      onSet(name);
      model[name] = value;
      if (!equals(model[name], value)) record("kept", `${name} = ${format(model[name])}`);
    }
    return [name, { type, get, set: isWritable ? set : undefined, notify: notifySignal }];
  });
  const onWarning = (message) => record("warning", message);
  return wrap(model, { semantics, onWarning, properties: Object.fromEntries(properties) });
}

/** Runs typed lines against the form's object under one kind of semantics, and keeps their variables. */
export class Session {
  variables = Object.create(null);
  /** The references that the last line went through. */
  temporaries = new Set();
  /** The calls of the line that is running, if one is. */
  #calls;
  #lost = new LostWrites();
  #given;
  #disconnects;

  constructor(model, semantics) {
    const record = (kind, text) => this.#calls?.push({ kind, text });
    const settings = wrapRecorded(model, semantics, record, (name) => this.#lost.forgive(name));
    this.#disconnects = metaObject(model)
      .properties.filter(({ isWritable }) => isWritable)
      .map(({ notifySignal }) => model[notifySignal].connect(() => record("signal", notifySignal)));
    this.#given = Object.freeze({ __proto__: null, ...writeback, settings, $spy: (value) => this.#spy(value) });
  }

  /** Gives the calls that `line` caused, and its result or its error as text. */
  run(line) {
    const calls = (this.#calls = []);
    this.temporaries.clear();
    this.#lost = new LostWrites();
    try {
      // A line with a syntax error must not run in part.
      new Function(line);
      const result = statementsOf(line)
        .map((source) => statement(() => this.#evaluate(source)))
        .at(-1);
      const lost = this.#lost.properties();
      for (const name of lost) calls.push({ kind: "lost", text: `the edit went to a copy of ${name}` });
      // The value of an assignment would look like success.
      const hasResult = result !== undefined && lost.size === 0;
      return { calls, result: hasResult ? format(this.#seen(result)) : undefined };
    } catch (error) {
      return { calls, error: error instanceof Error ? `${error.code ?? error.name}: ${error.message}` : String(error) };
    } finally {
      this.#calls = undefined;
    }
  }

  end() {
    for (const disconnect of this.#disconnects) disconnect();
    dispose(this.#given.settings);
  }

  #seen(value) {
    if (isReference(value)) this.temporaries.add(value);
    return value;
  }

  #spy(value) {
    const isOurs = isReference(value) || value === this.#given.settings;
    return isOurs ? this.#lost.spyOn(this.#seen(value)) : value;
  }

  #evaluate(source) {
    for (const value of Object.values(this.variables)) this.#lost.watch(value);
    const declared = declaredBy(source);
    const code = withSpy(source, ["settings", ...Object.keys(this.variables)], "$spy");
    const isExpression = declared.length === 0 && compiles(`(${code}\n)`);
    const body = isExpression ? `return [(${code}\n)]` : `${code}\n; return [undefined, { ${declared} }]`;
    // The outermost scope refuses unknown names, so that a slip never makes a global.
    const scopes = [this.#lost.spyOn(scope(this.#given.settings)), this.#given, this.variables];
    const run = new Function(`with (this[0]) with (this[1]) with (this[2]) return () => { "use strict"; ${body} }`);
    const [result, variables] = run.call(scopes)() ?? [];
    Object.assign(this.variables, variables);
    return result;
  }
}
