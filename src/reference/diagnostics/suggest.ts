/** The known name nearest to a wrong one, if any is near enough to be a slip of the hand. */
export function nearestName(wrong: unknown, names: Iterable<unknown>): string | undefined {
  const typed = String(wrong).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    if (typeof name !== "string") continue;
    const known = name.toLowerCase();
    const distance = editDistance(typed, known);
    const isSlip = distance <= Math.ceil(Math.max(typed.length, known.length) / 3);
    const isPart = Math.min(typed.length, known.length) >= 3 && (known.includes(typed) || typed.includes(known));
    if ((isSlip || isPart) && distance < least) {
      nearest = name;
      least = distance;
    }
  }
  return nearest;
}

/** A sentence that offers the nearest name, or nothing if none is near. */
export function suggest(wrong: unknown, names: Iterable<unknown>): string {
  const nearest = nearestName(wrong, names);
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}

/** How many letters have to be added, removed, replaced or swapped with a neighbour to turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  // `rows[i][j]` is the distance between the first `i` letters of `a` and the first `j` of `b`.
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replacing = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapping = isSwapped ? rows[i - 2]![j - 2]! + 1 : Infinity;
      row.push(Math.min(row[j - 1]! + 1, above[j]! + 1, replacing, swapping));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}
