import { diagonalOf, normInf, scale, type SparseMatrix } from '@orthant/linalg';
import {
  axpy,
  balanceLargest,
  concatenate,
  forEachEntry,
  nearestPowerOfTwo,
  scaled,
  times,
  withValues,
} from '@orthant/linalg/internal';
import type { Data } from './problem';

/** Powers of two, so that scaling is exact: x = col x̃, the rows are multiplied by `row`, and the objective is cost × õ. */
export interface Units {
  readonly col: Float64Array;
  readonly row: Float64Array;
  readonly cost: number;
}

/** Balancing by means converges slowly along chains of rows, and need not be exact. */
const MEAN_PASSES = 40;
/** The passes end once no column changes by this factor. */
const SETTLED = 1.3;
/** What an entry of the objective counts for beside one of a constraint. */
const OBJECTIVE_WEIGHT = 0.25;
/** The means have done most of the work, so Ruiz's passes only trim it. */
const MAX_PASSES = 4;
/** A right-hand side above this stands for infinity, and says nothing of the size of x. */
const HUGE = 1e15;
/** A cone with more room than this at x̃ = 0 is scaled down, so that a loose bound cannot swamp the other rows. */
const LOOSE = 1e3;
/** A right-hand side this small, both as given and beside the largest, is a rounding error in place of a zero. */
const NOISE = 1e-10;
/** Right-hand sides beyond a jump by this factor are generous bounds. */
const WIDE_GAP = 1e5;

export function magnitudes(A: SparseMatrix): SparseMatrix {
  const value = A.value.slice();
  for (let p = 0; p < value.length; p++) value[p] = Math.abs(value[p]);
  return withValues(A, value);
}

/** maxⱼ |aᵢⱼ| weightsⱼ for each row i. */
export function rowMaxima({ rows, rowStart, col, value }: SparseMatrix, weights?: Float64Array): Float64Array {
  const largest = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      largest[i] = Math.max(largest[i], Math.abs(value[p]) * (weights ? weights[col[p]] : 1));
    }
  }
  return largest;
}

/** The median of the positive values, leaving out those above a wide gap, as generous bounds are. */
function median(values: Float64Array): number {
  const sorted = values.filter((value) => value > 0).sort();
  const gap = sorted.findIndex((value, k) => value > WIDE_GAP * sorted[k - 1]);
  return sorted[((gap < 0 ? sorted.length : gap) - 1) >> 1] ?? 0;
}

function meanOfNonzeros(values: Float64Array): number {
  let total = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    total += Math.abs(values[i]);
    if (values[i] !== 0) count++;
  }
  return total / (count || 1);
}

/**
 * Brings the mean magnitude in each row and column near 1, with c and √diag(P) as two more rows, which tie together the
 * parts of M that share no variable. Unlike a geometric mean, this one is not misled by rounding errors in place of zeros.
 */
function balanceMeans({ P, c, M, cones }: Data, row: Float64Array, col: Float64Array): void {
  const size = magnitudes(M);
  const pattern = withValues(M, size.value.map(Math.sign));
  const inRow = cones.spreadSum(pattern.apply(col));
  // The row of a bound fits any scale of its column, and would only hold that column back.
  const counted = inRow.map((count) => Number(count > 1));
  const extraRows = [c.map(Math.abs), diagonalOf(P).map((entry) => Math.sqrt(Math.abs(entry)))];
  const inColumn = pattern.applyTransposed(counted);
  for (const extra of extraRows) axpy(OBJECTIVE_WEIGHT, extra.map(Math.sign), inColumn);
  for (let pass = 0, change = Infinity; ; pass++) {
    const sums = cones.spreadSum(size.apply(col));
    for (let i = 0; i < row.length; i++) if (sums[i] > 0) row[i] = inRow[i] / sums[i];
    if (pass === MEAN_PASSES || change < SETTLED) return;
    const totals = size.applyTransposed(times(row, counted));
    for (const extra of extraRows) axpy(OBJECTIVE_WEIGHT / (meanOfNonzeros(times(extra, col)) || 1), extra, totals);
    change = 1;
    for (let j = 0; j < col.length; j++) {
      const next = totals[j] > 0 ? inColumn[j] / totals[j] : col[j];
      change = Math.max(change, next / col[j], col[j] / next);
      col[j] = next;
    }
  }
}

/** Ruiz's passes on [P Mᵀ; M 0], which bring the largest entry of each row near 1. */
function balanceMaxima({ P, M, cones }: Data, row: Float64Array, col: Float64Array, cost: number): void {
  const factors = concatenate(col, row);
  const largestEntries = (): Float64Array => {
    const ofColumns = factors.subarray(0, col.length);
    const ofRows = factors.subarray(col.length);
    const inColumn = scaled(1 / cost, rowMaxima(P, ofColumns));
    forEachEntry(M, (i, j, value) => (inColumn[j] = Math.max(inColumn[j], Math.abs(value) * ofRows[i])));
    return concatenate(times(inColumn, ofColumns), cones.spreadLargest(times(rowMaxima(M, ofColumns), ofRows)));
  };
  balanceLargest(factors, largestEntries, MAX_PASSES);
  col.set(factors.subarray(0, col.length));
  row.set(factors.subarray(col.length));
}

/** A guess at the size of x / col: what the constraints force, or else what they and the curvature allow. */
function typicalSize({ P, c, M, d, cones }: Data, row: Float64Array, col: Float64Array): number {
  const inRow = cones.spreadLargest(rowMaxima(M));
  const sides = d.map((value, i) => (inRow[i] > 0 && value < HUGE ? value * row[i] : 0));
  const noise = NOISE * normInf(sides);
  for (let i = 0; i < d.length; i++) if (Math.abs(d[i]) < NOISE && Math.abs(sides[i]) < noise) sides[i] = 0;
  const forced = meanOfNonzeros(cones.project(scaled(-1, sides)));
  const allowed = median(sides);
  const curvature = meanOfNonzeros(times(diagonalOf(P), times(col, col)));
  const unconstrained = curvature > 0 ? meanOfNonzeros(times(c, col)) / curvature : 0;
  const wanted = Math.min(allowed || unconstrained, unconstrained || allowed);
  return (forced > 0 ? Math.max(forced, Math.min(wanted, LOOSE * forced)) : wanted) || 1;
}

/** Units in which the matrices, the right-hand sides and the cost are all of order 1. A rough x sets their size. */
export function chooseUnits(data: Data, x?: Float64Array): Units {
  const { P, c, M, d, cones } = data;
  const row = new Float64Array(d.length).fill(1);
  const col = new Float64Array(c.length).fill(1);
  const typicalCost = (): number =>
    Math.max(meanOfNonzeros(times(c, col)), meanOfNonzeros(times(rowMaxima(P, col), col))) || 1;
  balanceMeans(data, row, col);
  const size = (x && meanOfNonzeros(x.map((value, j) => value / col[j]))) || typicalSize(data, row, col);
  scaled(size, col, col);
  scaled(1 / size, row, row);
  balanceMaxima(data, row, col, typicalCost());

  const [inRow, sides] = [rowMaxima(M), d.map(Math.abs)].map((values) => cones.spreadLargest(values));
  for (let i = 0; i < row.length; i++) if (inRow[i] === 0 && sides[i] > 0) row[i] = 1 / sides[i];
  for (let k = 0; k < cones.count; k++) {
    const room = cones.margin(d, k);
    if (room * row[cones.start[k]] > LOOSE) row.fill(LOOSE / room, cones.start[k], cones.start[k + 1]);
  }
  if (!(normInf(row) + normInf(col) + typicalCost() < Infinity)) return { row: row.fill(1), col: col.fill(1), cost: 1 };
  return { row: row.map(nearestPowerOfTwo), col: col.map(nearestPowerOfTwo), cost: nearestPowerOfTwo(typicalCost()) };
}

/** The data in the given units. */
export function inUnits({ P, c, M, d, cones }: Data, { row, col, cost }: Units): Data {
  const weights = scaled(1 / cost, col);
  return { P: scale(P, weights, col), c: times(c, weights), M: scale(M, row, col), d: times(d, row), cones };
}
