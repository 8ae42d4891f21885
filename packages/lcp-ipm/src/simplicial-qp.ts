import { InputError, type Result, type VectorInput } from '@orthant/core';
import {
  byResidual,
  fieldsOf,
  ifItFits,
  isAbsent,
  solve,
  solveAsync,
  toVector,
  type Run,
  type Solver,
} from '@orthant/core/internal';
import {
  add,
  diagonalOf,
  multiply,
  shift,
  toDense,
  toMatrix,
  transpose,
  type Matrix,
  type MatrixInput,
} from '@orthant/linalg';
import {
  checkShape,
  compact,
  dot,
  gram,
  isDefinite,
  isMatrix,
  lanczosRange,
  linearSolver,
  valuesOf,
  type Operator,
} from '@orthant/linalg/internal';
import { test, withScaling, type Lcp } from './lcp';
import { lcpTable, type LcpOptions } from './solve-lcp';

/** Minimize ½ xᵀQ x + bᵀx over the cone x = A y, y ≥ 0. Q must be semidefinite on the range of A. */
export interface SimplicialQpProblem {
  readonly Q: MatrixInput;
  readonly b: VectorInput;
  readonly A: MatrixInput;
  /** A warm start, as x or as its coefficients y. */
  readonly x0?: VectorInput | null;
  readonly y0?: VectorInput | null;
}

export interface SimplicialQpResult extends Result {
  /** The coefficients of x = A y. */
  y: Float64Array;
  objective: number;
}

interface Program extends Lcp {
  readonly Q: Matrix;
  readonly b: Float64Array;
  readonly image: Matrix;
}

/** A negative eigenvalue this small, after equilibration, is rounding. */
const ROUNDING = 1e-9;

/** An A this full makes AᵀQ A dense, and the dense product is many times faster. */
const FULL = 0.25;

function forProducts(A: Matrix): Matrix {
  return valuesOf(A).length > FULL * A.rows * A.cols ? toDense(A) : A;
}

/** The symmetric part of AᵀQ A; as an operator, if its entries cannot fit. */
function reducedHessian(Q: Matrix, A: Matrix): Operator {
  const symmetric = (M: Matrix): Matrix => add(M, transpose(M), 0.5, 0.5);
  const entries = ifItFits(() => symmetric(multiply(transpose(A), multiply(Q, A))));
  if (entries) return entries;
  const S = symmetric(Q);
  return { rows: A.cols, cols: A.cols, apply: (y, out) => A.applyTransposed(S.apply(A.apply(y)), out) };
}

function isConvex({ M, units }: Lcp, run: Run): boolean {
  if (!isMatrix(M)) {
    const { min, max } = lanczosRange(M, 1e-3);
    return min >= -ROUNDING * max;
  }
  const allowance = units.map((unit) => ROUNDING / unit ** 2);
  return isDefinite(shift(M, allowance), linearSolver(run, { method: 'cholesky', illConditioned: true }));
}

function coefficientsOf({ x0, y0 }: SimplicialQpProblem, A: Matrix): Float64Array | undefined {
  if (!isAbsent(y0)) return toVector(y0, 'y0', A.cols);
  if (isAbsent(x0)) return undefined;
  const side = A.applyTransposed(toVector(x0, 'x0', A.rows));
  // A warm start is only a help: it is dropped if finding it takes too much memory.
  return ifItFits(() => {
    const normal = gram(A);
    const solver = linearSolver(undefined);
    const floor = diagonalOf(normal).map((entry) => 1e-14 * entry || 1);
    return solver.factor(shift(normal, floor)) ? solver.solve(side) : undefined;
  });
}

const solver: Solver<SimplicialQpProblem, Program, Program, Pick<SimplicialQpResult, 'y' | 'objective'>> = {
  fields: /* @__PURE__ */ fieldsOf('simplicial-qp'),
  methods: lcpTable,
  check(problem, run) {
    const Q = compact(toMatrix(problem.Q, 'Q'));
    const A = forProducts(compact(toMatrix(problem.A, 'A')));
    checkShape(Q, 'Q', A.rows, A.rows);
    const b = toVector(problem.b, 'b', A.rows);
    const M = reducedHessian(Q, A);
    const bounds = { lower: new Float64Array(A.cols), upper: new Float64Array(A.cols).fill(Infinity) };
    const lcp = withScaling({ M, q: A.applyTransposed(b), ...bounds }, coefficientsOf(problem, A));
    if (!isConvex(lcp, run)) {
      throw new InputError(
        'Q must be positive semidefinite on the range of A. For a stationary point of another Q, use solveLcp.',
      );
    }
    return { ...lcp, Q, b, image: A };
  },
  load: (problem) => problem,
  judge(program, { companion: y = program.x0 }, run) {
    const { x, residual } = test(program, y, run);
    return byResidual(residual, run, { y: y.slice(), objective: dot(x, program.Q.apply(x)) / 2 + dot(program.b, x) });
  },
};

/** A convex program whose optimality conditions cannot be met has no minimum: it falls without bound along A y. */
function inProgramTerms(result: SimplicialQpResult): SimplicialQpResult {
  if (result.status !== 'infeasible') return result;
  const along = result.certificate ? ', along x = A × certificate' : '';
  return {
    ...result,
    status: 'unbounded',
    message: `The objective falls without bound${along}. Check the signs of b and A.`,
  };
}

/**
 * Minimizes a convex quadratic over the cone spanned by the columns of A. It solves the complementarity problem with
 * M = AᵀQ A and q = Aᵀb, under the test of `solveLcp` and with its methods.
 */
export function solveSimplicialQp(problem: SimplicialQpProblem, options?: LcpOptions): SimplicialQpResult {
  return inProgramTerms(solve(solver, problem, options));
}

/** `solveSimplicialQp`, yielding to the event loop. */
export async function solveSimplicialQpAsync(
  problem: SimplicialQpProblem,
  options?: LcpOptions,
): Promise<SimplicialQpResult> {
  return inProgramTerms(await solveAsync(solver, problem, options));
}
