import { diagonalOf, matrixNorm, normInf, type Matrix } from '@orthant/linalg';
import { forEachEntry, rowSums } from '@orthant/linalg/internal';
import type { Equation } from './equation';

/** maxᵢ (Σⱼ≠ᵢ |aᵢⱼ| + Σⱼ |bᵢⱼ|) / |aᵢᵢ|. Below 1, the solution is unique and sweeps contract by this factor. */
export function dominanceRatio({ A, B }: Equation<Matrix>): number {
  const [diagonal, sums, extra] = [diagonalOf(A), rowSums(A), B && rowSums(B)];
  let worst = 0;
  for (let i = 0; i < sums.length; i++) {
    const ratio = (sums[i] + (extra ? extra[i] : 1)) / Math.abs(diagonal[i]) - 1;
    if (!(ratio <= worst)) worst = ratio === ratio ? ratio : Infinity;
  }
  return worst;
}

export const AUTOMATIC_SHIFT: string =
  '‖B‖∞ / 2 plus the largest shortfall of a row of A from diagonal dominance; 0 if A is far from dominant';

/** A shift that makes A + ωI dominant. Far from dominance, as in a dense random A, it would swamp A. */
export function automaticShift({ A, B }: Equation<Matrix>): number {
  const [diagonal, sums, sizeOfB] = [diagonalOf(A), rowSums(A), B ? matrixNorm(B, 'infinity') : 1];
  let shortfall = 0;
  for (let i = 0; i < sums.length; i++) shortfall = Math.max(shortfall, sums[i] - Math.abs(diagonal[i]) - diagonal[i]);
  return shortfall > 2 * (sizeOfB + normInf(diagonal)) ? 0 : sizeOfB / 2 + shortfall;
}

export function isDiagonal(B: Matrix | undefined): boolean {
  let diagonal = true;
  if (B) forEachEntry(B, (i, j, value) => (diagonal &&= i === j || value === 0));
  return diagonal;
}
