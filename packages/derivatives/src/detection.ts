import { seededRandom, type Bounds, type Evaluator } from '@orthant/core/internal';
import { transpose, type SparseMatrix } from '@orthant/linalg';
import { allFinite, SparseBuilder } from '@orthant/linalg/internal';
import { greedyColours, groupsOf, longestRow } from './colouring';

/** Each round splits every block of columns into this many. */
const PARTS = 4;
/** A pattern with more entries than this, beyond a few for each row, is treated as dense. */
const MAX_ENTRIES = 2 ** 24;
/** A row that reads every one of this many blocks is taken as full. */
const FULL_ROW = 64;
/** Relative sizes of the probes: large, to show a weak dependence; then small, to stay in a narrow domain. */
const PROBE_SIZES: readonly number[] = [1e-3, 1e-7];

/** A point near x, in the bounds, with every free entry moved by an irregular amount, mostly away from zero. */
export function displaced(
  x: Float64Array,
  size: number,
  bounds: Bounds | undefined,
  random: () => number,
  units?: Float64Array,
): Float64Array {
  const moved = new Float64Array(x.length);
  for (let j = 0; j < x.length; j++) {
    const step = size * (1 + random()) * (units?.[j] ?? Math.max(Math.abs(x[j]), 1));
    const above = Math.min(step, bounds ? (bounds.upper[j] - x[j]) / 2 : Infinity);
    const below = Math.min(step, bounds ? (x[j] - bounds.lower[j]) / 2 : Infinity);
    moved[j] = x[j] + (above > below || (above === below && x[j] >= 0) ? above : -below);
  }
  return moved;
}

/**
 * Finds which values read which unknowns, near x. Blocks of columns are split round by round, and blocks that share no
 * row are probed together, so a band takes O(log n) evaluations. With `thrifty` set, it gives up on a pattern too full
 * to pay.
 */
export function findPattern(
  f: Evaluator,
  x: Float64Array,
  rows: number,
  bounds: Bounds | undefined,
  thrifty: boolean,
): SparseMatrix | undefined {
  const n = x.length;
  const random = seededRandom(20_011);
  for (const size of PROBE_SIZES) {
    // At x itself, a zero could hide the other factor of a product.
    const base = displaced(x, size, bounds, random);
    const moved = displaced(base, size, bounds, random);
    const image = f(base);
    const point = base.slice();
    const probed = f(moved);
    if (!allFinite(image) || !allFinite(probed)) continue;

    let width = 1;
    while (width < n) width *= PARTS;
    const whole = new SparseBuilder(rows, 1, rows);
    for (let i = 0; i < rows; i++) whole.add(i, 0, 1);
    let pattern = whole.build();
    while (width > 1) {
      const isFull = pattern.cols >= FULL_ROW && longestRow(pattern) >= Math.min(pattern.cols, 4 * FULL_ROW);
      const isCrowded = pattern.cols >= 16 && pattern.col.length > 0.9 * rows * pattern.cols;
      if (thrifty && (isFull || isCrowded || pattern.col.length * PARTS > MAX_ENTRIES + 16 * rows)) return undefined;
      const blocks = transpose(pattern);
      const groups = groupsOf(greedyColours(pattern, blocks));
      if (thrifty && groups.length * PARTS > n / 2) return undefined;
      width /= PARTS;
      const finer = new SparseBuilder(rows, Math.ceil(n / width), pattern.col.length);
      for (let probe = 0; probe < groups.length * PARTS; probe++) {
        const parts = groups[Math.floor(probe / PARTS)].map((block) => block * PARTS + (probe % PARTS));
        if (parts[0] >= finer.cols) continue;
        point.set(base);
        for (const part of parts)
          for (let j = part * width; j < Math.min(n, (part + 1) * width); j++) point[j] = moved[j];
        f(point, probed);
        for (const part of parts) {
          const block = Math.floor(part / PARTS);
          for (let p = blocks.rowStart[block]; p < blocks.rowStart[block + 1] && part < finer.cols; p++) {
            if (probed[blocks.col[p]] !== image[blocks.col[p]]) finer.add(blocks.col[p], part, 1);
          }
        }
      }
      pattern = finer.build();
    }
    return pattern;
  }
  return undefined;
}
