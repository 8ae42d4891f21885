import type { Work } from '@orthant/core/internal';
import type { CompressedRows } from '../matrix/sparse-matrix';
import { emptyRows, inBlocks } from './rows';

/** A = L + D + U, split for the Gauss-Seidel sweeps before and after a coarse correction. */
export class Level {
  private readonly lower: CompressedRows;
  private readonly upper: CompressedRows;
  /** D⁻¹. */
  private readonly inverse: Float64Array;

  private constructor({ rows, rowStart, col }: CompressedRows) {
    let below = 0;
    for (let i = 0, p = 0; i < rows; i++) for (const end = rowStart[i + 1]; p < end; p++) if (col[p] < i) below++;
    this.lower = emptyRows(rows, below);
    this.upper = emptyRows(rows, rowStart[rows] - below);
    this.inverse = new Float64Array(rows);
  }

  /** Nothing, unless the diagonal is positive. */
  static *of(A: CompressedRows): Work<Level | undefined> {
    const level = new Level(A);
    let positive = 0;
    yield* inBlocks(A, (from, to) => (positive += level.load(A, from, to)));
    return positive === A.rows ? level : undefined;
  }

  /** x = (D + L)⁻¹ b, and coarse = Pᵀ(b − A x) = −Pᵀ U x. */
  descend(b: Float64Array, x: Float64Array, P: CompressedRows, coarse: Float64Array): void {
    const { inverse } = this;
    const { rows, rowStart, col, value } = this.lower;
    for (let i = 0, p = 0; i < rows; i++) {
      let sum = b[i];
      for (const end = rowStart[i + 1]; p < end; p++) sum -= value[p] * x[col[p]];
      x[i] = sum * inverse[i];
    }
    restrict(this.upper, x, P, coarse.fill(0));
  }

  /** x ← x + P coarse, and then x ← (D + U)⁻¹(b − L x). */
  ascend(b: Float64Array, x: Float64Array, P: CompressedRows, coarse: Float64Array): void {
    prolong(P, coarse, x);
    const { inverse } = this;
    const { rows, rowStart: startL, col: colL, value: valueL } = this.lower;
    const { rowStart: startU, col: colU, value: valueU } = this.upper;
    for (let i = rows - 1, p = startL[rows] - 1, q = startU[rows] - 1; i >= 0; i--) {
      let sum = b[i];
      for (const first = startL[i]; p >= first; p--) sum -= valueL[p] * x[colL[p]];
      for (const first = startU[i]; q >= first; q--) sum -= valueU[q] * x[colU[q]];
      x[i] = sum * inverse[i];
    }
  }

  /** Returns how many of these rows have a positive diagonal. */
  private load({ rowStart, col, value }: CompressedRows, from: number, to: number): number {
    const { inverse } = this;
    const { rowStart: startL, col: colL, value: valueL } = this.lower;
    const { rowStart: startU, col: colU, value: valueU } = this.upper;
    let positive = 0;
    for (let i = from, p = rowStart[from], below = startL[from], above = startU[from]; i < to; i++) {
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = col[p];
        if (j < i) {
          colL[below] = j;
          valueL[below++] = value[p];
        } else if (j > i) {
          colU[above] = j;
          valueU[above++] = value[p];
        } else inverse[i] = 1 / value[p];
      }
      startL[i + 1] = below;
      startU[i + 1] = above;
      if (inverse[i] > 0 && inverse[i] < Infinity) positive++;
    }
    return positive;
  }
}

function restrict(U: CompressedRows, x: Float64Array, P: CompressedRows, coarse: Float64Array): void {
  const { rows, rowStart, col, value } = U;
  const { rowStart: start, col: group, value: weight } = P;
  for (let i = 0, p = 0, q = 0; i < rows; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; p < end; p++) sum -= value[p] * x[col[p]];
    for (const end = start[i + 1]; q < end; q++) coarse[group[q]] += weight[q] * sum;
  }
}

function prolong({ rows, rowStart, col, value }: CompressedRows, coarse: Float64Array, x: Float64Array): void {
  for (let i = 0, p = 0; i < rows; i++) {
    let sum = x[i];
    for (const end = rowStart[i + 1]; p < end; p++) sum += value[p] * coarse[col[p]];
    x[i] = sum;
  }
}
