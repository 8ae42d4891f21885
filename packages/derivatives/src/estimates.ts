import { InputError, type VectorFunction, type VectorInput } from '@orthant/core';
import { toEvaluator, toVector } from '@orthant/core/internal';
import { add, toMatrix, toSparse, transpose, type Matrix, type MatrixInput, type SparseMatrix } from '@orthant/linalg';
import { greedyColours } from './colouring';
import { findPattern } from './detection';
import { checkFinite, toPoint, type BoundOptions } from './input';
import { differenceOperator } from './product';
import { confined, profileOf, toScalarFunction } from './scalar';
import { hessianOf } from './second-differences';
import { jacobianSource } from './source';
import type { ScalarFunction } from './types';

export interface GradientOptions extends BoundOptions {
  /**
   * `forward` gives about seven digits. `central` gives about ten, for four or more times the evaluations.
   * @defaultValue 'central'
   */
  readonly scheme?: 'forward' | 'central';
}

export interface JacobianOptions extends GradientOptions {
  /** Any matrix with the pattern of the result. Without it, the pattern is detected from 100 unknowns on. */
  readonly sparsity?: MatrixInput | null;
}

export interface HessianOptions extends JacobianOptions {
  /** The gradient of f, which is then differenced in its place. `scheme` and `sparsity` need it. */
  readonly gradient?: VectorFunction | null;
}

/**
 * The Jacobian of f at x by differences. It is sparse if a pattern is given or detected.
 *
 * @example
 * estimateJacobian(([a, b]) => [a * b, a + b], [2, 3]).toArray(); // [[3, 2], [1, 1]]
 */
export function estimateJacobian(f: VectorFunction, x: VectorInput, options?: JacobianOptions): Matrix {
  const point = toPoint(x, options, ['scheme', 'sparsity']);
  const F = toEvaluator(f, 'f');
  const fx = checkFinite(F(point.x));
  const source = jacobianSource(F, {
    ...point.bounds,
    rows: fx.length,
    cols: point.x.length,
    sparsity: options?.sparsity,
  });
  const central = options?.scheme !== 'forward';
  const J = source(point.x, fx, central);
  return central && source.adaptToNoise(point.x) ? source(point.x, fx, true) : J;
}

/** The gradient of f at x by differences. An unknown whose bounds are equal gets 0. */
export function estimateGradient(f: ScalarFunction, x: VectorInput, options?: GradientOptions): Float64Array {
  const point = toPoint(x, options, ['scheme']);
  const value = toScalarFunction(f, 'f');
  if (options?.scheme === 'forward')
    return Float64Array.from(estimateJacobian((y) => [value(y)], x, options).toArray()[0]);
  const [fx] = checkFinite(Float64Array.of(value(point.x)));
  const { gradient } = profileOf(confined(value, point.bounds), point.x, fx);
  return gradient.map((slope, j) => (point.bounds.lower[j] === point.bounds.upper[j] ? 0 : slope));
}

export function symmetricPart(A: Matrix): Matrix {
  return add(A, transpose(A), 0.5, 0.5);
}

/** The Hessian of f at x, exactly symmetric: from about n² values of f, or from differences of the gradient. */
export function estimateHessian(f: ScalarFunction, x: VectorInput, options?: HessianOptions): Matrix {
  const point = toPoint(x, options, ['scheme', 'sparsity', 'gradient']);
  const value = toScalarFunction(f, 'f');
  const { gradient, ...rest } = options ?? {};
  if (gradient != null) {
    const g = toEvaluator(gradient, 'gradient', point.x.length);
    checkFinite(g(point.x), 'gradient');
    return symmetricPart(estimateJacobian((y) => g(y), x, rest));
  }
  if (rest.sparsity != null || rest.scheme === 'forward') {
    throw new InputError("sparsity and the scheme 'forward' apply to differences of the gradient: give gradient too.");
  }
  const [fx] = checkFinite(Float64Array.of(value(point.x)));
  const inside = confined(value, point.bounds);
  return hessianOf(inside, point.x, fx, profileOf(inside, point.x, fx));
}

/** J v from two evaluations of f, where J is the Jacobian at x. */
export function estimateJacobianProduct(f: VectorFunction, x: VectorInput, v: VectorInput): Float64Array {
  const F = toEvaluator(f, 'f');
  const point = toVector(x, 'x');
  const fx = checkFinite(F(point));
  return differenceOperator(F, point, fx).apply(toVector(v, 'v', point.length), new Float64Array(fx.length));
}

/**
 * The pattern of the Jacobian near x, as a matrix of ones. A banded one takes O(log n) evaluations. A branch that f
 * does not take near x is not seen.
 */
export function detectSparsity(f: VectorFunction, x: VectorInput, options?: BoundOptions): SparseMatrix {
  const point = toPoint(x, options, []);
  const F = toEvaluator(f, 'f');
  const pattern = findPattern(F, point.x, checkFinite(F(point.x)).length, point.bounds, false);
  if (!pattern) throw new InputError('f is not finite beside x. Give lower and upper, or a point inside its domain.');
  return pattern;
}

/** A colour from 0 upward for each column, such that columns of one colour share no row. */
export function colourColumns(sparsity: MatrixInput): Int32Array {
  return greedyColours(toSparse(toMatrix(sparsity, 'sparsity')));
}
