import { ifWorkFits, type Monitor, type Work } from '@orthant/core/internal';
import { DenseMatrix, normInf, shift as shifted, SparseMatrix, toDense, type Matrix } from '@orthant/linalg';
import {
  allFinite,
  axpy,
  dot,
  forEachEntry,
  formingGram,
  isMatrix,
  isSafeSquare,
  linearSolver,
  longRows,
  PivotedQr,
  scaled,
  solveByCg,
  valuesOf,
  type LinearSolver,
  type Operator,
} from '@orthant/linalg/internal';
import type { ShiftedModel } from '@orthant/steps/internal';

export interface LinearModel extends ShiftedModel {
  /** (JᵀJ + λI)⁻¹ v, for the last shift. */
  solve(v: Float64Array): Float64Array;
  /** The step for other residuals, with the last shift. */
  stepFor(F: Float64Array): Float64Array;
}

/** Up to this many columns, the damped problems are solved by QR, which does not square the condition number. */
const QR_COLUMNS = 100;

export function columnNorms(J: Matrix): Float64Array {
  const largest = new Float64Array(J.cols);
  const squares = new Float64Array(J.cols);
  const values = valuesOf(J);
  if (J instanceof SparseMatrix) for (let p = 0; p < values.length; p++) squares[J.col[p]] += values[p] * values[p];
  else
    for (let p = 0; p < values.length;)
      for (let j = 0; j < squares.length; j++, p++) squares[j] += values[p] * values[p];
  if (squares.every(isSafeSquare)) return squares.map(Math.sqrt);
  squares.fill(0);
  forEachEntry(J, (_, j, value) => (largest[j] = Math.max(largest[j], Math.abs(value))));
  forEachEntry(J, (_, j, value) => (squares[j] += value && (value / largest[j]) ** 2));
  return largest.map((size, j) => size * Math.sqrt(squares[j]));
}

/** ‖F + J p‖² + λ‖p‖² is ‖c + R z‖² + λ‖z‖² plus a constant, where J P = Q R, c = QᵀF and p = P z. */
function byQr(J: DenseMatrix, F: Float64Array, gradient: Float64Array, error: number, monitor?: Monitor): LinearModel {
  const n = J.cols;
  const qr = new PivotedQr(J, 0);
  const norms = columnNorms(J);
  const R = qr.r();
  const order = qr.permutation;
  // What is left of a column below its own error would send the step far along a direction that has no effect.
  for (let k = 1; k < n; k++) {
    for (let i = Math.min(k, R.rows - 1), tail = 0; i > 0; i--) {
      if ((tail = Math.hypot(tail, R.data[i * n + k])) > error * norms[order[k]]) break;
      R.data[i * n + k] = 0;
    }
  }
  const stacked = new DenseMatrix(R.rows + n, n);
  stacked.data.set(R.data);
  const sideOf = (values: Float64Array): Float64Array => {
    const padded = new Float64Array(R.rows + n);
    padded.set(scaled(-1, qr.applyQTransposed(values).subarray(0, R.rows)));
    return padded;
  };
  const side = sideOf(F);
  if (monitor) monitor.stats.factorizations++;
  let damped: PivotedQr;
  const stepOf = (padded: Float64Array): Float64Array => {
    const p = new Float64Array(n);
    damped.solve(padded).forEach((entry, k) => (p[order[k]] = entry));
    return p;
  };
  /** y with Rᵀy = v, for the factor R of the damped problem. */
  const halfSolve = (v: Float64Array, { data }: DenseMatrix): Float64Array => {
    const y = new Float64Array(damped.rank);
    for (let k = 0; k < y.length; k++) {
      let sum = v[order[damped.permutation[k]]];
      for (let i = 0; i < k; i++) sum -= data[i * n + k] * y[i];
      y[k] = sum / data[k * n + k];
    }
    return y;
  };
  return {
    gradient,
    *stepAt(shift) {
      yield;
      if (!allFinite(side)) return undefined;
      // The floor keeps the step of a rank-deficient J near the one of least norm.
      for (let k = 0; k < n; k++)
        stacked.data[(R.rows + k) * n + k] = Math.hypot(Math.sqrt(shift), 1e-13 * norms[order[k]]);
      damped = new PivotedQr(stacked, 0);
      return stepOf(side);
    },
    stepFor: (values) => stepOf(sideOf(values)),
    energy(v) {
      const y = halfSolve(v, damped.r());
      return dot(y, y);
    },
    solve(v) {
      const factor = damped.r();
      const y = halfSolve(v, factor);
      const p = new Float64Array(n);
      for (let k = y.length - 1; k >= 0; k--) {
        for (let j = k + 1; j < y.length; j++) y[k] -= factor.data[k * n + j] * y[j];
        p[order[damped.permutation[k]]] = y[k] /= factor.data[k * n + k];
      }
      return p;
    },
  };
}

/** Conjugate gradients on JᵀJ + λI, which is never formed. */
function byProducts(J: Required<Operator>, gradient: Float64Array, monitor?: Monitor): LinearModel {
  const image = new Float64Array(J.rows);
  let damping = 0;
  const apply = (v: Float64Array, out: Float64Array): Float64Array =>
    axpy(damping, v, J.applyTransposed(J.apply(v, image), out));
  const solve = (b: Float64Array, reduction: number): Float64Array => solveByCg(apply, b, { reduction }, monitor);
  return {
    gradient,
    *stepAt(shift) {
      yield;
      damping = shift;
      return scaled(-1, solve(gradient, 1e-10));
    },
    energy: (v) => dot(v, solve(v, 1e-3)),
    solve: (v) => solve(v, 1e-10),
    stepFor: (F) => scaled(-1, solve(J.applyTransposed(F, new Float64Array(J.cols)), 1e-10)),
  };
}

/** Makes the models ½‖F + J p‖² of a sequence of Jacobians, and keeps the sparse analysis between them. */
export class LinearModels {
  private readonly solver: LinearSolver;
  private fits: boolean = true;

  constructor(private readonly monitor?: Monitor) {
    this.solver = linearSolver(monitor, { method: 'cholesky', illConditioned: true });
  }

  *of(J: Matrix | Required<Operator>, F: Float64Array, columnError: number = 0): Work<LinearModel> {
    const { monitor, solver } = this;
    const gradient = J.applyTransposed(F, new Float64Array(J.cols));
    const iterative = byProducts(J, gradient, monitor);
    if (!isMatrix(J)) return iterative;
    const isSparse = J instanceof SparseMatrix;
    if (J.cols <= QR_COLUMNS && !(isSparse && J.rows * J.cols > 1e5) && allFinite(F)) {
      return byQr(toDense(J), F, gradient, columnError, monitor);
    }
    const normal = this.fits && longRows(J).length === 0 ? yield* ifWorkFits(formingGram(J)) : undefined;
    if (!normal) return iterative;
    const norms = columnNorms(J);
    const floor = norms.map((size) => 1e-14 * (size || normInf(norms)) ** 2);
    return {
      gradient,
      stepAt: (shift) =>
        this.stepByFactors(
          shifted(
            normal,
            floor.map((least) => least + shift),
          ),
          iterative,
          shift,
        ),
      energy: (v) => (this.fits ? dot(v, solver.solve(v)) : iterative.energy(v)),
      solve: (v) => (this.fits ? solver.solve(v) : iterative.solve(v)),
      stepFor: (values) =>
        this.fits ? solver.solve(scaled(-1, J.applyTransposed(values))) : iterative.stepFor(values),
    };
  }

  private *stepByFactors(damped: Matrix, iterative: LinearModel, shift: number): Work<Float64Array | undefined> {
    const factored = this.fits ? yield* ifWorkFits(this.solver.factoring(damped)) : undefined;
    this.fits = factored !== undefined;
    if (!this.fits) return yield* iterative.stepAt(shift);
    return factored ? this.solver.solve(scaled(-1, iterative.gradient)) : undefined;
  }
}
