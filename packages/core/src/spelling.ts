/** Edits (insert, delete, replace, swap neighbours) that turn one name into the other, ignoring case, - and _. */
export function editDistance(first: string, second: string): number {
  const [a, b] = [first, second].map((name) => name.slice(0, 64).toLowerCase().replace(/[-_ ]/g, ''));
  const cost: number[][] = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) cost[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = cost[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      cost[i][j] = Math.min(
        replace,
        cost[i - 1][j] + 1,
        cost[i][j - 1] + 1,
        swapped ? cost[i - 2][j - 2] + 1 : replace,
      );
    }
  }
  return cost[a.length][b.length];
}

/** The candidate most like `name`. An abbreviation counts as one edit. */
export function nearestName(name: string, candidates: readonly string[]): string {
  const abbreviates = (candidate: string): boolean =>
    name.length >= 3 && candidate.toLowerCase().startsWith(name.toLowerCase().replace(/[-_]/g, ''));
  const distances = candidates.map((candidate) =>
    Math.min(editDistance(name, candidate), abbreviates(candidate) ? 1 : Infinity),
  );
  return candidates[distances.indexOf(Math.min(...distances))];
}
