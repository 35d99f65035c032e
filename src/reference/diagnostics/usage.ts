/** A right call of each function whose arguments are easy to mix up, by the name that its errors begin with. */
const examples = /* @__PURE__ */ new Map<string, string>();

/**
 * Files `example` for the errors that begin with `caller`, and gives `caller` back. The function must use that result,
 * or a bundler drops this call. So a bundle has the examples of just the functions that it has.
 */
export function withUsage(caller: string, example: string): string {
  examples.set(caller, example);
  return caller;
}

/** A sentence that shows how `caller` is called, or nothing if it is not such a function. */
export function usageOf(caller: string): string {
  return examples.has(caller) ? ` Call it as ${examples.get(caller)}.` : "";
}
