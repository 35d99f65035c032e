import { isInstanceKind, type Kind, type KindOf } from "../../reference/kind.js";
import { observer } from "../../reference/observer.js";
import { isObject, type Name } from "../../reference/support/guards.js";
import { unchanged } from "../../reference/values/compare.js";
import { isSubclassedList, namedKeys } from "../../sequence/raw.js";
import { declaredKindOf } from "../classes/declared.js";
import { getProperty } from "../reflection.js";
import { everCopied } from "./copied-classes.js";
import { Look, textOf } from "./look.js";
import { hidesState, mayHideState, shownBy } from "./plainness.js";

/** Methods with such names are taken to change nothing, where nothing else can tell. */
const QUERY = /^([gG]et|[iI]s|[hH]as|[tT]o|[aA]s)(?![a-z])|^(valueOf|equals|clone|size)$|^Symbol\(/;

/** Stands in a trace before the number of an object that has been met already. */
const MET_BEFORE = Symbol("met before");

/** All that can be seen of a value, as a flat list. Unlike a deep copy, it has no limit of depth. */
type Trace = readonly unknown[];

/** Tells whether one call of a method has changed an instance. It is made just before the call. */
export class CallWatch {
  private readonly isValue: boolean;
  private readonly accessors: readonly Name[];
  private readonly showsProperties: boolean;
  /** The instances inside this one whose fields may not show everything. */
  private readonly inner: object[] = [];
  private hasSkippedAccessors = false;
  private isPartial = false;
  private readonly computedBefore: Trace[];
  private readonly fieldsBefore: Trace;

  constructor(
    private readonly kindOf: KindOf,
    private readonly instance: object,
  ) {
    const { accessors, fields } = shownBy(instance);
    this.isValue = everCopied.has(Object.getPrototypeOf(instance)) || declaredKindOf(instance) !== undefined;
    this.accessors = accessors;
    this.showsProperties = accessors.length + fields.length > 0;
    // The fields are read just before and just after the call, so that what the accessors do to them never counts.
    this.computedBefore = this.traceComputed();
    this.fieldsBefore = this.traceFields(accessors.length === 0 ? fields : undefined);
    if (!this.hasSkippedAccessors || accessors.length === 0) return;
    // The fields may have led further along accessors that cache what they make, and the first trace lacks that.
    this.computedBefore = this.traceComputed();
    this.fieldsBefore = this.traceFields();
  }

  /** Whether the method `name`, which has returned `result`, counts as a write. `canWrite` says that one could land. */
  hasWritten(name: Name, result: unknown, canWrite = true): boolean {
    if (this.hasVisibleChange()) return true;
    // A change that cannot be seen must not be lost. A binding is taken only to read what lies deep inside, though, or
    // the setter would make it run again.
    const heedsDoubt = canWrite && observer?.isTracking() !== true;
    // A method that answers with nothing, or with its own object, was called for its effect.
    const isCommand = result === undefined || result === this.instance;
    if (isCommand) return mayHideState(this.instance) || (heedsDoubt && this.inner.some(hidesState));
    // Of what cannot be seen at all, only the name of the method tells anything.
    const showsNothing = !this.showsProperties && textOf(this.instance) === undefined;
    return (showsNothing || (heedsDoubt && this.isPartial)) && !QUERY.test(String(name));
  }

  private hasVisibleChange(): boolean {
    if (!this.areSame(this.fieldsBefore, this.traceFields())) return true;
    const after = this.traceComputed();
    const differs = after.map((trace, index) => !this.areSame(this.computedBefore[index]!, trace));
    if (!differs.includes(true)) return false;
    // An accessor that gives something else at each read, as a counter does, shows nothing.
    return this.traceComputed().some((again, index) => differs[index] && this.areSame(after[index]!, again));
  }

  private areSame(a: Trace, b: Trace): boolean {
    return a.length === b.length && a.every((item, index) => unchanged(this.kindOf, item, b[index]));
  }

  /** An accessor or the method may add a field, so the names are listed again unless neither has run. */
  private traceFields(fields = shownBy(this.instance).fields): Trace {
    const parts = fields.map((name) => getProperty(this.instance, name));
    const trace = parts.some(isObject) ? this.trace(() => parts) : parts;
    return trace.concat(fields);
  }

  private traceComputed(): Trace[] {
    const { instance } = this;
    if (!this.showsProperties) return [this.trace(() => [textOf(instance)])];
    return this.accessors.map((name) => this.trace((look) => [look.runAccessor(instance, name)]));
  }

  /** The trace of the values that `start` gives. */
  private trace(start: (look: Look) => unknown[]): Trace {
    const look = new Look(this.kindOf);
    const trace: unknown[] = [];
    const numbers = new Map<unknown, number>([[this.instance, 0]]);
    const unvisited = start(look);
    while (unvisited.length > 0) {
      const value = unvisited.pop();
      const kind = look.kindAt(value);
      if (kind === undefined) {
        trace.push(value);
      } else if (numbers.has(value)) {
        trace.push(MET_BEFORE, numbers.get(value));
      } else {
        numbers.set(value, numbers.size);
        this.visit(look, kind, value as object, trace, unvisited);
      }
    }
    look.close();
    this.hasSkippedAccessors ||= look.hasSkippedAccessors;
    this.isPartial ||= look.isPartial;
    return trace;
  }

  /** Adds the outline of `object` to `trace`, and its parts to `unvisited`. */
  private visit(look: Look, kind: Kind, object: object, trace: unknown[], unvisited: unknown[]): void {
    const add = (key: unknown, part: unknown): void => {
      // A member of a Set is its own key, and an equal one may take its place.
      trace.push(kind.keyedBy === "member" ? "member" : key);
      unvisited.push(part);
    };
    trace.push(Object.getPrototypeOf(object)?.constructor);
    if (kind.family === "fields") {
      const shown = shownBy(object);
      // What has listeners is most likely an owner, which tells of its own changes. In a copy it may be a part, though.
      const isOwner = isInstanceKind(kind) && shown.hasEvents;
      if (isOwner && !this.isValue) {
        if (!look.isBehindAccessor(object)) trace.push(object);
        return;
      }
      if (isOwner) look.enterOwner(object);
      if (isInstanceKind(kind)) this.inner.push(object);
      look.open(object, shown, add);
    } else if (kind.container === undefined) {
      trace.push(kind.copy(object));
    } else {
      if (Array.isArray(object)) trace.push(object.length);
      for (const key of kind.keys(object)) add(key, look.partOf(kind, object, key));
      for (const name of extraFieldsOf(object)) add(name, getProperty(object, name));
    }
  }
}

/** The fields of a list, a Map or a Set beside its content. Listing those of a plain list would take too long. */
function extraFieldsOf(container: object): Name[] {
  if (!Array.isArray(container)) return Object.keys(container);
  return isSubclassedList(container) ? namedKeys(container) : [];
}
