// The build gives internal properties short names, because no minifier in a user's build may. short-names.json has them.
// A name belongs there only if the folders below never use it for anything public, built in, or from another package.
// The tests run on the built package, and so find a name that breaks that rule.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSync } from "oxc-parser";

export const repository = join(import.meta.dirname, "..");

export const tableFile = join(import.meta.dirname, "short-names.json");

export const shortNames = JSON.parse(readFileSync(tableFile, "utf8"));

export const sourceFiles = readdirSync(join(repository, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => join("src", file));

/** The other entries have public names of their own, and reach into these folders through functions only. */
export const isShortened = (file) => /^src.(reference|valuetype|sequence|objectwrapper|binding)\b/.test(file);

function* nodesIn(node) {
  if (typeof node !== "object" || node === null) return;
  yield node;
  for (const child of Object.values(node)) yield* nodesIn(child);
}

const namesOf = (members) =>
  members.flatMap(({ key, value }) => [key?.name, ...(value?.params ?? []).map(({ parameter }) => parameter?.name)]);

/** The names of the types that a clause mentions, as `A` and `B` in `extends A, Pick<B, "c">`. */
const mentioned = (clause) => [...nodesIn(clause)].map(({ name }) => name);

/**
 * The sets of names that one object may have, or be asked for: the members of each literal, and those of each tree of
 * classes or interfaces together with what it implements. Two names in one set must not share a short name.
 */
export function findClashSets() {
  const sets = [];
  const types = new Map();
  for (const file of sourceFiles.filter(isShortened)) {
    for (const node of nodesIn(parseSync(file, readFileSync(join(repository, file), "utf8")).program)) {
      if (node.type === "ObjectExpression" || node.type === "TSTypeLiteral") {
        sets.push(namesOf(node.properties ?? node.members));
      } else if (node.type === "ClassDeclaration" || node.type === "TSInterfaceDeclaration") {
        // Types of one name in two files count as one, which errs on the safe side.
        const { own = [], bases = [], implemented = [] } = types.get(node.id.name) ?? {};
        types.set(node.id.name, {
          own: [...own, ...namesOf(node.body.body)],
          bases: [...bases, ...mentioned(node.superClass ?? node.extends)],
          implemented: [...implemented, ...mentioned(node.implements)],
        });
      }
    }
  }
  const membersOf = (name) => {
    const { own = [], bases = [], implemented = [] } = types.get(name) ?? {};
    return [...own, ...[...bases, ...implemented].flatMap(membersOf)];
  };
  const descends = (name, base) => name === base || types.get(name)?.bases.some((parent) => descends(parent, base));
  for (const base of types.keys())
    sets.push([...types.keys()].filter((name) => descends(name, base)).flatMap(membersOf));
  return sets.map((set) => [...new Set(set)].filter((name) => name !== undefined));
}

/** The names in one of `sets` that would be the same property once `table` is applied, if there are any. */
export function findClash(table, sets) {
  for (const set of sets) {
    const owners = new Map();
    for (const name of set) {
      const short = Object.hasOwn(table, name) ? table[name] : name;
      if (owners.has(short)) return [owners.get(short), name];
      owners.set(short, name);
    }
  }
}
