/** By prototype, the undeclared classes that any getter has been seen to copy. Their instances are compared by value. */
export const everCopied: WeakSet<object> = /* @__PURE__ */ new WeakSet();
