// What the playground needs to know about a typed line. It has no parser, so it asks the browser's what compiles.

export function compiles(source) {
  try {
    return Boolean(new Function(source));
  } catch {
    return false;
  }
}

/** Splits a line at the semicolons that end its outermost statements. */
export function statementsOf(line) {
  for (const { index } of line.matchAll(/;/g)) {
    const [first, rest] = [line.slice(0, index + 1), line.slice(index + 1)];
    const inComment = compiles(`${first})`);
    if (!inComment && compiles(first) && compiles(rest)) return [first.slice(0, -1), ...statementsOf(rest)];
  }
  return line.trim() === "" ? [] : [line];
}

/** The names that a statement declares, which are those that cannot be declared beside it. */
export function declaredBy(source) {
  const words = new Set(source.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu));
  return [...words].filter((word) => compiles(`let ${word}`) && !compiles(`let ${word}; ${source}`));
}

const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`/;
const STEP = /\.[\w$]+|\[[\w$]+]/g;
const STRING_OR_PATH = new RegExp(`${STRING.source}|(?<![\\w$.])([\\w$]+)((?:${STEP.source})+)`, "g");

/** Turns `a.b.c = 1` into `spy(spy(a).b).c = 1`, if `a` is one of `roots`, so that `spy` sees the temporaries. */
export function withSpy(source, roots, spy) {
  return source.replace(STRING_OR_PATH, (match, root, steps) =>
    roots.includes(root) ? steps.match(STEP).reduce((path, step) => `${spy}(${path})${step}`, root) : match,
  );
}
