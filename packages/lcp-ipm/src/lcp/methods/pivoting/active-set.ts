import { clamp, type Run, type Work } from '@orthant/core/internal';
import { DenseMatrix } from '@orthant/linalg';
import { solveChain, solveSmall, type Chain } from '@orthant/linalg/internal';
import { NOISE } from '../../../rounding';
import { slackOf } from '../../problem';
import type { Lcp } from '../../setup';
import { chainOf, sweepChain } from './chain-sweep';
import { sweepDense } from './dense-sweep';
import { FreeBlock, WEAK_PIVOT } from './free-block';

const AT_LOWER = -1;
const FREE = 0;
const AT_UPPER = 1;
/** Up to this order, plain elimination beats the blocked factorizations. */
export const SMALL_ORDER: number = 40;
/** An equilibrated entry this many times smaller than another needs refinement to get its own digits. */
const WIDEST_SPREAD = 1e6;
/** Holds nothing between calls. */
let table: Float64Array | undefined;

/** A guess of which variables lie at which bound, and the point where the others have w = 0. */
export class ActiveSet {
  readonly x: Float64Array;
  readonly w: Float64Array;
  /** The variables whose place is refuted, as many as `findMisplaced` counted. */
  readonly misplaced: number[];
  private readonly place: number[];
  private readonly block: FreeBlock;
  readonly chain?: Chain;
  /** Whether small blocks are still solved without refinement. */
  private hasty: boolean = true;
  private solvedAtOnce: boolean = false;

  constructor(
    private readonly lcp: Lcp,
    private readonly run: Run,
    start: Float64Array,
  ) {
    this.misplaced = new Array<number>(start.length);
    this.place = new Array<number>(start.length);

    (this.x = run.scratch.allocate(start.length)).set(start);
    this.w = slackOf(lcp, start, run.scratch.allocate(start.length));
    this.chain = chainOf(lcp, run);
    this.block = new FreeBlock(lcp, start, this.x, this.w, run);
  }

  /** Whether the free variables have w = 0 as well as the data allow. */
  get holds(): boolean {
    return this.solvedAtOnce || this.block.holds;
  }

  /** Whether the free variables have w = 0, or another solve could come no nearer. */
  get isSolved(): boolean {
    return this.holds || !this.block.canTighten;
  }

  /** Puts each variable where a projected step x − w would. With `support`, none leaves a bound that it is on. */
  guess(support: boolean = false): void {
    const { x, w, place } = this;
    const { lower, upper, row, col } = this.lcp;
    for (let i = 0; i < x.length; i++) {
      const target = support ? x[i] : x[i] - w[i] * row[i] * col[i];
      place[i] = target <= lower[i] || lower[i] === upper[i] ? AT_LOWER : target >= upper[i] ? AT_UPPER : FREE;
    }
  }

  /** Improves a cold guess on a dense or tridiagonal problem by projected sweeps, each far cheaper than a factorization. */
  guessBySweeps(count: number): void {
    const { x, w } = this;
    const { M, units } = this.lcp;
    const n = x.length;
    if (this.chain) {
      sweepChain(this.lcp, this.chain, x);
      return this.guess(true);
    }
    if (!(M instanceof DenseMatrix)) return this.guess();
    const { data } = M;
    for (let i = 0; i < n; i++) if (!(Math.abs(data[i * n + i] * units[i] * units[i] - 1) < 0.5)) return this.guess();
    for (let pass = 0; pass < count; pass++) sweepDense(this.lcp, M, x, w);
    this.guess(true);
  }

  /**
   * Lists the free variables outside their bounds, and the bound ones whose w has the wrong sign by more than the
   * rounding of its own terms. So a degenerate variable comes to rest on its bound.
   */
  findMisplaced(): number {
    const { x, w, place, misplaced, block } = this;
    const { lower, upper } = this.lcp;
    let count = 0;
    for (let i = 0; i < x.length; i++) {
      const wrong =
        place[i] === FREE
          ? x[i] < lower[i] || x[i] > upper[i]
          : place[i] * w[i] > 0 && lower[i] < upper[i] && block.errorOf(i) > NOISE;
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
    const { lower, upper } = lcp;
    for (let i = 0; i < x.length && !outside; i++) outside = x[i] < lower[i] || x[i] > upper[i];
    if (outside) slackOf(lcp, clamp(x, lcp), w);
    return outside;
  }

  /** Solves a small dense or a tridiagonal problem for the current guess at once. False leaves the work to `solve`. */
  solveAtOnce(): boolean {
    const { M } = this.lcp;
    if (!this.hasty) return false;
    if (M instanceof DenseMatrix) return M.rows <= SMALL_ORDER && this.solveSmall(M);
    return this.chain !== undefined && this.solveRuns(this.chain);
  }

  /** Between two variables at their bounds, each run of free ones is a system of its own. */
  private solveRuns(chain: Chain): boolean {
    const { x, w, place } = this;
    const { q, lower, upper } = this.lcp;
    const { below, diagonal, above } = chain;
    const n = x.length;
    for (let i = 0; i < n; i++) if (place[i] !== FREE) x[i] = place[i] === AT_LOWER ? lower[i] : upper[i];
    this.run.stats.factorizations++;
    for (let first = 0, end = 0; first < n; first = ++end) {
      while (end < n && place[end] === FREE) end++;
      if (end > first && !solveChain(chain, q, x, first, end, w, WEAK_PIVOT)) return (this.hasty = false);
    }
    for (let i = 0; i < n; i++)
      w[i] =
        place[i] === FREE
          ? 0
          : (i > 0 ? below[i] * x[i - 1] : 0) + diagonal[i] * x[i] + (i + 1 < n ? above[i] * x[i + 1] : 0) + q[i];
    return (this.solvedAtOnce = true);
  }

  private solveSmall({ data }: DenseMatrix): boolean {
    const { x, w, place, lcp } = this;
    const { q, row: left, col: right } = lcp;
    const n = x.length;
    const free = this.misplaced;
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
      const unit = left[free[a]];
      for (let b = 0; b < k; b++) block[p++] = unit * data[row + free[b]] * right[free[b]];
      block[p++] = -unit * w[free[a]];
    }
    this.run.stats.factorizations++;
    if (!solveSmall(k, block, WEAK_PIVOT)) {
      this.block.singular = true;
      return (this.hasty = false);
    }
    let least = Infinity;
    let most = 0;
    for (let a = 0; a < k; a++) {
      const value = block[a * (k + 1) + k];
      least = Math.min(least, Math.abs(value));
      most = Math.max(most, Math.abs(value));
      block[a] = value * right[free[a]];
    }
    if (most > WIDEST_SPREAD * least) return (this.hasty = false);
    for (let a = 0; a < k; a++) x[free[a]] = block[a];
    for (let i = 0; i < n; i++) {
      let sum = w[i];
      if (place[i] === FREE) sum = 0;
      else for (let a = 0, row = i * n; a < k; a++) sum += data[row + free[a]] * block[a];
      w[i] = sum;
    }
    return (this.solvedAtOnce = true);
  }

  /** Moves x to the point of the current guess, by factors or, without `factors`, by GMRES. False if that fails. */
  solve(factors: boolean): Work<boolean> {
    const { x, place } = this;
    const { lower, upper } = this.lcp;
    const free: number[] = [];
    for (let i = 0; i < x.length; i++) {
      if (place[i] === FREE) free.push(i);
      else x[i] = place[i] === AT_LOWER ? lower[i] : upper[i];
    }
    this.solvedAtOnce = false;
    return this.block.solve(free, factors);
  }

  /** For a guess with nothing misplaced, whose point is still no answer: prepares a better try, if there is one. */
  tryHarder(): boolean {
    if (!this.solvedAtOnce) return this.block.tighten() || this.followDrift();
    this.hasty = false;
    return true;
  }

  /** Follows the null vector of a singular block, and binds the variables that reach their bounds first, however far. */
  private followDrift(): boolean {
    const { x, place } = this;
    const { lower, upper } = this.lcp;
    const drift = this.block.drift();
    if (!drift) return false;
    const reaches = drift.map((rate, i) => (rate === 0 ? Infinity : ((rate > 0 ? upper[i] : lower[i]) - x[i]) / rate));
    const length = reaches.reduce((least, reach) => Math.min(least, reach), Infinity);
    if (length === Infinity) return false;
    reaches.forEach((reach, i) => reach === length && (place[i] = drift[i] > 0 ? AT_UPPER : AT_LOWER));

    return true;
  }
}
