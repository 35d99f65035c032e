import { type Comparer, isInstanceKind, type KindOf } from "../../reference/kind.js";
import { observer } from "../../reference/observer.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isFunction, type Name } from "../../reference/support/guards.js";
import { unchanged } from "../../reference/values/compare.js";
import { releaseIfFresh } from "../native/ledger.js";
import { descriptorOf, descriptorsOf, type Fields, getProperty, isWritable, showsState } from "../reflection.js";
import { Allowance, sizeOf } from "./allowance.js";
import { everCopied } from "./copied-classes.js";
import { declaredKindOf } from "./declared.js";
import { hasEvents, isAddressField, mayHideState, shapeOfClass } from "./plainness.js";

// What can be seen of an instance from outside. That is all there is to compare, unless its class declares `equals`.

/** Accessors such as `inverse` may make new instances without end. */
const MAX_NESTING = 8;

/** One look at an instance and at all that it holds. */
class Look {
  /** Something was too large to look into. */
  isPartial = false;
  private readonly outer: object[] = [];
  private allowance: Allowance | undefined = undefined;

  /** A shared instance may be large, or lead to its owner and from there to everything. A look at one is bounded. */
  constructor(
    private readonly kindOf: KindOf,
    private readonly isBounded = false,
  ) {}

  /** A copy of `value` in which each instance has become a plain object of what it shows. */
  at(value: unknown): unknown {
    const kind = isOurProxy(value) ? undefined : this.kindOf(value);
    if (kind === undefined) return value;
    const object = value as object;
    if (this.outer.includes(object)) return undefined;
    if (isInstanceKind(kind) && this.isOutOfSight(object)) return undefined;
    if (this.allowance?.admits(object) === false) return this.atOutside(object);
    if (isInstanceKind(kind)) return this.atInstance(object);
    const copy = kind.copy(object);
    kind.container?.mapParts(copy, (part) => this.within(object, part));
    return copy;
  }

  /** Of an object that is too large to look into, only its identity and its size are seen. */
  private atOutside(object: object): unknown {
    this.isPartial = true;
    return [object, sizeOf(object)];
  }

  private within(holder: object, part: unknown): unknown {
    if (this.isBounded && this.outer.length === 0) this.allowance = new Allowance();
    this.outer.push(holder);
    try {
      return this.at(part);
    } finally {
      this.outer.pop();
    }
  }

  private isOutOfSight(instance: object): boolean {
    if (this.isBounded && hasEvents(instance)) return true;
    const ofSameClass = this.outer.filter((other) => other.constructor === instance.constructor);
    return this.outer.length > MAX_NESTING || ofSameClass.length > 1;
  }

  private atInstance(instance: object): unknown {
    const { accessors, fields } = namesOf(instance);
    if (accessors.length + fields.length === 0) return this.atText(instance);
    // An accessor may fill a cache in a field, so the fields come last.
    const state = this.atProperties(instance, [...accessors, ...fields]);
    // A snapshot has as fields what its instance has as accessors, so the order of the names must not count.
    return Object.fromEntries(Object.entries(state).toSorted(([a], [b]) => (a < b ? -1 : 1)));
  }

  atProperties(instance: object, names: string[]): Fields {
    const state: Fields = Object.create(null);
    for (const name of names) {
      try {
        const part = getProperty(instance, name);
        state[name] = this.within(instance, part);
        releaseIfFresh(this.kindOf, part, instance, name);
      } catch {
        // An accessor that throws in this state shows nothing.
      }
    }
    return state;
  }

  /** What an instance with no properties says of itself, if anything. */
  atText(instance: object): unknown {
    const show = ["toJSON", "valueOf", "toString"].map((name) => descriptorOf(instance, name)?.value).find(isFunction);
    return this.within(instance, show?.call(instance));
  }
}

/** The names of the properties of `instance`. The address of a handle is no part of its state. */
function stateNames(instance: object): string[] {
  const own = descriptorsOf(instance)
    .filter(([, descriptor]) => showsState(descriptor))
    .map(([name]) => name);
  const inherited = shapeOfClass(Object.getPrototypeOf(instance)).propertyNames;
  return [...new Set([...own, ...inherited])].filter((name) => !isAddressField(instance, name));
}

function namesOf(instance: object): { accessors: string[]; fields: string[] } {
  const names = stateNames(instance);
  const isAccessor = (name: string): boolean => descriptorOf(instance, name)?.get !== undefined;
  return { accessors: names.filter(isAccessor), fields: names.filter((name) => !isAccessor(name)) };
}

/** Compares two instances by what can be seen of them. Two that show nothing are not alike. */
export function showSameState(a: object, b: object, comparer: Comparer): boolean {
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  const look = new Look(comparer.kindOf);
  try {
    const state = look.at(a);
    return state !== undefined && comparer.same(state, look.at(b));
  } catch {
    // A snapshot has no private state for `toString` to show.
    return false;
  }
}

/** Methods with such names are taken to change nothing, where nothing else can tell. */
const QUERY = /^([gG]et|[iI]s|[hH]as|[tT]o|[aA]s)(?![a-z])|^(valueOf|equals|clone|size)$|^Symbol\(/;

/** Starts to watch `instance` for a call of the method `name`. The result says afterwards whether it wrote. */
export function watchCall(kindOf: KindOf, instance: object, name: Name): (result: unknown) => boolean {
  const isValue = everCopied.has(Object.getPrototypeOf(instance)) || declaredKindOf(instance) !== undefined;
  const look = new Look(kindOf, !isValue);
  const { accessors, fields } = namesOf(instance);
  const showsProperties = accessors.length + fields.length > 0;
  const readComputed = (): Fields =>
    showsProperties ? look.atProperties(instance, accessors) : { text: look.atText(instance) };
  const readFields = (): Fields => look.atProperties(instance, namesOf(instance).fields);
  // The fields are read just before and just after the call, so that what the accessors do to them never counts.
  const computedBefore = readComputed();
  const fieldsBefore = readFields();

  const changedVisibly = (): boolean => {
    if (!unchanged(kindOf, fieldsBefore, readFields())) return true;
    const after = readComputed();
    const differing = Object.keys({ ...computedBefore, ...after }).filter(
      (key) => !unchanged(kindOf, computedBefore[key], after[key]),
    );
    if (differing.length === 0) return false;
    // An accessor that gives something else at each read, as a counter does, shows nothing.
    const again = readComputed();
    return differing.some((key) => unchanged(kindOf, after[key], again[key]));
  };

  return (result) => {
    if (changedVisibly()) return true;
    // A change that cannot be seen must not be lost. A method that answers with nothing, or with its own object, was
    // called for its effect. Of an instance that shows nothing, only the name of the method tells anything.
    // A binding is taken only to read a large model, or the setter would make it run again.
    const mayHaveMissed = look.isPartial && observer?.isTracking() !== true;
    if (result === undefined || result === instance) return mayHaveMissed || mayHideState(instance);
    const showsNothing = !showsProperties && computedBefore.text === undefined;
    return showsNothing && !QUERY.test(String(name));
  };
}

/** The properties of `instance` that can be assigned. */
export function writableNames(instance: object): string[] {
  const { accessors, fields } = namesOf(instance);
  return [...accessors, ...fields].filter((name) => isWritable(instance, name));
}
