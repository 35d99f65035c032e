import type { AnyPropertyOptions } from "../../objectwrapper/options.js";
import { rules, Wrapper } from "../../objectwrapper/wrapper.js";
import { fail } from "../../reference/diagnostics/errors.js";
import { formatPlace, formatValue } from "../../reference/diagnostics/format.js";
import { warnOnce } from "../../reference/diagnostics/warnings.js";
import { readProperty } from "../../reference/proxy.js";
import type { Semantics } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { assignWhole } from "../../reference/values/assignment.js";
import { writing } from "../../reference/write/writing.js";
import { convertedCopy, privateCopy } from "../../valuetype/types/conversion.js";
import { Cell } from "../graph/cell.js";
import { CellRoot } from "../property/cell-root.js";
import { type Subject, subjectOfCell, subjectOfChain } from "../property/change-signal.js";
import { Signal } from "../property/signal.js";
import { type ClassDefinition, isDerived, type PropertyDefinition } from "./object-spec.js";
import { PropertySignal } from "./property-signal.js";

/** Why a property takes no writes, and what to do instead. */
function whyReadOnly({ computed, constant, readOnly }: PropertyDefinition): string {
  if (computed) return "is computed, and cannot be assigned or bound. Change what it is computed from.";
  if (constant || readOnly) {
    const setting = constant ? "constant" : "readOnly";
    return `is ${setting}, so only the constructor gives it a value. Edit a detach() copy, or drop "${setting}" in defineObject().`;
  }
  return 'has "get" but no "set", and cannot be assigned or bound. Add "set" in defineObject().';
}

const DESTROYED = "belongs to an object that was destroyed, and takes no more writes. Make a new object.";

/** What is behind one object of a defined class. The object is its own wrapper: its accessors lead here. */
export class ObjectState extends Wrapper {
  private readonly cells = new Map<string, Cell>();
  private readonly signals = new Map<string, Signal<never>>();
  private isDestroying = false;

  constructor(
    object: object,
    private readonly definition: ClassDefinition,
  ) {
    super(object, {}, object);
  }

  /** Gives each property its first value. Those with a setter of their own come last, since it may use the others. */
  initialise(given: Record<string, unknown>): void {
    const { properties } = this.definition;
    for (const name of Object.keys(given)) {
      const property = properties.get(name) ?? this.failUnknown(name);
      if (isDerived(property)) {
        fail("READ_ONLY", [this.label, name], "is computed, and takes no first value.");
      }
    }
    const valueOf = (name: string): unknown => (Object.hasOwn(given, name) ? given[name] : undefined);
    for (const [name, property] of properties) {
      if (property.required && valueOf(name) === undefined) {
        fail("TYPE_MISMATCH", [this.label, name], `is required. Pass it as new ${this.label}({ ${name}: … }).`);
      }
      if (!property.get) this.cells.set(name, this.createCell(name, property, valueOf(name)));
    }
    const named = this.names().filter((name) => valueOf(name) !== undefined);
    // A validator may read the other properties, so it runs only once they are all there.
    for (const name of named.toReversed()) {
      const cell = this.cells.get(name);
      cell?.write(this.validate(name, cell.value));
    }
    for (const name of named) {
      if (!this.cells.has(name)) this.set(name, valueOf(name));
    }
  }

  private createCell(name: string, property: PropertyDefinition, given: unknown): Cell {
    const validate = property.validate && ((result: unknown) => this.validate(name, result));
    const cell = new Cell(undefined, [this.label, name], property.type, validate);
    if (property.computed) cell.bind(() => property.computed!.call(this.host, this.host));
    else cell.value = given === undefined ? this.defaultOf(property, cell) : cell.admit(given);
    return cell;
  }

  private defaultOf(property: PropertyDefinition, cell: Cell): unknown {
    const { default: given, type } = property;
    if (given === undefined) return type?.create();
    return cell.admit(typeof given === "function" ? given() : given);
  }

  /** What the validator makes of a converted value. */
  private validate(name: string, value: unknown): unknown {
    const { validate, type } = this.definition.properties.get(name)!;
    if (validate === undefined) return value;
    const place = [this.label, name] as const;
    // It gets a copy, because it may well edit its argument, and parts of that are shared with the stored value.
    const result: unknown = validate.call(this.host, privateCopy(value, type), this.host);
    if (result === undefined) {
      fail(
        "TYPE_MISMATCH",
        place,
        `does not accept ${formatValue(value)}: its validator refused it. To accept a value, "validate" returns it.`,
      );
    }
    if (typeof result === "boolean" && typeof value !== "boolean") this.questionVerdict(name, result);
    return convertedCopy(result, type, place);
  }

  /** The validator seems to have answered yes or no. A property of any type may really be meant to hold that. */
  private questionVerdict(name: string, verdict: boolean): void {
    const { type } = this.definition.properties.get(name)!;
    const place = [this.label, name] as const;
    const problem = `got ${verdict} from "validate", which has to return the value to store, or undefined to refuse it.`;
    const takesAnyValue = type === undefined || type.name === "variant";
    if (!takesAnyValue) fail("TYPE_MISMATCH", place, problem);
    warnOnce(this.root(name).source, "verdict", `${formatPlace(place)} ${problem}`);
  }

  /** The names are fixed. */
  override trackNames(): void {}

  override names(): string[] {
    return [...this.definition.properties.keys()];
  }

  override has(name: string | symbol): boolean {
    return this.definition.properties.has(name as string);
  }

  override answersTo(name: string | symbol): boolean {
    return this.has(name);
  }

  protected override howToAdd(): string {
    return " Add it to `properties` in defineObject().";
  }

  override declared(name: string | symbol): AnyPropertyOptions | undefined {
    const property = this.definition.properties.get(name as string);
    if (property === undefined) return undefined;
    const { reset, type, semantics } = property;
    if (typeof reset === "function") return { type, semantics, reset: (object) => reset.call(object, object) };
    const restore = (): void => {
      const cell = this.cells.get(name as string);
      assignWhole(this.root(name), cell ? this.defaultOf(property, cell) : type?.create());
    };
    return { type, semantics, reset: reset ? restore : undefined };
  }

  override get(name: string | symbol): unknown {
    return this.has(name) ? readProperty(this.root(name)) : Reflect.get(this.host, name);
  }

  protected override createRoot(key: string | symbol, semantics: Semantics | undefined): HostRoot {
    const name = key as string;
    const { host } = this;
    const property = this.definition.properties.get(name)!;
    const { get, set, type, constant = false, facts } = property;
    const cell = this.cells.get(name);
    const store = (value: unknown): void => (cell ? cell.write(value) : set!.call(host, host, value));
    const source = {
      host,
      owner: this,
      set: facts.isWritable ? store : undefined,
      validate: (value: unknown) => this.validate(name, value),
      holdsPlainForm: cell !== undefined,
      constant,
      refusals: { readOnly: whyReadOnly(property), disposed: DESTROYED },
    };
    if (cell && (facts.isBindable || constant)) return new CellRoot(cell, source, semantics);
    const read = (): unknown => {
      if (cell === undefined) return get!.call(host, host);
      // A stored property that does not notify must not do so through its cell either.
      return property.computed ? cell.read() : cell.value;
    };
    const place = [this.label, name] as const;
    const access = cell ? "field" : "accessor";
    const expectsInvalidate = facts.notifySignal !== undefined;
    return new HostRoot({ ...source, place, get: read, access, expectsInvalidate, rules }, type, semantics);
  }

  signal(name: string): Signal<never> {
    return getOrCreate(this.signals, name, () => this.createSignal(name));
  }

  private createSignal(signalName: string): Signal<never> {
    const name = signalName.replace(/Changed$/, "");
    if (this.definition.properties.get(name)?.facts.notifySignal !== signalName) return new Signal();
    return new PropertySignal(this.subjectOf(name), () => this.root(name)) as unknown as Signal<never>;
  }

  private subjectOf(name: string): Subject<unknown> {
    const cell = this.cells.get(name);
    const present = (): unknown => this.get(name);
    return cell === undefined ? subjectOfChain([this.label, name], present) : subjectOfCell(cell, present);
  }

  /** Emits `destroyed` while the object still works, then ends its connections and bindings. */
  override dispose(): void {
    if (this.isDestroying) return;
    this.isDestroying = true;
    try {
      for (const root of this.roots.all()) root.deliverNow();
      (this.signal("destroyed") as unknown as Signal<[object]>).emit(this.host);
    } finally {
      writing(() => {
        for (const signal of this.signals.values()) signal.disconnect();
        for (const cell of this.cells.values()) cell.freeze();
        super.dispose();
      });
    }
  }
}
