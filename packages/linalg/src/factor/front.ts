import type { Work } from '@orthant/core/internal';
import type { Kernels } from '../kernels/kernels';
import type { Factors } from './factors';

/** Columns eliminated between two updates of the rest of a front. */
export const PANEL: number = 64;

/** A square block under elimination, stored by columns in the kernels' heap. A dense matrix is a single front. */
export interface Front {
  start: number;
  size: number;
  /** The leading rows and columns that have received all their updates, and so may hold pivots. */
  candidates: number;
  /** The row and the column of A at each position. */
  rows: Int32Array;
  cols: Int32Array;
}

/** Pivots at most `threshold` (in the direction of their expected sign) are replaced by one of size `replacement`. */
export interface Regularization {
  readonly threshold: number;
  readonly replacement: number;
}

/** What the elimination of a front works with. */
export interface Elimination {
  readonly kernels: Kernels;
  readonly factors: Factors;

  /** The sign that each pivot must have: 1 for all, one per row of A, or 0 for any. */
  readonly signs: 0 | 1 | Int8Array;
  readonly regularization: Regularization | undefined;
}

/** Eliminates what it can of a front's candidates, and returns their number. It may set `factors.failure`. */
export type Eliminate = (front: Front, elimination: Elimination) => Work<number>;

/** Heap that a front needs: itself, then a panel and a column of work space, and the reciprocals of a panel's pivots. */
export function frontLength(size: number): number {
  return size * size + (PANEL + 2) * (size + 1);
}

export function swap(list: Float64Array | Int32Array, i: number, j: number): void {
  const kept = list[i];
  list[i] = list[j];
  list[j] = kept;
}
