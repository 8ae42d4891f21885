// Aggregation needs units in which the smoothest vector, that which A nearly annuls, is constant.
import type { Work } from '@orthant/core/internal';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { diagonalOf, transpose } from '../matrix/structure';
import type { Scaling } from '../scaling/for-factors';
import { inBlocks } from './rows';

/** A mean defect up to this does not slow the cycles. */
const SMOOTH = 0.005;
/** Sweeps that take the roughness out of a guess. */
const SWEEPS = 12;

/** The mean of −(A v)ᵢ / (aᵢᵢ vᵢ), each held in [0, 1]. A surplus is no defect: boundaries and time steps leave one. */
function defectOf(A: SparseMatrix, diagonal: Float64Array, v: Float64Array): number {
  const image = A.apply(v);
  let total = 0;
  for (let i = 0; i < v.length; i++) total += Math.max(0, Math.min(1, -image[i] / (diagonal[i] * v[i])));
  return total / v.length;
}

/** Gauss-Seidel on A v = 0. A row that would lose its sign, or has no neighbours, keeps its entry. */
function relax(A: SparseMatrix, diagonal: Float64Array, v: Float64Array, from: number, to: number): void {
  const { rowStart, col, value } = A;
  for (let i = from, p = rowStart[from]; i < to; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; p < end; p++) if (col[p] !== i) sum -= value[p] * v[col[p]];
    if (sum / diagonal[i] > 0) v[i] = sum / diagonal[i];
  }
}

/**
 * A positive v with a small A v; or nothing if a constant will do, as it does in physical units. Otherwise the diagonal
 * shows the units: of both rows and columns by its root, and of the columns alone by itself.
 */
function* smoothVector(A: SparseMatrix, diagonal: Float64Array): Work<Float64Array | undefined> {
  const ones = new Float64Array(A.rows).fill(1);
  const plain = defectOf(A, diagonal, ones);
  if (plain <= SMOOTH) return undefined;
  let best = ones;
  let least = plain;
  for (const guess of [diagonal.map((d) => 1 / Math.sqrt(Math.abs(d))), diagonal.map((d) => 1 / Math.abs(d))]) {
    yield;
    const defect = defectOf(A, diagonal, guess);
    if (defect < least) [best, least] = [guess, defect];
  }
  for (let sweep = 0; sweep < SWEEPS && least > SMOOTH; sweep++)
    yield* inBlocks(A, (from, to) => relax(A, diagonal, best, from, to));
  return best;
}

/** Such units for A and for Aᵀ, which also make the diagonal positive; or nothing if A has them already. */
export function* smoothUnits(A: SparseMatrix, symmetric: boolean): Work<Scaling | undefined> {
  const diagonal = diagonalOf(A);
  const col = yield* smoothVector(A, diagonal);
  yield;
  const row = symmetric ? col : yield* smoothVector(transpose(A), diagonal);
  if (!row && !col && !diagonal.some((d) => d < 0)) return undefined;
  return { row: diagonal.map((d, i) => (d < 0 ? -1 : 1) * (row?.[i] ?? 1)), col: col ?? diagonal.map(() => 1) };
}
