import { diagonalOf, normInf, type SparseMatrix } from '@orthant/linalg';
import {
  balanceLargest,
  balanceMeans,
  concatenate,
  magnitudes,
  nearestPowerOfTwo,
  scaled,
  SparseBuilder,
  times,
  withValues,
  type Scaling,
} from '@orthant/linalg/internal';
import type { Data } from './problem';

/** Powers of two, so that scaling is exact: x = col x̃, the rows are multiplied by `row`, and the objective is cost × õ. */
export interface Units {
  readonly col: Float64Array;
  readonly row: Float64Array;
  readonly cost: number;
}

/**
 * Many passes undo any choice of units, but they also lift couplings that are truly weak to the size of the rest, and so
 * can shrink the curvature of whole parts to nothing. These few cannot.
 */
const FEW_PASSES = 2;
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

/** maxⱼ |aᵢⱼ| weightsⱼ for each row i. */
export function rowMaxima({ rows, rowStart, col, value }: SparseMatrix, weights?: Float64Array): Float64Array {
  const largest = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const size = Math.abs(value[p]) * (weights ? weights[col[p]] : 1);
      if (size > largest[i]) largest[i] = size;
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

/** Balances the means of M, with c and √diag(P) as two more rows, which tie together the parts that share no variable. */
function balanceWithObjective({ P, c, M, cones }: Data, briefly: boolean): Scaling {
  const sizes = withValues(M, magnitudes(M.value));
  const inRow = new Float64Array(M.rows);
  for (let i = 0; i < M.rows; i++)
    for (let p = M.rowStart[i]; p < M.rowStart[i + 1]; p++) if (M.value[p] !== 0) inRow[i]++;
  cones.spreadSum(inRow);
  const heads = cones.heads();
  const diagonal = diagonalOf(P);
  const builder = new SparseBuilder(M.rows + 2, M.cols, M.value.length + 2 * M.cols);
  // The row of a bound fits any scale of its column, and would only hold that column back.
  for (let i = 0; i < M.rows; i++)
    for (let p = M.rowStart[i]; p < M.rowStart[i + 1] && inRow[i] > 1; p++)
      builder.add(heads[i], M.col[p], sizes.value[p]);
  for (let j = 0; j < M.cols; j++) if (c[j] !== 0) builder.add(M.rows, j, c[j]);
  for (let j = 0; j < M.cols; j++) if (diagonal[j] !== 0) builder.add(M.rows + 1, j, Math.sqrt(Math.abs(diagonal[j])));
  // Where every unknown has curvature, that gives it a unit of its own, and the passes have nothing left to undo.
  const natural = diagonal.map((curvature) => 1 / Math.sqrt(curvature));
  const start = natural.every(Number.isFinite) ? natural : undefined;
  const { col } = balanceMeans(builder.build(), {
    rowWeights: new Float64Array(M.rows + 2).fill(1).fill(OBJECTIVE_WEIGHT, M.rows),
    start,
    passes: start || briefly ? FEW_PASSES : undefined,
  });
  return { col, row: cones.spreadSum(sizes.apply(col)).map((total, i) => (total > 0 ? inRow[i] / total : 1)) };
}

/** Ruiz's passes on [P Mᵀ; M 0], which bring the largest entry of each row near 1. */
function balanceMaxima({ P, M, cones }: Data, row: Float64Array, col: Float64Array, cost: number): void {
  const factors = concatenate(col, row);
  const largest = new Float64Array(factors.length);
  const largestEntries = (): Float64Array => {
    const ofColumns = factors.subarray(0, col.length);
    const ofRows = factors.subarray(col.length);
    const inColumn = scaled(1 / cost, rowMaxima(P, ofColumns));
    const { rowStart, col: columns, value } = M;
    times(inColumn, ofColumns, largest.fill(0).subarray(0, col.length));
    for (let i = 0, at = col.length; i < row.length; i++, at++) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const size = Math.abs(value[p]) * ofRows[i] * ofColumns[columns[p]];
        if (size > largest[at]) largest[at] = size;
        if (size > largest[columns[p]]) largest[columns[p]] = size;
      }
    }
    cones.spreadLargest(largest.subarray(col.length));
    return largest;
  };
  balanceLargest(factors, largestEntries, MAX_PASSES);
  col.set(factors.subarray(0, col.length));
  row.set(factors.subarray(col.length));
}

/** A guess at the size of x / col: what the constraints force, or else what they and the curvature allow. */
function typicalSize({ P, c, M, d, cones }: Data, row: Float64Array, col: Float64Array): number {
  const inRow = cones.spreadLargest(rowMaxima(M));
  const sides = d.map((value, i) => (inRow[i] > 0 && value < HUGE ? value * row[i] : 0));

  const curvature = meanOfNonzeros(times(diagonalOf(P), times(col, col)));
  const unconstrained = curvature > 0 ? meanOfNonzeros(times(c, col)) / curvature : 0;
  const noise = NOISE * Math.max(normInf(sides), unconstrained);
  for (let i = 0; i < d.length; i++) if (Math.abs(d[i]) < NOISE && Math.abs(sides[i]) < noise) sides[i] = 0;
  const forced = meanOfNonzeros(cones.project(scaled(-1, sides)));
  const allowed = median(sides);
  const wanted = Math.min(allowed || unconstrained, unconstrained || allowed);
  return (forced > 0 ? Math.max(forced, Math.min(wanted, LOOSE * forced)) : wanted) || 1;
}

/** Units in which the matrices, the right-hand sides and the cost are all of order 1. A rough x sets their size. */
export function chooseUnits(data: Data, x?: Float64Array): Units {
  const { P, c, M, d, cones } = data;
  const { row, col } = balanceWithObjective(data, x !== undefined);
  const typicalCost = (): number =>
    Math.max(meanOfNonzeros(times(c, col)), meanOfNonzeros(times(rowMaxima(P, col), col))) || 1;

  const size = (x && meanOfNonzeros(x.map((value, j) => value / col[j]))) || typicalSize(data, row, col);
  scaled(size, col, col);
  scaled(1 / size, row, row);
  balanceMaxima(data, row, col, typicalCost());

  const [inRow, sides] = [rowMaxima(M), magnitudes(d)].map((values) => cones.spreadLargest(values));
  for (let i = 0; i < row.length; i++) if (inRow[i] === 0 && sides[i] > 0) row[i] = 1 / sides[i];
  for (let k = 0; k < cones.count; k++) {
    const room = cones.margin(d, k);
    if (room * row[cones.start[k]] > LOOSE) row.fill(LOOSE / room, cones.start[k], cones.start[k + 1]);
  }
  if (!(normInf(row) + normInf(col) + typicalCost() < Infinity)) return { row: row.fill(1), col: col.fill(1), cost: 1 };
  return { row: row.map(nearestPowerOfTwo), col: col.map(nearestPowerOfTwo), cost: nearestPowerOfTwo(typicalCost()) };
}
