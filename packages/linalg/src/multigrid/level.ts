import type { Work } from '@orthant/core/internal';
import type { CompressedRows } from '../matrix/sparse-matrix';
import type { RowKernels } from './kernels';
import { entriesOf, inBlocks } from './rows';

/** A = L + D + U, split for the Gauss-Seidel sweeps before and after a coarse correction. */
export class Level {
  private readonly lower: CompressedRows;
  private readonly upper: CompressedRows;
  /** D⁻¹. */
  private readonly inverse: Float64Array;
  private readonly work: Float64Array;

  private constructor(
    A: CompressedRows,
    private readonly kernels: RowKernels,
  ) {
    this.lower = kernels.rows(A.rows, entriesOf(A));
    this.upper = kernels.rows(A.rows, entriesOf(A));
    this.inverse = kernels.floats(A.rows);
    this.work = kernels.floats(A.rows);
  }

  /** Nothing, unless the diagonal is positive. */
  static *of(A: CompressedRows, kernels: RowKernels): Work<Level | undefined> {
    const level = new Level(A, kernels);
    let positive = 0;
    yield* inBlocks(A, (from, to) => (positive += level.load(A, from, to)));
    return positive === A.rows ? level : undefined;
  }

  /** Sets x = (D + L)⁻¹ b, and returns b − A x = −U x. */
  sweepDown(b: Float64Array, x: Float64Array): Float64Array {
    this.kernels.subtract(this.lower, x, b, this.inverse, x);
    return this.kernels.subtract(this.upper, x, undefined, 1, this.work);
  }

  /** x ← (D + U)⁻¹(b − L x). */
  sweepUp(b: Float64Array, x: Float64Array): Float64Array {
    const { kernels } = this;
    kernels.substituteBack(this.upper, kernels.subtract(this.lower, x, b, 1, this.work), this.inverse, x);
    return x;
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
