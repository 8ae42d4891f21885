/** An SVG polygon in a box of 100 by 70. */
export interface Facet {
  readonly points: string;
  readonly colour: string;
}

const MOST_LINES = 60;
/** A gap or a range below this fraction of the heights is the solver's error, not a feature. */
const NEGLIGIBLE = 1e-6;

function spread(count: number): number[] {
  const lines = Math.min(count, MOST_LINES);
  return Array.from({ length: lines }, (_, k) => Math.round((k * (count - 1)) / Math.max(lines - 1, 1)));
}

/** Heights on a grid in oblique projection, from back to front. Facets are marked where `gaps` vanishes. */
export function facetsOf(heights: Float64Array, rows: number, cols: number, gaps?: Float64Array): Facet[] {
  const low = heights.reduce((least, value) => Math.min(least, value));
  const high = heights.reduce((most, value) => Math.max(most, value));
  const noise = NEGLIGIBLE * Math.max(-low, high);
  const level = (i: number, j: number): number =>
    high - low > noise ? (heights[i * cols + j] - low) / (high - low) : 0.5;
  const project = ([i, j]: number[]): string => {
    const u = j / (cols - 1);
    const v = i / (rows - 1);
    return `${(32 + 66 * u - 30 * v).toFixed(2)},${(27 + 12 * u + 29 * v - 25 * level(i, j)).toFixed(2)}`;
  };
  const down = spread(rows);
  const across = spread(cols);
  return down.slice(1).flatMap((i, r) =>
    across.slice(1).map((j, c) => {
      const corners = [
        [down[r], across[c]],
        [down[r], j],
        [i, j],
        [i, across[c]],
      ];
      const touches = gaps && corners.filter(([p, q]) => gaps[p * cols + q] <= noise).length >= 2;
      const mean = corners.reduce((sum, [p, q]) => sum + level(p, q) / 4, 0);
      return {
        points: corners.map(project).join(' '),
        colour: `hsl(${touches ? '27 88%' : '222 62%'} ${Math.round(38 + 34 * mean)}%)`,
      };
    }),
  );
}
