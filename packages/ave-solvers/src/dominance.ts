import { DenseMatrix, diagonalOf, matrixNorm, normInf, type Matrix } from '@orthant/linalg';
import { forEachEntry, rowSums, type RowView } from '@orthant/linalg/internal';
import type { CheckedEquation } from './problem';

export interface Dominance {
  /** maxᵢ (Σⱼ≠ᵢ |aᵢⱼ| + Σⱼ |bᵢⱼ|) / |aᵢᵢ|. Below 1, the solution is unique and sweeps contract by this factor. */
  readonly ratio: number;
  /** The same without B, if every off-diagonal entry of A opposes its row's diagonal in sign; otherwise 0. */
  readonly diffusion: number;
}

/** It stops early at a row whose ratio reaches `enough`. */
export function dominanceOf(
  { A, B }: { readonly A: Matrix | RowView; readonly B?: Matrix },
  enough: number = Infinity,
): Dominance {
  const n = A.rows;
  const extra = B && rowSums(B);
  const { rowStart, col, value } =
    A instanceof DenseMatrix ? { rowStart: undefined, col: undefined, value: A.data } : A;
  let ratio = 0;
  let diffusion = 0;
  let opposed = true;
  for (let i = 0, p = 0; i < n && ratio < enough; i++) {
    let diagonal = 0;
    let sizes = 0;
    let signed = 0;
    for (const end = rowStart ? rowStart[i + 1] : p + n; p < end; p++) {
      const entry = value[p];
      if ((col ? col[p] : p - i * n) === i) diagonal += entry;
      else {
        sizes += Math.abs(entry);
        signed += entry;
      }
    }
    if (diagonal === 0) return { ratio: Infinity, diffusion: 0 };
    const inverse = 1 / Math.abs(diagonal);
    ratio = Math.max(ratio, (sizes + (extra ? extra[i] : 1)) * inverse);
    diffusion = Math.max(diffusion, sizes * inverse);
    opposed &&= sizes === (diagonal > 0 ? -signed : signed);
  }
  return { ratio, diffusion: opposed ? diffusion : 0 };
}

/** Young's ω for a matrix like diffusion, held below the 2 / (1 + ratio) up to which the sweeps are sure to converge. */
export function safeRelaxation({ ratio, diffusion }: Dominance): number {
  return Math.min(2 / (1 + Math.sqrt(1 - diffusion ** 2)), 1 + (0.99 * (1 - ratio)) / (1 + ratio));
}

export const AUTOMATIC_SHIFT: string =
  '‖B‖∞ / 2 plus the largest shortfall of a row of A from diagonal dominance; 0 if A is far from dominant';

/** A shift that makes A + ωI dominant. Far from dominance, as in a dense random A, it would swamp A. */
export function automaticShift({ A, B }: CheckedEquation<Matrix>): number {
  const diagonal = diagonalOf(A);
  const sums = rowSums(A);
  const sizeOfB = B ? matrixNorm(B, 'infinity') : 1;
  let shortfall = 0;
  for (let i = 0; i < sums.length; i++) shortfall = Math.max(shortfall, sums[i] - Math.abs(diagonal[i]) - diagonal[i]);
  return shortfall > 2 * (sizeOfB + normInf(diagonal)) ? 0 : sizeOfB / 2 + shortfall;
}

export function isDiagonal(B: Matrix | undefined): boolean {
  let diagonal = true;
  if (B) forEachEntry(B, (i, j, value) => (diagonal &&= i === j || value === 0));
  return diagonal;
}
