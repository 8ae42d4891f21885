import { checkParameter, toVector } from '@orthant/core/internal';
import { acquireKernels, releaseKernels } from '../kernels/workspace';
import { toDense } from '../matrix/convert';
import { DenseMatrix } from '../matrix/dense-matrix';
import { toMatrix } from '../matrix/input';
import { range, transpose } from '../matrix/structure';
import type { MatrixInput } from '../matrix/types';
import { norm2 } from '../vector';
import { swap } from './front';

/** A P = Q R, with the columns ordered so that the diagonal of R decreases in magnitude. */
export interface QrFactorization {
  /** The number of diagonal entries of R above the tolerance times the first. */
  readonly rank: number;
  /** Column k of A P is column `permutation[k]` of A. */
  readonly permutation: Int32Array;
  /** The upper triangular factor, min(rows, cols) by cols. */
  r(): DenseMatrix;
  /** Q y, for y with one entry per row of A. */
  applyQ(y: ArrayLike<number>): Float64Array;
  /** Qᵀ b. */
  applyQTransposed(b: ArrayLike<number>): Float64Array;
  /** A minimizer of ‖A x − b‖₂ with at most `rank` nonzeros. */
  solve(b: ArrayLike<number>): Float64Array;
}

/** A downdated column norm is recomputed once its square has lost half its digits. */
const STALE = Math.sqrt(Number.EPSILON);

/** Householder reflections with column pivoting (P. Businger and G. H. Golub, 1965), kept below the diagonal of R. */
export class PivotedQr implements QrFactorization {
  readonly rank: number = 0;
  readonly permutation: Int32Array;
  private readonly rows: number;
  private readonly tau: Float64Array;
  private readonly columns: Float64Array;

  constructor(A: DenseMatrix, tolerance: number = Math.max(A.rows, A.cols) * Number.EPSILON) {
    const { rows: m, cols: n } = A;
    this.rows = m;
    this.permutation = range(n);
    this.tau = new Float64Array(Math.min(m, n));
    this.columns = transpose(A).data;
    const kernels = acquireKernels();
    kernels.reserve(kernels.base + m * n);
    const a = kernels.heap.subarray(kernels.base, kernels.base + m * n);
    a.set(this.columns);
    const tailNorm = (j: number, from: number): number => norm2(a.subarray(j * m + from, (j + 1) * m));
    const norms = Float64Array.from({ length: n }, (_, j) => tailNorm(j, 0));
    const computed = norms.slice();

    for (let k = 0; k < this.tau.length; k++) {
      let best = k;
      for (let j = k + 1; j < n; j++) if (norms[j] > norms[best]) best = j;
      if (best !== k) for (let i = 0; i < m; i++) swap(a, k * m + i, best * m + i);
      for (const list of [norms, computed, this.permutation]) swap(list, k, best);

      const head = k * m + k;
      const beta = a[head] > 0 ? -tailNorm(k, k) : tailNorm(k, k);
      if (beta === 0) continue;
      const divisor = a[head] - beta;
      this.tau[k] = -divisor / beta;
      a[head] = 1;
      for (let p = head + 1; p < (k + 1) * m; p++) a[p] /= divisor;
      kernels.reflect(m - k, n - k - 1, kernels.base + head, this.tau[k], kernels.base + head + m, m);
      a[head] = beta;
      if (this.rank === k && Math.abs(beta) > tolerance * Math.abs(a[0])) this.rank++;

      for (let j = k + 1; j < n; j++) {
        if (norms[j] === 0) continue;
        norms[j] *= Math.sqrt(Math.max(0, 1 - (a[j * m + k] / norms[j]) ** 2));
        if ((norms[j] / computed[j]) ** 2 < STALE) norms[j] = computed[j] = tailNorm(j, k + 1);
      }
    }
    this.columns.set(a);
    releaseKernels(kernels);
  }

  r(): DenseMatrix {
    const R = new DenseMatrix(this.tau.length, this.permutation.length);
    for (let i = 0; i < R.rows; i++)
      for (let j = i; j < R.cols; j++) R.data[i * R.cols + j] = this.columns[j * this.rows + i];
    return R;
  }

  applyQ(y: ArrayLike<number>): Float64Array {
    const x = toVector(y, 'y', this.rows);
    for (let k = this.tau.length - 1; k >= 0; k--) this.reflect(k, x);
    return x;
  }

  applyQTransposed(b: ArrayLike<number>): Float64Array {
    const y = toVector(b, 'b', this.rows);
    for (let k = 0; k < this.tau.length; k++) this.reflect(k, y);
    return y;
  }

  solve(b: ArrayLike<number>): Float64Array {
    const { rows, columns, permutation } = this;
    const y = this.applyQTransposed(b);
    const x = new Float64Array(permutation.length);
    for (let k = this.rank - 1; k >= 0; k--) {
      const entry = (x[permutation[k]] = y[k] / columns[k * rows + k]);
      for (let i = 0; i < k; i++) y[i] -= columns[k * rows + i] * entry;
    }
    return x;
  }

  private reflect(k: number, x: Float64Array): void {
    const { rows, columns } = this;
    let sum = x[k];
    for (let i = k + 1; i < rows; i++) sum += columns[k * rows + i] * x[i];
    sum *= this.tau[k];
    x[k] -= sum;
    for (let i = k + 1; i < rows; i++) x[i] -= sum * columns[k * rows + i];
  }
}

/**
 * The rank-revealing QR factorization of any matrix, in dense storage. `tolerance` decides the rank; its default is
 * ε times the larger dimension.
 */
export function factorizeQr(A: MatrixInput, options?: { readonly tolerance?: number }): QrFactorization {
  if (options?.tolerance != null) checkParameter('tolerance', options.tolerance, { type: 'number', atLeast: 0 });
  return new PivotedQr(toDense(toMatrix(A)), options?.tolerance ?? undefined);
}
