import { finish, type Monitor, type Work } from '@orthant/core/internal';
import { acquireKernels, releaseKernels } from '../kernels/workspace';
import { DenseMatrix } from '../matrix/dense-matrix';
import { valuesOf } from '../matrix/input';
import { matrixNorm } from '../matrix/norms';
import { findEntry, type SparseMatrix } from '../matrix/sparse-matrix';
import { isSymmetric } from '../matrix/structure';
import { scale } from '../matrix/sums';
import type { Matrix } from '../matrix/types';
import {
  isBalanced,
  noScaling,
  scaleDiagonal,
  scaleRowsAndColumns,
  scaleSymmetric,
  type Scaling,
} from '../scaling/for-factors';
import { AnalysisCache, type MatrixKind, type SparseAnalysis } from '../sparse/analysis';
import { naturalBand, type Band } from '../sparse/band';
import { factorSparse } from '../sparse/multifrontal';
import { axpy, combine, normInf, probeVector, times } from '../vector';
import { BandFactors } from './band-factors';
import { estimateNorm1 } from './condition';
import { factorDense, isNearlyFull } from './dense-factorization';
import type { FactoredMatrix, FactorizationFailure } from './factored-matrix';
import { Factors } from './factors';
import type { Elimination, Regularization } from './front';
import { eliminateIndefinite } from './indefinite-front';
import { eliminateLu } from './lu-front';
import { RowFactors } from './row-factors';
import { eliminateSymmetric } from './symmetric-front';

export type FactorizationMethod = 'cholesky' | 'ldl' | 'lu';

export interface LinearSolverOptions {
  /**
   * `auto` tries Cholesky on a symmetric matrix with a positive diagonal, and otherwise LU. `cholesky` and `ldl`
   * take symmetry on trust and read the upper triangle only (refinement multiplies by the whole matrix).
   */
  readonly method?: 'auto' | FactorizationMethod;
  /** For `ldl` on a quasi-definite matrix: the sign of each pivot. The matrix is then factored unscaled. */
  readonly signs?: Int8Array;
  /** Replaces weak pivots of `cholesky` (relative to the diagonal) or of `ldl` with signs (absolute). */
  readonly regularization?: Regularization;
  /** Accept any nonzero pivots, as interior-point methods must. Implied by `signs` and `regularization`. */
  readonly illConditioned?: boolean;
}

/** A scaled pivot or a growth beyond this calls for a condition estimate. */
const SUSPICIOUS = 1e8;
/** Factors of this many times the foreseen size call for a new analysis. */
const MOST_SURPRISE = 4;
const ROUNDING_LEVEL = 16 * Number.EPSILON;

/** Factors one matrix after another, keeping the sparse analysis while the pattern stays, and the storage always. */
export class LinearSolver {
  method: FactorizationMethod = 'lu';
  factors!: FactoredMatrix;
  matrix!: Matrix;
  scaling!: Scaling;
  private work!: Float64Array;
  /** The unsymmetric and the symmetric analysis that this solver made last. A new one takes its place. */
  private readonly made: (SparseAnalysis | undefined)[] = [undefined, undefined];

  constructor(
    private monitor?: Monitor,
    protected readonly options: LinearSolverOptions = {},
    private readonly analyses: AnalysisCache = new AnalysisCache(),
  ) {}

  /** A solver that a workspace has kept counts for the run that has it now. */
  workFor(run: Monitor): this {
    this.monitor = run;
    return this;
  }

  get failure(): FactorizationFailure | undefined {
    return this.factors.failure;
  }

  /** Factors a square matrix, replacing the last one. False means `failure`; NaN in A fails here or in the solution. */
  factor(A: Matrix): boolean {
    return finish(this.factoring(A), this.monitor);
  }

  /** The same, with pauses. A method should prefer it wherever the matrix may be large. */
  *factoring(A: Matrix): Work<boolean> {
    const { method = 'auto', illConditioned, signs, regularization } = this.options;
    if (this.monitor) this.monitor.stats.factorizations++;
    if (this.work?.length !== A.rows) this.work = new Float64Array(A.rows);
    this.matrix = A;
    if (method !== 'auto') yield* this.eliminate(method);
    else if (!(mayBeDefinite(A) && (yield* this.eliminate('cholesky')))) yield* this.eliminate('lu');
    if (this.failure || illConditioned || signs || regularization) return !this.failure;
    if (Math.abs(this.factors.inverse[this.factors.weakestPivot()]) > SUSPICIOUS) this.checkCondition();
    return !this.failure;
  }

  /** Catches near singularity that leaves no small pivot, at the cost of one solve at most. */
  probe(): void {
    if (this.failure) return;
    const probe = probeVector(this.matrix.rows);
    const energy = this.method === 'cholesky' ? this.factors.energy?.(probe) : undefined;
    const growth = energy ?? normInf(this.solveScaled(probe, false, this.work));
    if (!(growth < SUSPICIOUS)) this.checkCondition();
  }

  /** A⁻¹ b, or A⁻ᵀ b. `out` may be b. */
  solve(b: Float64Array, out: Float64Array = new Float64Array(b.length), transposed: boolean = false): Float64Array {
    if (this.options.signs) {
      this.work.set(b);
      return this.solveScaled(this.work, transposed, out);
    }
    const { row, col } = this.scaling;
    this.solveScaled(times(b, transposed ? col : row, this.work), transposed, out);
    return times(out, transposed ? row : col, out);
  }

  /** The same with iterative refinement, until the residual is at rounding level or stops halving. `out` must not be b. */
  solveRefined(
    b: Float64Array,
    out: Float64Array = new Float64Array(b.length),
    transposed: boolean = false,
  ): Float64Array {
    const x = this.solve(b, out, transposed);
    const residual = new Float64Array(b.length);
    let previous: Float64Array | undefined;
    const [ofB, ofX] = transposed ? [this.scaling.col, this.scaling.row] : [this.scaling.row, this.scaling.col];
    // After scaling the entries are about 1, so a residual this small is a backward error at rounding level.
    let goal = 0;
    for (let i = 0; i < x.length; i++) goal = Math.max(goal, ROUNDING_LEVEL * Math.abs(x[i] / ofX[i]));
    for (let step = 0, last = Infinity; step < 8; step++) {
      const product = transposed ? this.matrix.applyTransposed(x, residual) : this.matrix.apply(x, residual);
      const size = normInf(times(combine(1, b, -1, product, residual), ofB, this.work));
      if (previous && !(size <= last)) x.set(previous);
      if (!(size > goal && size < last / 2)) break;
      last = size;
      (previous ??= new Float64Array(b.length)).set(x);
      axpy(1, this.solve(residual, residual, transposed), x);
      // A correction this small leaves nothing for another one to gain.
      if (normInf(residual) <= 1e-9 * normInf(x)) break;
    }
    return x;
  }

  /** An estimate of ‖A‖₁ ‖A⁻¹‖₁. */
  condition(): number {
    const inverse = estimateNorm1(this.matrix.rows, (x, transposed) => this.solve(x, undefined, transposed));
    return matrixNorm(this.matrix, 'one') * inverse;
  }

  /** Singular to working precision means a condition number above 1/ε after scaling. */
  private checkCondition(): void {
    const { factors, matrix, scaling } = this;
    const inverse = estimateNorm1(matrix.rows, (x, transposed) => this.solveScaled(x, transposed));
    if (matrixNorm(scale(matrix, scaling.row, scaling.col), 'one') * inverse * Number.EPSILON < 1) return;
    factors.failure = { reason: 'singular', pivot: factors.columnOf(factors.weakestPivot()) };
  }

  /** Overwrites b. The factors of a dense matrix are those of its transpose. */
  private solveScaled(
    b: Float64Array,
    transposed: boolean,
    out: Float64Array = new Float64Array(b.length),
  ): Float64Array {
    this.factors.solve(b, out, transposed !== this.matrix instanceof DenseMatrix);
    return out;
  }

  private *eliminate(method: FactorizationMethod): Work<boolean> {
    const { matrix: A } = this;
    const signs = method === 'cholesky' ? 1 : (this.options.signs ?? 0);
    const symmetric = method !== 'lu';
    this.method = method;
    const general = !symmetric && A instanceof DenseMatrix && isBalanced(A) ? noScaling : scaleRowsAndColumns;
    if (!(signs instanceof Int8Array && this.scaling?.row.length === A.rows))
      this.scaling = (!symmetric ? general : signs === 1 ? scaleDiagonal : signs ? noScaling : scaleSymmetric)(A);
    const eliminate = symmetric ? eliminateSymmetric : eliminateLu;
    if (A instanceof DenseMatrix || (signs && symmetric && isNearlyFull(A))) {
      const dense = symmetric && !signs ? eliminateIndefinite : eliminate;
      yield* this.withKernels(signs, (elimination) => factorDense(A, this.scaling, symmetric, dense, elimination));
    } else
      yield* this.eliminateSparse(
        A,
        !symmetric ? 'general' : signs === 1 && !this.options.regularization ? 'definite' : 'symmetric',
        signs,
      );
    return !this.failure;
  }

  /** Eliminates in the way that the structure of A calls for. */
  private *eliminateSparse(A: SparseMatrix, kind: MatrixKind, signs: Elimination['signs']): Work<void> {
    const { scaling, analyses, made } = this;
    const symmetric = kind !== 'general';
    const inBand = (band: Band): Work<void> => this.storage(BandFactors).factor(A, scaling, band, symmetric);
    const band = kind === 'symmetric' ? undefined : naturalBand(A, symmetric);
    if (band) return yield* inBand(band);
    const scaled = signs instanceof Int8Array ? A : scale(A, scaling.row, scaling.col);
    // Pivots paired for earlier values may not suit these at all, so work by a kept analysis may be given up.
    for (let kept = analyses.find(A, kind); ; kept = undefined) {
      if (!kept) analyses.forget(made[Number(symmetric)]);
      const analysis = kept ?? (made[Number(symmetric)] = yield* analyses.renew(scaled, kind));
      if ('band' in analysis) return yield* inBand(analysis.band);
      const eliminate = symmetric ? eliminateSymmetric : eliminateLu;
      const finished = yield* 'rows' in analysis
        ? this.storage(RowFactors).factor(
            scaled,
            analysis.rows,
            analysis.size,
            kept ? MOST_SURPRISE * (analysis.size + A.col.length) : Infinity,
          )
        : this.withKernels(signs, (elimination) =>
            factorSparse(scaled.value, analysis, eliminate, elimination, !!kept),
          );
      if (finished) return;
      analyses.forget(kept);
    }
  }

  private *withKernels<Result>(
    signs: Elimination['signs'],
    run: (elimination: Elimination) => Work<Result>,
  ): Work<Result> {
    const factors = this.storage(Factors);
    const kernels = acquireKernels();
    try {
      return yield* run({ kernels, factors, signs, regularization: this.options.regularization });
    } finally {
      releaseKernels(kernels);
    }
  }

  /** Makes the factors of this class and of the order of the matrix, keeping the last ones if they are. */
  private storage<Stored extends FactoredMatrix>(Storage: new (order: number) => Stored): Stored {
    const { factors, matrix } = this;
    return factors instanceof Storage && factors.order === matrix.rows
      ? factors
      : (this.factors = new Storage(matrix.rows));
  }
}

/** Symmetric with a positive diagonal. */
export function mayBeDefinite(A: Matrix): boolean {
  const values = valuesOf(A);
  if (!isSymmetric(A)) return false;
  for (let i = 0; i < A.rows; i++)
    if (!(values[A instanceof DenseMatrix ? i * A.cols + i : findEntry(A, i, i)] > 0)) return false;
  return true;
}
