// The equations w = 0 of the variables that are off their bounds.
import { clamp, type Run, type Work } from '@orthant/core/internal';
import { DenseMatrix, normInf, scale, shift, submatrix, type Matrix, type SparseMatrix } from '@orthant/linalg';
import {
  addTerms,
  DATA_ROUNDING,
  gmres,
  isMatrix,
  iterateKrylov,
  linearSolver,
  MultigridSolver,
  prefersMultigrid,
  times,
  type LinearSolver,
  type Operator,
  type Scaling,
} from '@orthant/linalg/internal';
import { CANCELLED, corrected, NOISE } from '../../../rounding';
import { originOf } from '../../frame';
import { slackOf } from '../../problem';
import type { Lcp } from '../../setup';

/** Equilibrated pivots below this mark a block as singular. */
export const WEAK_PIVOT: number = 1e-10;
/** A pivot above this, though weak, is more than rounding. */
const REAL_PIVOT = 1e-14;
/** Added to a singular block. Refinement then leads to the solution nearest to the start. */
const RIDGE = 1e-11;
const MAX_REFINEMENTS = 8;
/** A block that needs more than these has a real pivot near the ridge, and keeps an error along it. */
const QUICK_REFINEMENTS = 3;
/** The share of w that multigrid may leave while the guess still changes. */
const FORCING = 1e-3;
/** Multigrid to rounding costs about as much as this many solves to the usual tolerance. */
const SOLVES_TO_ROUNDING = 2;

/** |wᵢ| over the magnitudes of row i's terms. Their sum stops once it shows wᵢ to be noise. */
function shareOfTerms(M: Matrix, i: number, x: Float64Array, side: number, w: number): number {
  const enough = Math.abs(w) / NOISE;
  let terms = Math.abs(side);
  if (M instanceof DenseMatrix) {
    const { data, cols } = M;
    for (let j = 0, p = i * cols; j < cols && terms < enough; j++) terms += Math.abs(data[p++] * x[j]);
  } else {
    const { rowStart, col, value } = M;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) terms += Math.abs(value[p] * x[col[p]]);
  }
  return w === 0 ? 0 : Math.abs(w) / terms;
}

/** Moves the free entries of a point x, and keeps its slack w up to date. */
export class FreeBlock {
  /** Whether a block has proved singular. The later ones are then taken to be so too. */
  singular: boolean = false;
  /** Whether the last solve has met every row as well as the data allow. */
  holds: boolean = true;
  private free: number[] = [];
  private step?: Float64Array;
  private solver?: LinearSolver;
  /** What was applied to the block before it was factored. */
  private scaling?: Scaling;
  private weakestPivot: number = WEAK_PIVOT;
  /** The share of its terms that GMRES may leave in a row. */
  private looseness: number;
  private direct: boolean = true;
  private multigrid?: MultigridSolver;
  private triesMultigrid: boolean = true;
  /** For an operator, an estimate of each row's terms at x. */
  private terms?: Float64Array;

  constructor(
    private readonly lcp: Lcp,
    private readonly start: Float64Array,
    private readonly x: Float64Array,
    private readonly w: Float64Array,
    private readonly run: Run,
  ) {
    this.looseness = Math.max(NOISE, run.tolerance / 100);
  }

  /** |wᵢ| relative to the terms of its own row. */
  errorOf(i: number): number {
    const { M, q } = this.lcp;
    if (isMatrix(M)) return shareOfTerms(M, i, this.x, q[i], this.w[i]);
    return this.w[i] && Math.abs(this.w[i]) / (this.terms ??= addTerms(M, this.x, q.map(Math.abs)))[i];
  }

  /** Solves for these variables, by factors or multigrid or, without `factors`, by GMRES. False if that fails. */
  *solve(free: number[], factors: boolean): Work<boolean> {
    const { x, w, lcp } = this;
    const { M, row } = lcp;
    const isSame = free.length === this.free.length && free.every((i, k) => i === this.free[k]);
    const block = factors && isMatrix(M) && free.length > 0 ? submatrix(M, free, free) : undefined;
    const fills = block && this.triesMultigrid && prefersMultigrid(block, this.run, SOLVES_TO_ROUNDING);
    if (!(fills && isSame)) this.multigrid = fills ? new MultigridSolver(this.run) : undefined;
    const { multigrid } = this;
    const direct = (this.direct = factors && isMatrix(M) && !multigrid);
    this.free = free;
    if (direct && block && !(yield* this.factor(block))) return false;
    if (direct) for (const i of free) x[i] = this.singular ? this.start[i] : 0;
    else clamp(x, lcp);
    const side = new Float64Array(free.length);
    const step = (this.step = new Float64Array(free.length));
    const isFromZero = direct && !this.singular;
    const allowed = direct ? NOISE : this.looseness;
    for (let count = 0, last = Infinity; ; count++) {
      slackOf(lcp, x, w);
      this.terms = undefined;
      let size = 0;
      for (let k = 0; k < free.length; k++) {
        const error = isFromZero && count === 0 ? 1 : this.errorOf(free[k]);
        // The noise of a large row must stay out of the correction, whose rounding would carry it to the small ones.
        side[k] = error <= NOISE ? 0 : w[free[k]];
        if (!(error <= allowed)) size = Math.max(size, Math.abs(side[k]) * row[free[k]]);
      }
      const isRough = direct ? count > QUICK_REFINEMENTS : !this.run.settings.toleranceGiven;
      this.holds = size === 0 && !(isRough && this.canTighten);
      if (!(size > 0 && (size < last / 2 || (this.singular && count < 2))) || count > MAX_REFINEMENTS) {
        if (direct && this.singular && size >= last / 2) this.undoIdleDrift(size, count);
        return Number.isFinite(size);
      }
      const isEarly = multigrid && this.canTighten;
      if (isEarly && count > 0) return true;
      last = size;
      const reduction = isEarly ? FORCING : Math.min(0.01, Math.max(1e-6, (allowed * lcp.scale) / size));
      if (direct) this.correct(side, step);
      else if (!multigrid) yield* this.iterate(side, step, reduction);
      else if (!(yield* multigrid.solve(block as SparseMatrix, side, step, reduction))) {
        this.triesMultigrid = false;
        return yield* this.solve(free, factors);
      }
      free.forEach((i, k) => (x[i] = corrected(x[i], -step[k])));
      yield;
    }
  }

  get canTighten(): boolean {
    return this.direct ? this.singular && this.weakestPivot > REAL_PIVOT : this.looseness > NOISE;
  }

  /** Lets the next solve go to rounding, or trust weak pivots. False if the last one has already. */
  tighten(): boolean {
    if (!this.canTighten) return false;
    this.looseness = NOISE;
    this.singular = false;
    this.weakestPivot = REAL_PIVOT;
    return true;
  }

  /** If the equations are singular and in conflict, the null vector along which each correction moves x. */
  drift(): Float64Array | undefined {
    const { step, free, lcp } = this;
    if (this.holds || !this.singular || !step) return undefined;
    const floor = CANCELLED * normInf(step.map((entry, k) => entry / lcp.col[free[k]]));
    const drift = new Float64Array(this.x.length);
    free.forEach((i, k) => Math.abs(step[k]) > floor * lcp.col[i] && (drift[i] = -step[k]));
    return drift;
  }

  /** Where the conflict, of this equilibrated size, is only the rounding of the data, the drift leads nowhere. */
  private undoIdleDrift(size: number, corrections: number): void {
    const { x, w, lcp, free, step } = this;
    const { q, row, sides } = lcp;
    const driving = slackOf(lcp, originOf(lcp));
    const dataOf = (i: number): number => Math.abs(driving[i]) + (sides ? sides[i] - Math.abs(q[i]) : 0);
    const data = free.reduce((largest, i) => Math.max(largest, dataOf(i) * row[i]), 0);
    if (!step || size > Math.min(DATA_ROUNDING, this.run.tolerance) * data || size < CANCELLED * RIDGE * data) return;
    free.forEach((i, k) => (x[i] += corrections * step[k]));
    slackOf(lcp, x, w);
    this.holds = true;
  }

  private *factor(block: Matrix): Work<boolean> {
    const { row, col } = this.lcp;
    const solver = (this.solver ??= linearSolver(this.run, { illConditioned: true }));
    // The factorization scales by largest entries, which cannot undo independent units of rows and columns.
    const left = Float64Array.from(this.free, (i) => row[i]);
    const right = Float64Array.from(this.free, (i) => col[i]);
    this.scaling = row === col ? undefined : { row: left, col: right };
    const balanced = this.scaling ? scale(block, left, right) : block;
    this.singular ||=
      !(yield* solver.factoring(balanced)) || !(normInf(solver.factors.inverse) * this.weakestPivot < 1);
    return (
      !this.singular ||
      (yield* solver.factoring(shift(balanced, this.scaling ? RIDGE : left.map((unit) => RIDGE / unit ** 2))))
    );
  }

  private correct(side: Float64Array, step: Float64Array): void {
    const { scaling, solver } = this;
    solver?.solve(scaling ? times(side, scaling.row, side) : side, step);
    if (scaling) times(step, scaling.col, step);
  }

  /** GMRES on the equilibrated block, known only by products with M. */
  private *iterate(side: Float64Array, step: Float64Array, reduction: number): Work<void> {
    const { free } = this;
    const { M, row, col } = this.lcp;
    const full = new Float64Array(M.rows);
    const product = new Float64Array(M.rows);
    const apply = (v: Float64Array, out: Float64Array): Float64Array => {
      for (let k = 0; k < free.length; k++) full[free[k]] = v[k] * col[free[k]];
      if (!isMatrix(M)) this.run.countEvaluation();
      M.apply(full, product);
      for (let k = 0; k < free.length; k++) out[k] = product[free[k]] * row[free[k]];
      return out;
    };
    const block: Operator = { rows: free.length, cols: free.length, apply };
    const b = side.map((value, k) => value * row[free[k]]);
    yield* iterateKrylov(gmres, block, b, step, { reduction, maxIterations: 2000, monitor: this.run });
    free.forEach((i, k) => (step[k] *= col[i]));
  }
}
