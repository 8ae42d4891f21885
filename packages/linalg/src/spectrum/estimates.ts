import { InputError } from '@orthant/core';
import { checkParameter, finish, type Work } from '@orthant/core/internal';
import { EigenvalueDecomposition } from 'ml-matrix';
import { orthonormalize } from '../krylov/methods/gmres';
import { allFinite, isMatrix, toOperator, transposedOperator } from '../matrix/input';
import { checkSquare } from '../matrix/shape';
import { isSymmetric } from '../matrix/structure';
import type { LinearOperator, MatrixInput, Operator } from '../matrix/types';
import { axpy, combine, dot, nearestPowerOfTwo, norm2, normInf, probeVector, scaled } from '../vector';

export interface EstimateOptions {
  /**
   * The iteration ends when the estimate changes by less than this, relatively.
   * @defaultValue 1e-6
   */
  readonly tolerance?: number;
}

export interface EigenvalueRange {
  readonly min: number;
  readonly max: number;
}

const MAX_LANCZOS_STEPS = 3000;

function toleranceOf(options: EstimateOptions | undefined): number {
  const tolerance = options?.tolerance ?? 1e-6;
  checkParameter('tolerance', tolerance, { type: 'number', above: 0 });
  return tolerance;
}

/** The least eigenvalue of sign × T for tridiagonal T, by bisection: T − σI is definite while its pivots are positive. */
function leastEigenvalue(alpha: number[], beta: number[], sign: number, bound: number): number {
  let low = -bound;
  let high = bound;
  for (let step = 0; step < 70; step++) {
    const sigma = (low + high) / 2;
    let pivot = sign * alpha[0] - sigma;
    for (let k = 1; k < alpha.length && pivot > 0; k++)
      pivot = sign * alpha[k] - sigma - (beta[k - 1] / pivot) * beta[k - 1];
    if (pivot > 0) low = sigma;
    else high = sigma;
  }
  return high;
}

/** The extreme Ritz values of the Lanczos process, which approach the extreme eigenvalues from inside. */
export function* findingLanczosRange(A: Operator, tolerance: number, onlyMax: boolean = false): Work<EigenvalueRange> {
  const n = A.rows;
  let v: Float64Array = probeVector(n);
  let previous: Float64Array = new Float64Array(n);
  const product: Float64Array = new Float64Array(n);
  const alpha: number[] = [];
  const beta: number[] = [];
  let range: EigenvalueRange = { min: NaN, max: NaN };
  for (let k = 0, size = norm2(v), bound = 0, nextCheck = 8; ; k++) {
    combine(1, A.apply(scaled(1 / size, v, v), product), k > 0 ? -size : 0, previous, previous);
    alpha.push(dot(v, previous));
    [v, previous] = [axpy(-alpha[k], v, previous), v];
    beta.push((size = norm2(v)));
    bound = Math.max(bound, 3 * Math.abs(alpha[k]), 3 * size);
    const exhausted = !(size > 1e-14 * bound) || k === MAX_LANCZOS_STEPS;
    yield;
    if (k < nextCheck && !exhausted) continue;
    nextCheck = Math.max(k + 8, 1.15 * k);
    const last = range;
    range = { min: leastEigenvalue(alpha, beta, 1, bound), max: -leastEigenvalue(alpha, beta, -1, bound) };
    const settled = (end: 'min' | 'max'): boolean =>
      Math.abs(range[end] - last[end]) <= tolerance * Math.abs(range[end]) + 1e-15 * bound;
    if (exhausted || (settled('max') && (onlyMax || settled('min')))) return range;
  }
}

/** √λmax(AᵀA). A is first divided by a rough size, so that the square neither overflows nor underflows. */
export function* findingNorm2(A: Operator, tolerance: number): Work<number> {
  const transposed = transposedOperator(A, 'The 2-norm');
  const image = new Float64Array(A.rows);
  const size = norm2(A.apply(probeVector(A.cols), image));
  if (!(size > 0)) return size;
  const apply = (x: Float64Array, out: Float64Array): Float64Array =>
    scaled(1 / size, transposed.apply(scaled(1 / size, A.apply(x, image), image), out), out);
  return size * Math.sqrt((yield* findingLanczosRange({ rows: A.cols, cols: A.cols, apply }, tolerance, true)).max);
}

export function operatorNorm2(A: Operator, tolerance: number): number {
  return finish(findingNorm2(A, tolerance));
}

const ARNOLDI_STEPS = 30;
const MAX_ARNOLDI_CYCLES = 60;

/** The largest modulus of a Ritz value. Between Arnoldi runs, power steps damp the rest of the spectrum. */
export function arnoldiRadius(T: Operator, tolerance: number): number {
  const n = T.rows;
  const basis = Array.from({ length: Math.min(n, ARNOLDI_STEPS) + 1 }, () => new Float64Array(n));
  basis[0].set(probeVector(n));
  let radius = n === 0 ? 0 : NaN;
  for (let cycle = 0; cycle < MAX_ARNOLDI_CYCLES; cycle++) {
    if (orthonormalize(basis[0], basis, 0)[0] === 0) return 0;
    const columns: Float64Array[] = [];
    let invariant = false;
    for (let k = 1; k < basis.length && !invariant; k++) {
      const column = orthonormalize(T.apply(basis[k - 1], basis[k]), basis, k);
      if (!allFinite(column)) return NaN;
      invariant = k === n || column[k] <= 1e-12 * norm2(column);
      columns.push(column);
    }
    // The eigenvalue routine squares its entries, and does not scale them.
    const unit = nearestPowerOfTwo(Math.max(...columns.map(normInf)) || 1);
    const ritz = new EigenvalueDecomposition(columns.map((_, i) => columns.map((column) => (column[i] ?? 0) / unit)));
    const last = radius;
    radius = unit * Math.max(...ritz.realEigenvalues.map((re, k) => Math.hypot(re, ritz.imaginaryEigenvalues[k])));
    if (invariant || Math.abs(radius - last) <= tolerance * radius) break;
    for (let step = 0; step < 2 * ARNOLDI_STEPS; step++) {
      scaled(1 / (norm2(T.apply(basis[0], basis[1])) || 1), basis[1], basis[0]);
    }
  }
  return radius;
}

/** An estimate of the largest singular value, from below. An operator needs `applyTransposed`. */
export function estimateNorm2(A: MatrixInput | LinearOperator, options?: EstimateOptions): number {
  return operatorNorm2(toOperator(A, 'A'), toleranceOf(options));
}

/** Estimates of the least and the greatest eigenvalue of a symmetric matrix or operator, from inside the spectrum. */
export function estimateEigenvalueRange(
  input: MatrixInput | LinearOperator,
  options?: EstimateOptions,
): EigenvalueRange {
  const A = toOperator(input, 'A');
  checkSquare(A, 'A');
  if (isMatrix(A) && !isSymmetric(A, 1e-12)) throw new InputError('A must be symmetric.');
  return finish(findingLanczosRange(A, toleranceOf(options)));
}

/** An estimate of the largest modulus of an eigenvalue. It can be too large for a matrix that is far from normal. */
export function estimateSpectralRadius(input: MatrixInput | LinearOperator, options?: EstimateOptions): number {
  const A = toOperator(input, 'A');
  checkSquare(A, 'A');
  return arnoldiRadius(A, toleranceOf(options));
}
