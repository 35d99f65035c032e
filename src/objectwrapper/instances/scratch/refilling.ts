import { untracked } from "../../../reference/observer.js";
import type { HostRoot } from "../../../reference/root/host-root.js";
import { canRead } from "../anchor.js";
import type { PlacesAnchor } from "../places-anchor.js";
import { knownOf, recordOf, recordOfProperty } from "../records.js";
import { SavedFields } from "../saved-fields.js";

// Two getters that give one instance of plain fields may share a model, or may each fill a scratch object.

/** Whether `instance`, which `root` has just given, is a scratch object. `places` are those that gave it before. */
export function isScratch(instance: object, root: HostRoot, places: PlacesAnchor | undefined): boolean {
  if (root.source.access === "field") return false;
  if (knownOf(instance)?.isScratch) return true;
  const earlier = places?.sightings.latest.root;
  if (!isOtherGetter(earlier, root)) return false;
  // One trial for each read keeps a walk over a list linear.
  const record = recordOfProperty(root.source);
  if (record.triedAt === root.loads) return false;
  record.triedAt = root.loads;
  return tryGetters(instance, places!, earlier, root);
}

/** Whether `instance`, which is being assigned to `target`, is a scratch object. `places` are those that gave it. */
export function isAssignedScratch(instance: object, target: HostRoot, places: PlacesAnchor | undefined): boolean {
  if (knownOf(instance)?.isScratch) return true;
  const giver = places?.sightings.latest.root;
  if (!isOtherGetter(giver, target) || giver.lastRead !== instance) return false;
  return tryGetters(instance, places!, target, giver);
}

function isOtherGetter(other: HostRoot | undefined, root: HostRoot): other is HostRoot {
  return other !== undefined && other !== root && other.source.access !== "field" && !other.disposed;
}

/** The instance is a scratch object if the getter of `other` changes its fields, and that of `last` changes them back. */
function tryGetters(instance: object, places: PlacesAnchor, other: HostRoot, last: HostRoot): boolean {
  const saved = new SavedFields(last).saveAll(instance);
  canRead(() => untracked(() => other.callGetter()));
  if (saved.areIntact()) return false;
  canRead(() => untracked(() => last.callGetter()));
  if (!saved.areIntact()) return false;
  recordOf(instance).isScratch = true;
  places.mayBeScratch = true;
  return true;
}
