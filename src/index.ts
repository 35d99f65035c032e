export { bind } from "./binding/bind.js";
export type { Change } from "./binding/changes.js";
export { defineObject } from "./binding/define-object.js";
export type { Disposer } from "./binding/disposer.js";
export type { Atom, Engine } from "./binding/engine.js";
export { Property } from "./binding/property.js";
export { scope } from "./binding/scope.js";
export { Signal } from "./binding/signal.js";
export { type Snapshot, snapshot } from "./binding/snapshot.js";
export { subscribe } from "./binding/subscribe.js";
export { connectEngine } from "./binding/tracking.js";
export { type MetaObject, metaObject } from "./objectwrapper/meta-object.js";
export type { MetaProperty } from "./objectwrapper/meta-property.js";
export { dispose, invalidate } from "./objectwrapper/lifecycle.js";
export type { PropertyOptions } from "./objectwrapper/options.js";
export { defineValueType, types } from "./objectwrapper/types.js";
export { detach, equals } from "./objectwrapper/values.js";
export {
  reference,
  type ReferenceOptions,
  unwrap,
  wrap,
  type WrapOptions,
  type Wrapped,
} from "./objectwrapper/wrap.js";
export { batch, beginPropertyUpdateGroup, endPropertyUpdateGroup } from "./reference/batch.js";
export type { Semantics } from "./reference/chain-root.js";
export { describeReference, isReference, type ReferenceDescription } from "./reference/describe.js";
export { type ErrorCode, WritebackError } from "./reference/errors.js";
export type { Type } from "./reference/kind.js";
export { statement } from "./reference/location.js";
export { untracked } from "./reference/observation.js";
export { update } from "./reference/update.js";
export { sequenceOf } from "./sequence/sequence-of.js";
export type { ValueOf } from "./valuetype/struct.js";
