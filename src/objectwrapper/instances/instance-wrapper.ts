import { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot, Holder } from "../../reference/root/chain-root.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { getOrCreate } from "../../reference/support/tables.js";
import type { Type } from "../../reference/type.js";
import { hasOnlyPlainFields, isNativeHandle } from "../../valuetype/classes/plainness.js";
import { isSameInstance } from "../../valuetype/native/handles.js";
import { type Anchor, anchorOf } from "./anchor.js";
import { noteHolder } from "./field-holders.js";
import { hasSetter, PlacesAnchor } from "./places-anchor.js";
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
  create(host: object): W;
}

/** Several getters may give one scratch object, so a property has wrappers of its own for what may be one. */
class OwnWrappers {
  private readonly byInstance = new WeakMap<object, Anchored>();
  private last: Anchored | undefined = undefined;

  find(instance: object): Anchored | undefined {
    // A view is a new handle to the same address at each read.
    return isSameInstance(this.last?.host, instance) ? this.last : this.byInstance.get(instance);
  }

  add(wrapper: Anchored): void {
    this.byInstance.set(wrapper.host, wrapper);
    this.last = wrapper;
  }
}

const ownWrappers = /* @__PURE__ */ new WeakMap<ChainRoot, OwnWrappers>();

const withOwnWrappers = /* @__PURE__ */ new WeakSet<object>();

/** The instances of plain fields that have been seen in a list, a Set or a Map. They are models, not scratch objects. */
const members = /* @__PURE__ */ new WeakSet<object>();

/** Whether `host` is an instance that some property has a wrapper of its own for. */
export function hasOwnWrappers(host: object): boolean {
  return withOwnWrappers.has(host);
}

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
  const sighting = new Sighting(instance, root, holder instanceof ReferenceObject ? holder : undefined, key);
  const outer = anchorOf(root.source);
  const getterWrapper = (): W => ownWrapper(maker, sighting, () => new GetterAnchor(sighting));
  // The result of `reference()` stands for its place, so it is never the wrapper that everyone shares.
  const isKnownModel = members.has(instance) && root.source.owner !== undefined;
  if (treatment === "given to set" && !isKnownModel) return getterWrapper();
  const isPlain = treatment === "plain" || treatment === "given to set";
  // A part of a scratch object is refilled with it, and goes to the setter with it.
  const isPart = isPlain || isNativeHandle(instance);
  if (outer instanceof GetterAnchor && isPart) return ownWrapper(maker, sighting, () => outer);
  const shared = maker.shared(instance);
  if (!isPlain) return shared;
  if (isScratch(instance, root, shared.anchor as PlacesAnchor | undefined)) return getterWrapper();
  if (root.source.access === "field") noteHolder(instance, root.source);
  const isInCollection = holder instanceof ReferenceObject && holder.kind.family !== "fields";
  if (isInCollection && hasOnlyPlainFields(instance)) members.add(instance);
  const hasSetterAbove = hasSetter(root.source) || outer !== undefined;
  return hasSetterAbove ? plainWrapper(maker, sighting, shared) : shared;
}

/** An instance of plain fields has one wrapper for all its places, unless the declared getters of two hosts give it. */
function plainWrapper<W extends Anchored>(maker: WrapperMaker<W>, sighting: Sighting, shared: W): W {
  const { instance, root } = sighting;
  const own = ownWrappers.get(root)?.find(instance) as W | undefined;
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
  const wrappers = getOrCreate(ownWrappers, root, () => new OwnWrappers());
  const known = wrappers.find(instance);
  if (known !== undefined) return known as W;
  const wrapper = maker.create(instance);
  wrapper.anchor = anchor();
  wrappers.add(wrapper);
  withOwnWrappers.add(instance);
  return wrapper;
}
