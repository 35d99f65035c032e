import type { Source } from "../../reference/root/chain-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import type { Weak } from "../../reference/support/weak.js";
import type { Anchored } from "./instance-wrapper.js";
import type { KeptCopies } from "./kept-copies.js";
import type { OwnWrappers } from "./own-wrappers.js";
import type { Survey } from "./survey.js";

/** What has been found out about one shared instance. */
class InstanceRecord {
  /** It has only plain fields, and has been read from a list, a Set or a Map. So it is a model, and no scratch object. */
  isModel = false;
  /** Two getters have been seen to fill it with different data. */
  isScratch = false;
  /** The first wrapper that a property was given for itself, because the instance might be a scratch object. */
  firstOwnWrapper: Weak<Anchored> | undefined = undefined;
  /** The data property that it was last read from. */
  holder: Weak<Source> | undefined = undefined;
}

/** What has been found out about the instances that one property gives. */
class PropertyRecord {
  /** Which of them its getter shares, and which it makes anew. */
  survey: Survey | undefined = undefined;
  /** The wrappers that the property has for itself. */
  ownWrappers: OwnWrappers | undefined = undefined;
  /** There once its setter has been seen to keep a copy of one. */
  keptCopies: KeptCopies | undefined = undefined;
  /** The `loads` of its root when its getter was last tried against another. */
  triedAt: number | undefined = undefined;
}

const instances = /* @__PURE__ */ new WeakMap<object, InstanceRecord>();
const properties = /* @__PURE__ */ new WeakMap<Source, PropertyRecord>();

/** The record of `instance`, to write in. */
export function recordOf(instance: object): InstanceRecord {
  return getOrCreate(instances, instance, () => new InstanceRecord());
}

/** The record of `object`, if it has one. Most hosts have none. */
export function knownOf(object: object): Readonly<InstanceRecord> | undefined {
  return instances.get(object);
}

/** The record of the property `source`. */
export function recordOfProperty(source: Source): PropertyRecord {
  return getOrCreate(properties, source, () => new PropertyRecord());
}
