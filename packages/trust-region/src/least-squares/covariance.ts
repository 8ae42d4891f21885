import type { Monitor } from '@orthant/core/internal';
import { DenseMatrix, scale, submatrix, type Matrix } from '@orthant/linalg';
import { gram, linearSolver, PivotedQr } from '@orthant/linalg/internal';
import { columnNorms } from '../models/linear-model';
import type { Point, System } from '../nonlinear/system';

/** Columns of unit length that are this close to dependent cannot be told apart with differenced derivatives. */
const DEPENDENT = 1e-9;
/** Unknowns have merged if their columns are dependent within the error of forward differences. */
const MERGED = 1e-6;
/** An unknown has no effect if a change of its own size moves F by less than this share. */
const NO_EFFECT = 1e-7;
/** The most unknowns for which a rank is worth a factorization at every point. */
const RANKED_ORDER = 50;

function unitColumns(J: Matrix): Matrix {
  return scale(
    J,
    1,
    columnNorms(J).map((size) => (size > 1e-300 ? 1 / size : 0)),
  );
}

/** The diagonal of (JᵀJ)⁻¹ from J P = Q R: infinite for each column that takes part in a dependence. */
function variancesByQr(J: DenseMatrix): Float64Array {
  const qr = new PivotedQr(J, DEPENDENT);
  const { data } = qr.r();
  const { rank, permutation } = qr;
  const n = J.cols;
  const variances = new Float64Array(n);
  for (let c = 0; c < n; c++) {
    // Column c of R₁₁⁻¹, or past the rank, the combination of the first columns that makes column c.
    const z = Float64Array.from({ length: rank }, (_, k) => (c < rank ? Number(k === c) : data[k * n + c]));
    for (let k = Math.min(c, rank - 1); k >= 0; k--) {
      z[k] /= data[k * n + k];
      for (let i = 0; i < k; i++) z[i] -= data[i * n + k] * z[k];
      variances[permutation[k]] += c < rank ? z[k] ** 2 : Math.abs(z[k]) > 1e-6 ? Infinity : 0;
    }
    if (c >= rank) variances[permutation[c]] = Infinity;
  }
  return variances;
}

function variancesByCholesky(J: Matrix, monitor: Monitor): Float64Array {
  const solver = linearSolver(monitor, { method: 'cholesky' });
  const unit = new Float64Array(J.cols);
  if (!solver.factor(gram(J))) return unit.fill(Infinity);
  const column = new Float64Array(J.cols);
  return new Float64Array(J.cols).map((_, j) => solver.solve(unit.fill(0).fill(1, j, j + 1), column)[j]);
}

/** The Jacobian's columns for the unknowns that are strictly between their bounds. */
function freeColumns({ bounds }: System, { x }: Point, J: Matrix): [Matrix, number[]] {
  const free = [...x.keys()].filter((j) => !bounds || (x[j] > bounds.lower[j] && x[j] < bounds.upper[j]));
  return [free.length === x.length ? J : submatrix(J, [...Array(J.rows).keys()], free), free];
}

/** s √diag((JᵀJ)⁻¹), with s² = ‖F‖² / (m − n) over the free unknowns. */
export function standardErrorsAt(fit: System, point: Point, monitor: Monitor): Float64Array {
  const errors = point.x.map(() => NaN);
  const whole = fit.jacobian(point);
  if (!whole) return errors;
  const [J, free] = freeColumns(fit, point, whole);
  if (J.rows <= J.cols || J.cols === 0) return errors;
  const norms = columnNorms(J);
  const unit = unitColumns(J);
  const deviation = point.norm / Math.sqrt(J.rows - J.cols);
  const variances = unit instanceof DenseMatrix ? variancesByQr(unit) : variancesByCholesky(unit, monitor);
  free.forEach(
    (j, k) => (errors[j] = variances[k] < Infinity ? (deviation * Math.sqrt(variances[k])) / norms[k] : Infinity),
  );
  return errors;
}

/** Whether some unknowns of a small dense fit have no effect, or the same effect as others. */
export function isDegenerate(fit: System, point: Point): boolean {
  const whole = fit.jacobian(point);
  if (!(whole instanceof DenseMatrix) || whole.cols > RANKED_ORDER) return false;
  const [J, free] = freeColumns(fit, point, whole);
  const isIdle = (size: number, k: number): boolean =>
    size * Math.max(Math.abs(point.x[free[k]]), Math.abs(fit.x0[free[k]]) || 1) <= NO_EFFECT * point.norm;
  return (
    J.cols > 0 && (columnNorms(J).some(isIdle) || new PivotedQr(unitColumns(J) as DenseMatrix, MERGED).rank < J.cols)
  );
}
