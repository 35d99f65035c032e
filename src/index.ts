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
