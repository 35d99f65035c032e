import { settingsOf } from "../objectwrapper/pairs/pair-options.js";
import { fail } from "../reference/diagnostics/errors.js";
import { suggest } from "../reference/diagnostics/suggest.js";
import type { Anything } from "../reference/support/guards.js";
import { className } from "../valuetype/reflection.js";
import type { WrapOptions } from "./access.js";
import { checkClass, hasClones } from "./check-class.js";
import { checkNotify } from "./check-notify.js";
import { checkOwnValue, checkSetter } from "./check-setter.js";
import { classifyMember } from "./classify.js";
import { fastCheck } from "./fast-check.js";
import type { Fault, Finding } from "./finding.js";
import { notesOnFractions } from "./fractions.js";
import { Search } from "./search.js";
import { assertSettings, OWNER, type Settings } from "./settings.js";
import { type Subject, subjectsOf } from "./subject.js";
import { Trial } from "./trial.js";

type Wrapped<Host, Names extends string> = Host & Record<Exclude<Names, keyof Host>, Anything>;

/** The value of a property, or of a pair. */
type ValueAt<Member> = [Member] extends [(...keys: never) => infer Result]
  ? unknown extends Member
    ? Member
    : NonNullable<Result>
  : Member;

/**
 * The options of `checkHost`.
 *
 * @example
 * await checkHost({ create: () => new Slider(), adjusts: { value: (value) => Math.min(value, 100) } });
 */
export interface CheckHostOptions<Host, Names extends string = never, Getters extends keyof Host = never> {
  /** Makes a new host, in the same state each time. It will be given random values. */
  readonly create: () => Host | PromiseLike<Host>;
  /** Clears up after each host. */
  readonly destroy?: (host: Host) => unknown;
  /** As for `wrap`. */
  readonly options?: WrapOptions<NoInfer<Host>, Names, Getters>;
  /**
   * The properties and pairs to check. By default, those that are declared, or else every accessor.
   * A place of a pair with keys is a list, such as `["get", "tags"]`.
   */
  readonly properties?: readonly NoInfer<
    (keyof Host & string) | Names | readonly [keyof Host & string, ...unknown[]]
  >[];
  /** For a property that clamps or rounds: what it makes of a value, or `true` for anything. */
  readonly adjusts?: NoInfer<{
    readonly [Name in keyof Wrapped<Host, Names>]?: true | ((value: ValueAt<Wrapped<Host, Names>[Name]>) => unknown);
  }>;
  /** Further things to do among the random edits, such as calling methods of the host or of its values. */
  readonly actions?: Readonly<Record<string, (wrapper: NoInfer<Wrapped<Host, Names>>) => unknown>>;
  /** Programs for each check of each property. 100 by default. */
  readonly runs?: number;
  /** Random by default. */
  readonly seed?: number;
  /** How many milliseconds a NOTIFY may take to count as late, not missed. 50 by default. */
  readonly wait?: number;
}

/**
 * What `checkHost` did, when it found nothing.
 *
 * @example
 * const { checked, skipped } = await checkHost({ create });
 */
export interface HostReport {
  readonly seed: number;
  readonly checked: readonly string[];
  /** The properties that no edit or action ever changed. */
  readonly skipped: readonly string[];
  /** There if something is no fault, but may need a declaration: a shared instance, or dropped fractions. */
  readonly notes?: readonly string[];
}

/** What a look at one host showed. */
interface Overview {
  readonly label: string;
  readonly subjects: readonly Subject[];
  /** Those whose values have instances of declared classes. */
  readonly cloned: readonly Subject[];
  readonly notes: readonly string[];
}

function overviewOf(settings: Settings, trial: Trial): Overview {
  const { host, options } = trial;
  const subjects = subjectsOf(trial, settings.properties);
  const names = subjects.map(({ member }) => member.name);
  const stray = Object.keys(settings.adjusts ?? {}).find((name) => !names.includes(name));
  if (stray !== undefined) {
    fail(
      "UNKNOWN_PROPERTY",
      [OWNER],
      `has "${stray}" in adjusts, but checks no such property.${suggest(stray, names)}`,
    );
  }
  const cloned = subjects.filter((subject) => hasClones(subject, host));
  // What is declared already, or has no setter to reach, needs no advice.
  const notes = subjects
    .filter((subject) => subject.writable && !subject.isTyped && !cloned.includes(subject))
    .flatMap(({ name, member }) => {
      const { instance, advice } = classifyMember(host, member, options);
      if (instance !== undefined) return [`${name} gives a ${instance}, which random edits leave alone. ${advice}`];
      return advice === undefined ? [] : [`${name}: ${advice}`];
    });
  const unnamed =
    settings.properties === undefined ? settingsOf(options.pairs ?? {}).filter(([, { keys }]) => keys) : [];
  for (const [name] of unnamed) notes.push(`${name} has keys. To check a place, put ["${name}", key] in "properties".`);
  return { label: className(host), subjects, cloned, notes };
}

/** Runs each check that applies to one property. */
async function examine(
  settings: Settings,
  seed: number,
  subject: Subject,
  { subjects, cloned }: Overview,
): Promise<{ faults: Fault[]; wasChanged: boolean }> {
  const { runs = 100, wait = 50, adjusts } = settings;
  const alone = new Search(settings, subject, [subject]);
  // A property may also change when another one is set.
  const together = new Search(settings, subject, subjects);
  const faults: (Fault | undefined)[] = [];
  if (cloned.includes(subject)) faults.push(await alone.find(checkClass(subject), runs, seed));
  if (subject.writable) faults.push(await alone.find(checkSetter(subject, adjusts?.[subject.member.name]), runs, seed));
  const onlyRefused = alone.refusals > 0 && !alone.wasChanged;
  if (onlyRefused) faults.push(await Trial.run(settings, undefined, (trial) => checkOwnValue(subject, trial)));
  if (subject.notification !== undefined) {
    faults.push(await together.find(checkNotify(subject, 0), runs, seed, checkNotify(subject, wait)));
  }
  return { faults: faults.filter((fault) => fault !== undefined), wasChanged: alone.wasChanged || together.wasChanged };
}

/** Every check meets an edit that throws, and one report of it is enough. */
function isRepeat(fault: Fault, findings: readonly Finding[]): boolean {
  return findings.some(({ kind, message }) => kind === "edit-throws" && message === fault.message);
}

function describe(label: string, findings: readonly Finding[], notes: readonly string[], seed: number): string {
  const count = findings.length === 1 ? "a fault" : `${findings.length} faults`;
  const sections = findings.map(({ property, kind, message, lines }) =>
    [`${label}.${property} (${kind}): ${message}`, ...lines.map((line) => `    ${line}`)].join("\n"),
  );
  return [`checkHost found ${count} in ${label}, with { seed: ${seed} }.`, ...sections, ...notes].join("\n\n");
}

/**
 * Runs random edits against a host of yours, and checks its setters, its NOTIFY, and the `clone` and `equals` of its
 * values. If it finds faults, it rejects with an error that has `findings` and `seed`, and whose message has the lines
 * that show each.
 *
 * @example
 * test("Label is a sound host", () => checkHost({ create: () => new Label() }));
 */
export function checkHost<Host extends object, Names extends string = never, Getters extends keyof Host = never>(
  options: CheckHostOptions<Host, Names, Getters>,
): Promise<HostReport>;
export async function checkHost(given: object): Promise<HostReport> {
  const settings = given as Settings;
  assertSettings(settings);
  fastCheck();
  const { seed = Math.floor(Math.random() * 2 ** 31) } = settings;
  const overview = await Trial.run(settings, undefined, (trial) => overviewOf(settings, trial));
  const { label, subjects } = overview;
  const findings: Finding[] = [];
  const notes = [...overview.notes];
  const checked: string[] = [];
  const skipped: string[] = [];
  for (const subject of subjects) {
    const { name } = subject;
    const { faults, wasChanged } = await examine(settings, seed, subject, overview);
    for (const fault of faults) {
      if (!isRepeat(fault, findings)) findings.push({ property: name, ...fault });
    }
    (wasChanged ? checked : skipped).push(name);
    const isUndeclared = !subject.isTyped && settings.adjusts?.[subject.member.name] === undefined;
    if (subject.writable && isUndeclared && faults.length === 0) {
      notes.push(...(await notesOnFractions(settings, subject)));
    }
  }
  if (findings.length > 0) throw Object.assign(new Error(describe(label, findings, notes, seed)), { findings, seed });
  if (checked.length === 0) {
    const problem = `could change no property of ${label}, so it checked nothing. Name some in "properties", declare their types, or add "actions".`;
    fail("TYPE_MISMATCH", [OWNER], [problem, ...notes].join("\n"));
  }
  return notes.length === 0 ? { seed, checked, skipped } : { seed, checked, skipped, notes };
}
