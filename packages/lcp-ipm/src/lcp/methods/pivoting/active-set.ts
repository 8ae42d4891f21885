import { clamp, type Run, type Work } from '@orthant/core/internal';
import { DenseMatrix, normInf, shift, submatrix, type Matrix } from '@orthant/linalg';
import {
  gmres,
  isMatrix,
  iterateKrylov,
  linearSolver,
  solveSmall,
  type LinearSolver,
  type Operator,
} from '@orthant/linalg/internal';
import { slackOf } from '../../problem';
import type { Lcp } from '../../setup';
import { sweepDense } from './dense-sweep';

const AT_LOWER = -1;
const FREE = 0;
const AT_UPPER = 1;
/** Up to this order, plain elimination beats the blocked factorizations. */
const SMALL_ORDER = 40;
/** Holds nothing between calls. */
let table: Float64Array | undefined;
/** Equilibrated pivots below this mark a block as singular. */
const WEAK_PIVOT = 1e-10;
/** Added to a singular block. Refinement then leads to the solution nearest to the current point. */
const RIDGE = 1e-11;
const MAX_REFINEMENTS = 8;
/** A sign error this small, after equilibration, is rounding. */
const NOISE = 1e-15;

/** A guess of which variables lie at which bound, and the point where the others have w = 0. */
export class ActiveSet {
  readonly x: Float64Array;
  readonly w: Float64Array;
  /** The variables whose place is refuted, as many as `findMisplaced` counted. */
  readonly misplaced: number[];
  private readonly place: number[];
  private solver?: LinearSolver;
  private singular: boolean;

  constructor(
    private readonly lcp: Lcp,
    private readonly run: Run,
    start: Float64Array,
    /** If given, every block is taken as singular, and damped by this much. */
    private readonly ridge?: number,
  ) {
    this.misplaced = new Array<number>(start.length);
    this.place = new Array<number>(start.length);
    this.singular = ridge !== undefined;
    (this.x = run.scratch.allocate(start.length)).set(start);
    this.w = slackOf(lcp, start, run.scratch.allocate(start.length));
  }

  /** Puts each variable where a projected step x − w would. With `support`, none leaves a bound that it is on. */
  guess(support: boolean = false): void {
    const { x, w, place } = this;
    const { lower, upper, units } = this.lcp;
    for (let i = 0; i < x.length; i++) {
      const target = support ? x[i] : x[i] - w[i] * units[i] * units[i];
      place[i] = target <= lower[i] || lower[i] === upper[i] ? AT_LOWER : target >= upper[i] ? AT_UPPER : FREE;
    }
  }

  /** Improves a cold guess on a dense problem by projected sweeps, each far cheaper than a factorization. */
  guessBySweeps(count: number): void {
    const { x, w } = this;
    const { M, units } = this.lcp;
    const n = x.length;
    if (!(M instanceof DenseMatrix)) return this.guess();
    const { data } = M;
    for (let i = 0; i < n; i++) if (!(Math.abs(data[i * n + i] * units[i] * units[i] - 1) < 0.5)) return this.guess();
    for (let pass = 0; pass < count; pass++) sweepDense(this.lcp, M, x, w);
    this.guess(true);
  }

  /** Lists the free variables outside their bounds, and the bound ones whose w has the wrong sign. */
  findMisplaced(): number {
    const { x, w, place, misplaced } = this;
    const { lower, upper, units, scale } = this.lcp;
    let count = 0;
    for (let i = 0; i < x.length; i++) {
      const wrong =
        place[i] === FREE
          ? Math.max(lower[i] - x[i], x[i] - upper[i]) > NOISE * scale * units[i]
          : place[i] * w[i] * units[i] > NOISE * scale && lower[i] < upper[i];
      if (wrong) misplaced[count++] = i;
    }
    return count;
  }

  exchange(i: number): void {
    this.place[i] = this.place[i] !== FREE ? FREE : this.x[i] < this.lcp.lower[i] ? AT_LOWER : AT_UPPER;
  }

  /** Moves x into the bounds, and says whether it was outside. */
  project(): boolean {
    const { x, w, lcp } = this;
    let outside = false;
    for (let i = 0; i < x.length; i++) outside ||= x[i] < lcp.lower[i] || x[i] > lcp.upper[i];
    if (outside) slackOf(lcp, clamp(x, lcp), w);
    return outside;
  }

  /** Solves a small dense problem for the current guess at once. False leaves the work to `solve`. */
  solveAtOnce(): boolean {
    const { x, w, place, lcp } = this;
    const { M, q, units } = lcp;
    const n = x.length;
    if (n > SMALL_ORDER || this.singular || !(M instanceof DenseMatrix)) return false;
    const free = this.misplaced;
    const { data } = M;
    const block = (table ??= new Float64Array(SMALL_ORDER * (SMALL_ORDER + 1)));
    let k = 0;
    for (let i = 0; i < n; i++) w[i] = q[i];
    for (let j = 0; j < n; j++) {
      if (place[j] === FREE) free[k++] = j;
      else if ((x[j] = place[j] === AT_LOWER ? lcp.lower[j] : lcp.upper[j]) !== 0)
        for (let i = 0; i < n; i++) w[i] += data[i * n + j] * x[j];
    }
    for (let a = 0, p = 0; a < k; a++) {
      const row = free[a] * n;
      const unit = units[free[a]];
      for (let b = 0; b < k; b++) block[p++] = unit * data[row + free[b]] * units[free[b]];
      block[p++] = -unit * w[free[a]];
    }
    this.run.stats.factorizations++;
    if (!solveSmall(k, block, WEAK_PIVOT)) return !(this.singular = true);
    for (let a = 0; a < k; a++) x[free[a]] = block[a] = block[a * (k + 1) + k] * units[free[a]];
    for (let i = 0; i < n; i++) {
      let sum = w[i];
      if (place[i] === FREE) sum = 0;
      else for (let a = 0, row = i * n; a < k; a++) sum += data[row + free[a]] * block[a];
      w[i] = sum;
    }
    return true;
  }

  /** Moves x to the point of the current guess, by factors or, without `factors`, by GMRES. False if that fails. */
  *solve(factors: boolean): Work<boolean> {
    const { x, w, place, lcp } = this;
    const { M, lower, upper, units } = lcp;
    const free: number[] = [];
    for (let i = 0; i < x.length; i++) {
      if (place[i] === FREE) free.push(i);
      else x[i] = place[i] === AT_LOWER ? lower[i] : upper[i];
    }
    const direct = factors && isMatrix(M);
    if (direct && free.length > 0 && !this.factor(submatrix(M, free, free), free)) return false;
    if (direct && !this.singular) for (const i of free) x[i] = 0;
    else clamp(x, lcp);
    const side = new Float64Array(free.length);
    const step = new Float64Array(free.length);
    for (let count = 0, last = Infinity; ; count++) {
      slackOf(lcp, x, w);
      let size = 0;
      free.forEach((i, k) => (size = Math.max(size, Math.abs((side[k] = w[i]) * units[i]) / lcp.scale)));
      const goal = count === 0 ? 0 : direct ? 1e-14 : this.run.tolerance / 100;
      if (!(size > goal && size < last / 2) || count > MAX_REFINEMENTS) return Number.isFinite(size);
      last = size;
      if (direct) this.solver?.solve(side, step);
      else yield* this.iterate(free, side, step, Math.max(1e-6, this.run.tolerance / 100 / size));
      free.forEach((i, k) => (x[i] -= step[k]));
      yield;
    }
  }

  private factor(block: Matrix, free: number[]): boolean {
    const solver = (this.solver ??= linearSolver(this.run, { illConditioned: true }));
    this.singular ||= !solver.factor(block) || !(normInf(solver.factors.inverse) * WEAK_PIVOT < 1);
    return (
      !this.singular ||
      solver.factor(
        shift(
          block,
          Float64Array.from(free, (i) => (this.ridge ?? RIDGE) / this.lcp.units[i] ** 2),
        ),
      )
    );
  }

  /** GMRES on the equilibrated free block, known only by products with M. */
  private *iterate(free: number[], side: Float64Array, step: Float64Array, reduction: number): Work<void> {
    const { M, units } = this.lcp;
    const full = new Float64Array(M.rows);
    const product = new Float64Array(M.rows);
    const apply = (v: Float64Array, out: Float64Array): Float64Array => {
      for (let k = 0; k < free.length; k++) full[free[k]] = v[k] * units[free[k]];
      M.apply(full, product);
      for (let k = 0; k < free.length; k++) out[k] = product[free[k]] * units[free[k]];
      return out;
    };
    const block: Operator = { rows: free.length, cols: free.length, apply };
    const b = side.map((value, k) => value * units[free[k]]);
    yield* iterateKrylov(gmres, block, b, step, { reduction, maxIterations: 2000, monitor: this.run });
    free.forEach((i, k) => (step[k] *= units[i]));
  }
}
