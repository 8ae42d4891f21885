import { InputError } from '@orthant/core';
import { checkParameter, finish, toVector } from '@orthant/core/internal';
import { compact } from '../matrix/convert';
import { DenseMatrix } from '../matrix/dense-matrix';
import { toMatrix } from '../matrix/input';
import { checkShape, checkSquare } from '../matrix/shape';
import { isSymmetric } from '../matrix/structure';
import { scale } from '../matrix/sums';
import type { Matrix, MatrixInput } from '../matrix/types';
import { scaleRowsAndColumns } from '../scaling/for-factors';
import { AnalysisCache } from '../sparse/analysis';
import { bandEntries, naturalBand } from '../sparse/band';
import { combine, normInf } from '../vector';
import type { FactorizationFailure } from './factored-matrix';
import { LinearSolver, mayBeDefinite, type FactorizationMethod } from './linear-solver';

export interface FactorizeOptions {
  /**
   * `auto` tries Cholesky on a symmetric matrix with a positive diagonal, and otherwise uses LU. `ldl` takes any
   * dense symmetric matrix, and a sparse one that is quasi-definite.
   * @defaultValue 'auto'
   */
  readonly method?: 'auto' | FactorizationMethod;
}

/** A factored square matrix. It refers to the matrix for refinement, so leave that unchanged while you solve. */
export interface Factorization {
  readonly method: FactorizationMethod;
  /** Set if the matrix is singular to working precision or, for Cholesky, not positive definite. */
  readonly failure: FactorizationFailure | undefined;
  /** Stored entries of the factors. */
  readonly entries: number;
  /** The number of negative eigenvalues, after `cholesky` or `ldl`. */
  readonly negativeEigenvalues: number | undefined;
  /** A⁻¹ b, refined. After a `failure` it throws an `InputError`, unless it finds an x that does satisfy A x = b. */
  solve(b: ArrayLike<number>): Float64Array;
  /** A⁻ᵀ b, likewise. */
  solveTransposed(b: ArrayLike<number>): Float64Array;
  /** An estimate of the condition number in the 1-norm; infinite if the elimination broke down. */
  condition(): number;
}

/** The ordering and structure found for a pattern. */
export interface Analysis {
  /** Entries that the factors will have, unless pivoting adds some. For a very sparse LU it is an upper estimate. */
  readonly entries: number;
  /** Factors a matrix of the same order. With the analysed pattern, the analysis is not repeated. */
  factor(A: MatrixInput): Factorization;
}

/** Entries that differ by rounding alone still count as symmetric. */
const SYMMETRY_TOLERANCE = 1e-12;
/** The relative residual at which a solution of a numerically singular system is still returned. */
const SOLVED = 1e-10;

function checkMethod(options: FactorizeOptions | undefined): 'auto' | FactorizationMethod {
  const unknown = Object.keys(options ?? {}).find((name) => name !== 'method');
  if (unknown) throw new InputError(`Unknown option '${unknown}'. The only option is 'method'.`);
  const method = options?.method ?? 'auto';
  checkParameter('method', method, { type: 'choice', choices: ['auto', 'cholesky', 'ldl', 'lu'] });
  return method;
}

function checkMatrix(input: MatrixInput, method: string): Matrix {
  const A = toMatrix(input);
  checkSquare(A, 'A');
  if ((method === 'cholesky' || method === 'ldl') && !isSymmetric(A, SYMMETRY_TOLERANCE)) {
    throw new InputError(`A must be symmetric for '${method}', with both triangles stored.`);
  }
  // A sparse LDLᵀ makes no interchanges, so a dense input keeps the dense one.
  return method === 'ldl' ? A : compact(A);
}

function factorWith(A: Matrix, method: 'auto' | FactorizationMethod, analyses: AnalysisCache): Factorization {
  const solver = new LinearSolver(undefined, { method }, analyses);
  solver.factor(A);
  solver.probe();
  const { factors, failure } = solver;
  const complete = factors.count === A.rows;
  const symmetric = solver.method !== 'lu';

  const solve = (input: ArrayLike<number>, transposed: boolean): Float64Array => {
    const b = toVector(input, 'b', A.rows);
    const x = complete ? solver.solveRefined(b, undefined, transposed) : undefined;
    if (x && !failure) return x;
    if (x && normInf(combine(1, transposed ? A.applyTransposed(x) : A.apply(x), -1, b)) <= SOLVED * normInf(b))
      return x;
    const cause = failure?.reason === 'singular' ? 'singular to working precision' : 'not positive definite';
    const hint = solver.method === 'ldl' && !complete ? ", or needs the interchanges of 'lu'" : '';
    throw new InputError(`A is ${cause} (at pivot ${failure?.pivot})${hint}, so the system cannot be solved.`);
  };
  return {
    method: solver.method,
    failure,
    entries: factors.entries,
    negativeEigenvalues: symmetric && complete ? factors.negativePivots : undefined,
    solve: (b) => solve(b, false),
    solveTransposed: (b) => solve(b, true),
    condition: () => (complete ? solver.condition() : Infinity),
  };
}

/**
 * Factors a square matrix: Cholesky or LU, dense or sparse. Rows and columns are scaled first. A factorization that
 * would pass `limits.bytes` is foreseen and throws a `RangeError`.
 *
 * @example
 * factorize([[4, 1], [1, 3]]).solve([1, 2]);
 */
export function factorize(A: MatrixInput, options?: FactorizeOptions): Factorization {
  const method = checkMethod(options);
  return factorWith(checkMatrix(A, method), method, new AnalysisCache());
}

/** Orders and analyses a matrix once, for many factorizations with its pattern. */
export function analyze(pattern: MatrixInput, options?: FactorizeOptions): Analysis {
  const method = checkMethod(options);
  const A = checkMatrix(pattern, method);
  const n = A.rows;
  const analyses = new AnalysisCache();
  const symmetric = method === 'auto' ? mayBeDefinite(A) : method !== 'lu';
  let entries = symmetric ? (n * (n + 1)) / 2 : n * n;
  if (!(A instanceof DenseMatrix)) {
    const { row, col } = scaleRowsAndColumns(A);
    const kind = !symmetric ? 'general' : method === 'ldl' ? 'symmetric' : 'definite';
    const band = kind === 'symmetric' ? undefined : naturalBand(A, symmetric);
    entries = band ? bandEntries(n, band.lower, band.upper) : finish(analyses.renew(scale(A, row, col), kind)).size;
  }
  return {
    entries,
    factor: (values) => {
      const next = checkMatrix(values, method);
      checkShape(next, 'A', n, n);
      return factorWith(next, method, analyses);
    },
  };
}
