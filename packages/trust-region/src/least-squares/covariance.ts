import type { Monitor } from '@orthant/core/internal';
import { DenseMatrix, type Matrix } from '@orthant/linalg';
import { gram, linearSolver } from '@orthant/linalg/internal';
import type { Point, System } from '../nonlinear/system';
import { freeColumns, variancesByQr } from './rank';

function variancesByCholesky(J: Matrix, monitor: Monitor): Float64Array {
  const solver = linearSolver(monitor, { method: 'cholesky' });
  const unit = new Float64Array(J.cols);
  if (!solver.factor(gram(J))) return unit.fill(Infinity);
  const column = new Float64Array(J.cols);
  return new Float64Array(J.cols).map((_, j) => solver.solve(unit.fill(0).fill(1, j, j + 1), column)[j]);
}

/** s √diag((JᵀJ)⁻¹), with s² = ‖F‖² / (m − n) over the free unknowns. */
export function standardErrorsAt(fit: System, point: Point, monitor: Monitor): Float64Array {
  const errors = point.x.map(() => NaN);
  const whole = fit.jacobian(point);
  if (!whole) return errors;
  const { free, norms, unit } = freeColumns(fit, point, whole);
  if (unit.rows <= unit.cols || unit.cols === 0) return errors;
  const deviation = point.norm / Math.sqrt(unit.rows - unit.cols);
  const variances = unit instanceof DenseMatrix ? variancesByQr(unit) : variancesByCholesky(unit, monitor);
  free.forEach(
    (j, k) => (errors[j] = variances[k] < Infinity ? (deviation * Math.sqrt(variances[k])) / norms[k] : Infinity),
  );
  return errors;
}
