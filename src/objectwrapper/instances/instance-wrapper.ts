import { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot, Holder, Source } from "../../reference/root/chain-root.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { weakly } from "../../reference/support/weak.js";
import type { Type } from "../../reference/type.js";
import { hasOnlyPlainFields, isNativeHandle } from "../../valuetype/appearance/plainness.js";
import { isDeclaredHost } from "../../valuetype/classes/declared.js";
import { undeclaredKind } from "../../valuetype/kinds/undeclared.js";
import { type Anchor, anchorOf } from "./anchor.js";
import { noteHolder } from "./field-holders.js";
import { OwnWrappers } from "./own-wrappers.js";
import { hasSetter, PlacesAnchor } from "./places-anchor.js";
import { knownOf, recordOf, recordOfProperty } from "./records.js";
import { GetterAnchor } from "./scratch/getter-anchor.js";
import { isScratch } from "./scratch/refilling.js";
import { Sighting } from "./sighting.js";
import { treatmentOf } from "./treatment.js";

// Which wrapper a shared instance gets when it is found inside a chain.

/** A wrapper, as this folder sees it. */
export interface Anchored {
  readonly host: object;
  anchor: Anchor | undefined;
}

export interface WrapperMaker<W> {
  /** The wrapper without options, which everyone shares. */
  shared(host: object): W;
  /** That wrapper, if anyone is using it. */
  sharedInUse(host: object): W | undefined;
  /** Makes `wrapper` the one that everyone shares. */
  share(wrapper: W): void;
  create(host: object): W;
}

/** The wrapper for `instance`, which was read at `key` of `holder` in a place that has `type`. */
export function wrapperForInstance<W extends Anchored>(
  maker: WrapperMaker<W>,
  instance: object,
  type: Type | undefined,
  holder: Holder,
  key: unknown,
): W {
  const treatment = treatmentOf(instance, type, holder, key);
  if (treatment === "declared host") return maker.shared(instance);
  const root = holder.root.hostRoot() as HostRoot;
  const parent = holder instanceof ReferenceObject ? holder : undefined;
  const sighting = new Sighting(instance, root, { parent, key });
  const outer = anchorOf(root.source);
  const getterWrapper = (): W => ownWrapper(maker, sighting, () => new GetterAnchor(sighting));
  // The result of `reference()` stands for its place, so it is never the wrapper that everyone shares.
  const isTakenForModel = (): boolean => knownOf(instance)?.isModel === true && root.source.owner !== undefined;
  if (treatment === "given to set" && !isTakenForModel()) return getterWrapper();
  const isPlain = treatment === "plain" || treatment === "given to set";
  // A part of a scratch object is refilled with it, and goes to the setter with it.
  const isPartOfScratch = outer instanceof GetterAnchor && (isPlain || isNativeHandle(instance));
  if (isPartOfScratch) return ownWrapper(maker, sighting, () => outer);
  if (!isPlain) return maker.shared(instance);
  const isInCollection = parent !== undefined && parent.kind.family !== "fields";
  const isModel = isInCollection && hasOnlyPlainFields(instance);
  if (isModel) shareFirstOwnWrapper(maker, instance, root);
  const shared = maker.shared(instance);
  if (isScratch(instance, root, shared.anchor as PlacesAnchor | undefined)) return getterWrapper();
  if (isModel) recordOf(instance).isModel = true;
  if (root.source.access === "field") noteHolder(instance, root.source);
  return hasSetterAbove(root.source) ? plainWrapper(maker, sighting, shared) : shared;
}

/** `instance` is being assigned to a place of `chain`. Whoever holds its wrapper may edit it there without a read. */
export function noteAssigned<W extends Anchored>(maker: WrapperMaker<W>, instance: object, chain: ChainRoot): void {
  const wrapper = maker.sharedInUse(instance);
  const root = chain.hostRoot() as HostRoot;
  if (wrapper === undefined || chain.kindOf(instance) !== undeclaredKind) return;
  if (isDeclaredHost(instance) || !hasOnlyPlainFields(instance)) return;
  if (root.source.access === "field") noteHolder(instance, root.source);
  if (!hasSetterAbove(root.source)) return;
  const sighting = new Sighting(instance, root, undefined);
  wrapper.anchor ??= new PlacesAnchor(sighting);
  const anchor = wrapper.anchor as PlacesAnchor;
  if (!anchor.mayBeScratch) anchor.sightings.addAssigned(sighting);
}

function hasSetterAbove(source: Source): boolean {
  return hasSetter(source) || anchorOf(source) !== undefined;
}

/** A declared getter gave a model before it was known to be one. The wrapper that it handed out becomes everyone's. */
function shareFirstOwnWrapper<W extends Anchored>(maker: WrapperMaker<W>, instance: object, root: HostRoot): void {
  const known = knownOf(instance);
  const wrapper = known?.firstOwnWrapper?.deref();
  const anchor = wrapper?.anchor;
  if (!(anchor instanceof GetterAnchor) || known!.isScratch || maker.sharedInUse(instance) !== undefined) return;
  const isWholeOfProperty = anchor.sighting.instance === instance && anchor.lonePlace === undefined;
  if (!isWholeOfProperty || mayShareScratch(anchor.root, root)) return;
  wrapper!.anchor = new PlacesAnchor(anchor.sighting);
  maker.share(wrapper as W);
}

/** An instance of plain fields has one wrapper for all its places, unless the declared getters of two hosts give it. */
function plainWrapper<W extends Anchored>(maker: WrapperMaker<W>, sighting: Sighting, shared: W): W {
  const { instance, root } = sighting;
  const own = recordOfProperty(root.source).ownWrappers?.find(instance) as W | undefined;
  const wrapper = own?.anchor instanceof PlacesAnchor ? own : shared;
  wrapper.anchor ??= new PlacesAnchor(sighting);
  const anchor = wrapper.anchor as PlacesAnchor;
  if (!mayShareScratch(anchor.sightings.latest.root, root)) {
    anchor.sightings.add(sighting);
    return wrapper;
  }
  const second = new PlacesAnchor(sighting);
  anchor.mayBeScratch = true;
  second.mayBeScratch = true;
  return ownWrapper(maker, sighting, () => second);
}

function mayShareScratch({ source: a }: HostRoot, { source: b }: HostRoot): boolean {
  return a.access === "declared" && b.access === "declared" && a.host !== b.host;
}

function ownWrapper<W extends Anchored>(maker: WrapperMaker<W>, { instance, root }: Sighting, anchor: () => Anchor): W {
  const property = recordOfProperty(root.source);
  property.ownWrappers ??= new OwnWrappers();
  const known = property.ownWrappers.find(instance);
  if (known !== undefined) return known as W;
  const wrapper = maker.create(instance);
  wrapper.anchor = anchor();
  property.ownWrappers.add(wrapper);
  const record = recordOf(instance);
  if (record.firstOwnWrapper?.deref() === undefined) record.firstOwnWrapper = weakly(wrapper);
  return wrapper;
}
