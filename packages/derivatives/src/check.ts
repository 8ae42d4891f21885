import type { VectorFunction, VectorInput } from '@orthant/core';
import { toEvaluator } from '@orthant/core/internal';
import { add } from '@orthant/linalg';
import { forEachEntry } from '@orthant/linalg/internal';
import { checkFinite, toPoint, type BoundOptions } from './input';
import { jacobianSource } from './source';
import { toJacobian } from './structure';
import type { JacobianFunction } from './types';

/** An entry of a Jacobian that differences contradict. Indices start at 0. */
export interface JacobianMismatch {
  readonly row: number;
  readonly col: number;
  readonly given: number;
  readonly estimated: number;
}

export interface JacobianCheck {
  readonly ok: boolean;
  /** The wrong entries, the relatively worst first. */
  readonly mismatches: readonly JacobianMismatch[];
  readonly message: string;
}

/** Far above the error of a central quotient, and far below that of a slip in a formula. */
const RELATIVE_ERROR = 1e-5;
/** What rounding can add to a central quotient, relative to the terms of its row. */
const ROUNDING = 1e-9;

function severity({ given, estimated }: JacobianMismatch): number {
  return Math.abs(given - estimated) / Math.max(Math.abs(given), Math.abs(estimated)) || Infinity;
}

/**
 * Compares a Jacobian function with central differences at x, and names the entries that are wrong. Choose an x
 * without zeros or equal entries, which can hide a mistake.
 *
 * @example
 * checkJacobian(([a, b]) => [a * b], ([a, b]) => [[b, -a]], [2, 3]).message;
 */
export function checkJacobian(
  f: VectorFunction,
  jacobian: JacobianFunction,
  x: VectorInput,
  options?: BoundOptions,
): JacobianCheck {
  const point = toPoint(x, options, []);
  const F = toEvaluator(f, 'f');
  const fx = checkFinite(F(point.x));
  const rows = fx.length;
  const cols = point.x.length;
  const J = toJacobian(jacobian, 'jacobian', rows, cols)(point.x);
  const source = jacobianSource(F, { ...point.bounds, rows, cols });
  const plain = source(point.x, fx, true);
  const central = source.adaptToNoise(point.x) ? source(point.x, fx, true) : plain;
  const forward = source(point.x, fx);
  const terms = fx.map(Math.abs);
  forEachEntry(central, (i, j, value) => (terms[i] += Math.abs(value * point.x[j])));

  const mismatches: JacobianMismatch[] = [];
  forEachEntry(add(J, central, 1, -1), (row, col, error) => {
    if (point.bounds.lower[col] === point.bounds.upper[col]) return;
    const given = J.get(row, col);
    const estimated = central.get(row, col);
    const doubt =
      Math.abs(estimated - forward.get(row, col)) + (ROUNDING * terms[row]) / Math.max(Math.abs(point.x[col]), 1);
    if (!(Math.abs(error) <= RELATIVE_ERROR * Math.abs(estimated) + doubt))
      mismatches.push({ row, col, given, estimated });
  });
  if (mismatches.length === 0) return { ok: true, mismatches, message: 'The Jacobian agrees with differences.' };
  const [{ row, col, given, estimated }] = mismatches.sort((a, b) => severity(b) - severity(a) || 0);
  const count = mismatches.length === 1 ? 'No other entry is wrong.' : `${mismatches.length} entries are wrong in all.`;
  const message = `jacobian(x)[${row}][${col}] is ${given}, but differences give ${Number(estimated.toPrecision(7))}. ${count}`;
  return { ok: false, mismatches, message };
}
