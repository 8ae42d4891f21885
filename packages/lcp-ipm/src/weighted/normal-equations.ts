import { ifWorkFits, type Run, type Work } from '@orthant/core/internal';
import { shift, submatrix, transpose, type Matrix } from '@orthant/linalg';
import {
  forEachEntry,
  formingGram,
  linearSolver,
  longRows,
  productForm,
  range,
  scaled,
  solveByCg,
  times,
  type LinearSolver,
  type Precondition,
} from '@orthant/linalg/internal';

/** Applies (A diag(d) Aᵀ)⁻¹. It may overwrite its argument. */
export type NormalSolve = (side: Float64Array) => Float64Array;

/** Long columns are kept apart only if there are this many equations for each. Otherwise a full A D Aᵀ is cheaper. */
const EQUATIONS_PER_COLUMN = 10;
/** The share of the diagonal that gives a size to an equation which has only long columns. */
const RIDGE = 1e-18;
/** The product form divides by each pivot that is kept, so those that are mostly rounding must go too. */
const WEAK_PIVOT = 1e-13;

/** A Cholesky factorization that drops the equations which rounding or dependence has emptied. */
export function normalSolver(run: Run, threshold: number = 1e-15): LinearSolver {
  return linearSolver(run, { method: 'cholesky', regularization: { threshold, replacement: 1e30 } });
}

function diagonalFor(A: Matrix, d: Float64Array): Float64Array {
  const diagonal = new Float64Array(A.rows);
  forEachEntry(A, (i, j, value) => (diagonal[i] += value * value * d[j]));
  return diagonal;
}

/** Null if the factorization fails. */
type Factoring = Work<NormalSolve | null>;

function* byCholesky(columns: Matrix, d: Float64Array, cholesky: LinearSolver): Factoring {
  const normal = yield* formingGram(columns, d);
  return (yield* cholesky.factoring(normal)) ? (side) => cholesky.solve(side, side) : null;
}

/** Columns that would make the factors dense are added to them in product form. */
function byFactors(A: Matrix, run: Run): (d: Float64Array) => Factoring {
  const columns = transpose(A);
  const long = longRows(columns);
  if (long.length === 0 || long.length * EQUATIONS_PER_COLUMN > A.rows) {
    const cholesky = normalSolver(run);
    return (d) => byCholesky(columns, d, cholesky);
  }
  const isLong = new Set(long);
  const short = [...range(A.cols)].filter((j) => !isLong.has(j));
  const [sparse, full] = [short, long].map((part) => submatrix(columns, part, range(A.rows)));
  const cholesky = normalSolver(run, WEAK_PIVOT);
  return function* (d) {
    const [ofShort, ofLong] = [short, long].map((part) => Float64Array.from(part, (j) => d[j]));
    const normal = shift(yield* formingGram(sparse, ofShort), scaled(RIDGE, diagonalFor(A, d)));
    return (yield* cholesky.factoring(normal)) ? productForm(cholesky, full, ofLong) : null;
  };
}

function byConjugateGradients(A: Matrix, d: Float64Array, run: Run): NormalSolve {
  const work = new Float64Array(A.cols);
  const inverse = diagonalFor(A, d).map((entry) => 1 / (entry || 1));
  const apply = (v: Float64Array, out: Float64Array): Float64Array =>
    A.apply(times(A.applyTransposed(v, work), d, work), out);
  const precondition: Precondition = (r, out) => times(r, inverse, out);
  return (side) => solveByCg(apply, side, { reduction: 1e-10, precondition }, run);
}

/** Prepares A diag(d) Aᵀ for one d after another. Where its factors cannot fit, `auto` turns to conjugate gradients. */
export class NormalEquations {
  private readonly factoring: (d: Float64Array) => Factoring;
  private fits: boolean = true;

  constructor(
    private readonly A: Matrix,
    private readonly run: Run,
  ) {
    this.factoring = byFactors(A, run);
  }

  *factor(d: Float64Array): Work<NormalSolve | undefined> {
    const { A, run } = this;
    if (this.fits) {
      const solve = yield* run.settings.method === 'auto' ? ifWorkFits(this.factoring(d)) : this.factoring(d);
      if (solve !== undefined) return solve ?? undefined;
      this.fits = false;
    }
    return byConjugateGradients(A, d, run);
  }
}
