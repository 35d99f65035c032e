import { withClassOptions } from "../objectwrapper/class-options.js";
import { dispose } from "../objectwrapper/lifecycle.js";
import { type AnyOptions, type AnyPropertyOptions, expandBareTypes } from "../objectwrapper/options.js";
import { wrap } from "../objectwrapper/wrap.js";
import { WritebackError } from "../reference/diagnostics/errors.js";
import { accessTo, pairIn } from "./access.js";
import { assertCreated } from "./create.js";
import type { Step } from "./step.js";
import type { Subject } from "./subject.js";

/** An edit or one of the user's actions, with the JavaScript that does the same. */
export interface Move {
  /** For an edit: the same on plain data, in an object that has the value under the subject's name. */
  readonly step?: Step;
  run(target: object): unknown;
  source(target: string): string;
}

/** How to make a host, and to get rid of it. */
export interface Rig {
  readonly create: () => object | PromiseLike<object>;
  readonly destroy?: ((host: object) => unknown) | undefined;
  readonly options?: AnyOptions | undefined;
}

/** The library could not make an edit. */
export class Breakdown extends Error {}

const isLive = ({ semantics = "reference" }: AnyPropertyOptions): boolean => semantics === "reference";

/** The host is the same under all semantics, and only "reference" makes every edit reach it. */
function liveOptions(options: AnyOptions): AnyOptions {
  const declared = Object.entries(options.properties ?? {});
  const properties = declared.map(([name, property]) => [name, { ...property, semantics: "reference" }]);
  return { ...options, semantics: "reference", properties: Object.fromEntries(properties) };
}

function wrapSource(options: AnyOptions, hasOptions: boolean): string[] {
  const others = Object.entries(options.properties ?? {}).filter(([, property]) => !isLive(property));
  if (isLive(options) && others.length === 0) return [`const w = wrap(host${hasOptions ? ", options" : ""});`];
  return [
    'const live = (given) => ({ ...given, semantics: "reference" });',
    "const properties = Object.entries(options.properties ?? {}).map(([name, given]) => [name, live(given)]);",
    "const w = wrap(host, { ...live(options), properties: Object.fromEntries(properties) });",
  ];
}

/** One new host, and the lines of JavaScript that would bring another to the same state. */
export class Trial {
  readonly wrapper: object;
  /** Those that were given, on top of those of the host's class. */
  readonly options: AnyOptions;
  readonly lines: string[];
  /** Pictures of what the setter of the watched property was last given, and of what the host held after it. */
  sent: { given: unknown; held: unknown } | undefined = undefined;
  /** How many calls of that setter threw. */
  refusals = 0;

  private constructor(
    readonly host: object,
    readonly givenOptions: AnyOptions | undefined,
    watched: Subject | undefined,
    awaited: boolean,
  ) {
    this.options = withClassOptions(host, expandBareTypes(givenOptions ?? {}));
    this.lines = [
      `const host = ${awaited ? "await " : ""}create();`,
      ...wrapSource(this.options, givenOptions !== undefined),
    ];
    const live = liveOptions(this.options);
    this.wrapper = wrap(host, (watched?.writable ? this.withSpy(live, watched) : live) as object);
  }

  /** `options`, with a setter for `watched` that notes its calls. */
  private withSpy(options: AnyOptions, watched: Subject): AnyOptions {
    const { name, keys } = watched.member;
    if (keys === undefined) {
      const set = (_: object, value: unknown): void => this.callWatched(watched, value);
      return { ...options, properties: { ...options.properties, [name]: { ...options.properties![name], set } } };
    }
    const set = (...args: unknown[]): unknown => {
      const called = args.slice(1, -1);
      const isWatched = called.every((key, index) => Object.is(key, keys[index]));
      if (isWatched) return this.callWatched(watched, args.at(-1));
      return accessTo({ name, keys: called }, options).write(this.host, args.at(-1));
    };
    return { ...options, pairs: { ...options.pairs, [name]: { ...pairIn(options, name), set } } };
  }

  private callWatched({ pictureOf, write, look }: Subject, value: unknown): void {
    const given = pictureOf(value);
    try {
      write(this.host, value);
    } catch (error) {
      this.refusals++;
      throw error;
    }
    this.sent = { given, held: look(this.host) };
  }

  /** Runs `use` on a new host, and clears up after it. */
  static async run<T>(rig: Rig, watched: Subject | undefined, use: (trial: Trial) => T | Promise<T>): Promise<T> {
    const created = rig.create();
    const host = await created;
    assertCreated(host, "checkHost()");
    let trial: Trial | undefined;
    try {
      trial = new Trial(host, rig.options, watched, created !== host);
      return await use(trial);
    } finally {
      if (trial !== undefined) dispose(trial.wrapper);
      await rig.destroy?.(host);
    }
  }

  /** Makes a move through the wrapper, and returns whether it was accepted. A host may refuse by throwing. */
  make(move: Move): boolean {
    const line = `${move.source("w")};`;
    this.sent = undefined;
    try {
      move.run(this.wrapper);
    } catch (error) {
      if (error instanceof WritebackError && error.code !== "READ_ONLY") {
        this.lines.push(line);
        throw new Breakdown(error.message);
      }
      this.lines.push(`try { ${line} } catch {}`);
      return false;
    }
    this.lines.push(line);
    return true;
  }
}
