import { isFunction } from "../../reference/support/guards.js";
import { descriptorsOf } from "../reflection.js";

// No reflection shows `#private` fields, so they are read from the source of a class. A compiler may have turned each
// into a WeakMap or a hidden key that lives outside the class, and a minifier may have renamed that.

/** The syntax itself, or the helpers of esbuild, tsc, Babel and SWC by their names. */
const UNMINIFIED = /\.#[\w$]|__private(Get|Set|Add|Method|Wrapper)|_class_?private_?(field|method|getter|setter)/i;

/** How a minified method reaches a field. Each captures the variable that stands for the field. */
const MINIFIED_USES = [
  // a(this,field)
  /(?<![.\w$])[\w$]{0,2}\(this,([\w$]{1,3})[,)]/g,
  // a(field,this)
  /(?<![.\w$])[\w$]{0,2}\(([\w$]{1,3}),this[,)]/g,
  // The same two, where the helper has been inlined: a=this,b=field
  /[\w$]=this,\(?[\w$]=([\w$]{1,3})[,)]/g,
  // (a=field).get(
  /\([\w$]=([\w$]{1,3})\)\.[gs]et\(/g,
];

/** The source of a function. `String` would call a static `toString`. */
function sourceTextOf(value: unknown): string {
  return isFunction(value) ? Function.prototype.toString.call(value) : "";
}

/** The source of the constructor of `prototype`, and of each method and accessor that it does not inherit. */
export function sourceTextsOf(prototype: object): { ofClass: string; ofMethods: string[] } {
  const members = descriptorsOf(prototype).filter(([name]) => name !== "constructor");
  return {
    ofClass: sourceTextOf(Object.getOwnPropertyDescriptor(prototype, "constructor")?.value),
    ofMethods: members.flatMap(([, { value, get, set }]) => [value, get, set].filter(isFunction).map(sourceTextOf)),
  };
}

/** Whether the class of `prototype` itself was written with `#private` members. */
export function hasPrivateFields(prototype: object): boolean {
  const { ofClass, ofMethods } = sourceTextsOf(prototype);
  if ([ofClass, ...ofMethods].some((text) => UNMINIFIED.test(text))) return true;
  const constructor = ofMethods.reduce((rest, method) => rest.replace(method, ""), ofClass);
  return ofMethods.some((method) => usesMinifiedField(method, constructor));
}

/** A field is an outer variable that the constructor sets up in one way, and that a method uses in another. */
function usesMinifiedField(method: string, constructor: string): boolean {
  const uses = MINIFIED_USES.flatMap((pattern) => [...method.matchAll(pattern)]);
  return uses.some(([use, variable]) => {
    const name = variable!.replaceAll("$", "\\$");
    const setUp = new RegExp(`(,|[(,][\\w$]=)${name}[,)]|(?<![.\\w$])${name}\\.(set|add)\\(this`);
    return isOuter(name, method) && isOuter(name, constructor) && setUp.test(constructor.replaceAll(use, ""));
  });
}

/** Whether the minified function `text` takes the variable `name` from outside. */
function isOuter(name: string, text: string): boolean {
  const word = `(?<![\\w$]|[^.]\\.)${name}(?![\\w$])`;
  const parameter = `${word}[^()]*\\)(\\{|=>)`;
  const declared = `(var|let|const|function|class) ${word}|${word}=(?!=)`;
  return !/^\d/.test(name) && !new RegExp(`${parameter}|${declared}`).test(text);
}
