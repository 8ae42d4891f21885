import type { Iterate, Run, Work } from '@orthant/core/internal';
import { SparseMatrix, toDense, transpose } from '@orthant/linalg';
import {
  axpy,
  concatenate,
  range,
  SparseBuilder,
  sum,
  times,
  withValues,
  type LinearSolver,
} from '@orthant/linalg/internal';
import { normalSolver, type NormalSolve } from '../weighted/normal-equations';
import type { State, WeightedSystem } from '../weighted/system';
import { eliminate, keepsGoods } from './elimination';
import { exactPrices } from './exact-prices';
import { marketResidual } from './judge';
import type { Market } from './problem';

/** Above this density, the blocks are multiplied in dense storage. */
const DENSE = 0.1;
/** Below this residual, the goods that each buyer buys are usually plain. */
const EXACT_FROM = 1e-3;
/** With the utilities held fixed, the equations for the shares are singular; this much give makes them definite. */
const SLACK = 1e-10;
/**
 * The market as a weighted problem, with each supply, the whole budget and each buyer's largest utility scaled to 1:
 * x = (shares X, utilities u), y = (prices p, costs of utility β), s = (pⱼ − Uᵢⱼ βᵢ, β) and weights = (0, budgets).
 * Only the pairs of a buyer with money and a good of use to them get a share.
 */
export class MarketSystem implements WeightedSystem {
  readonly A: SparseMatrix;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly weights: Float64Array;
  readonly x0: Float64Array;
  private readonly U: SparseMatrix;
  /** The caller's index of each good, and the place of each share among the caller's utilities. */
  private readonly goods: number[] = [];
  private readonly places: number[] = [];
  private readonly cholesky: LinearSolver;
  private readonly keepsGoods: boolean;

  constructor(
    readonly market: Market,
    private readonly run: Run,
  ) {
    const { budgets, supplies, utilities } = market;
    const buyers = range(budgets.length).filter((i) => budgets[i] > 0);
    const index = new Int32Array(supplies.length).fill(-1);
    const rowStart = new Int32Array(buyers.length + 1);
    const values = [] as number[];
    buyers.forEach((i, k) => {
      let largest = 0;
      for (let p = utilities.rowStart[i]; p < utilities.rowStart[i + 1]; p++) {
        if (utilities.value[p] === 0) continue;
        index[utilities.col[p]] = 0;
        this.places.push(p);
        largest = Math.max(largest, (values[values.length] = utilities.value[p] * supplies[utilities.col[p]]));
      }
      for (let e = rowStart[k]; e < values.length; e++) values[e] /= largest;
      rowStart[k + 1] = values.length;
    });
    index.forEach((wanted, j) => wanted === 0 && (index[j] = this.goods.push(j) - 1));
    const n = buyers.length;
    const m = this.goods.length;
    const shares = values.length;
    const total = sum(budgets);
    const col = Int32Array.from(this.places, (p) => index[utilities.col[p]]);
    this.U = new SparseMatrix(n, m, rowStart, col, Float64Array.from(values));
    const builder = new SparseBuilder(m + n, shares + n, 2 * shares + n);
    for (let i = 0; i < n; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        builder.add(col[e], e, 1);
        builder.add(m + i, e, -values[e]);
      }
      builder.add(m + i, shares + i, 1);
    }
    this.A = builder.build();
    this.b = new Float64Array(m + n).fill(1, 0, m);
    this.c = new Float64Array(shares + n);
    this.weights = concatenate(
      new Float64Array(shares),
      Float64Array.from(buyers, (i) => budgets[i] / total),
    );
    this.x0 = new Float64Array(supplies.length);
    this.cholesky = normalSolver(run);
    this.keepsGoods = keepsGoods(this.U);
  }

  /** Equal shares, and prices at twice the highest bid: strictly feasible. */
  start(): State {
    const { rows: n, cols: m, rowStart, col, value } = this.U;
    const x = this.c.slice();
    const y = new Float64Array(m + n);
    const bidders = new Float64Array(m);
    for (const j of col) bidders[j]++;
    for (let i = 0, u = col.length; i < n; i++, u++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) x[u] += value[e] * (x[e] = 1 / bidders[col[e]]);
      y[m + i] = (2 * this.weights[u]) / x[u];
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) y[col[e]] = Math.max(y[col[e]], 2 * value[e] * y[m + i]);
    }
    return { x, y, s: this.A.applyTransposed(y) };
  }

  /** A diag(d) Aᵀ has two diagonal blocks, so one Cholesky factorization of the order of either serves. */
  *factor(d: Float64Array): Work<NormalSolve | undefined> {
    const { rows: n, cols: m, rowStart, col, value } = this.U;
    const ofGoods = new Float64Array(m);
    const ofBuyers = d.slice(col.length);
    const links = times(value, d);
    for (let i = 0; i < n; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        ofGoods[col[e]] += d[e];
        ofBuyers[i] += links[e] * value[e];
      }
    }
    const C = col.length > DENSE * n * m ? toDense(withValues(this.U, links)) : withValues(this.U, links);
    const solve = yield* this.keepsGoods
      ? eliminate(ofGoods, ofBuyers, C, this.cholesky)
      : eliminate(ofBuyers, ofGoods, transpose(C), this.cholesky);
    return (
      solve &&
      ((side) => {
        const f = side.subarray(0, m);
        const g = side.subarray(m);
        const [p, beta] = this.keepsGoods ? solve(f, g) : solve(g, f).reverse();
        return concatenate(p, beta);
      })
    );
  }

  *point(state: State): Work<Iterate> {
    const plain = this.inCallersTerms(state.x, state.y);
    const exact = plain.residual < EXACT_FROM ? yield* this.exactPoint(state) : plain;
    return exact.residual <= this.run.tolerance ? exact : plain;
  }

  /** A market always has an equilibrium. */
  *refute(): Work<undefined> {
    yield;
    return undefined;
  }

  private inCallersTerms(x: Float64Array, y: Float64Array): Iterate {
    const { budgets, supplies, utilities } = this.market;
    const prices = this.x0.slice();
    const quantities = new Float64Array(utilities.col.length);
    const total = sum(budgets);
    this.goods.forEach((j, k) => (prices[j] = (y[k] * total) / supplies[j]));
    const { places } = this;
    const { col } = utilities;
    for (let e = 0; e < places.length; e++) quantities[places[e]] = Math.max(0, x[e]) * supplies[col[places[e]]];
    this.run.countEvaluation();
    return { x: prices, companion: quantities, residual: marketResidual(this.market, prices, quantities) };
  }

  /** The exact prices for the purchases that a point suggests, and the nearest shares that clear them. */
  private *exactPoint({ x, y, s }: State): Work<Iterate> {
    const { rows: n, cols: m, rowStart, col, value } = this.U;
    const kept = this.c.slice();
    const purchases = new SparseBuilder(n, m);
    const budgets = this.weights.subarray(col.length);
    for (let i = 0; i < n; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        // A purchase counts if its part of the good, or of the budget, exceeds its relative overcharge.
        if (x[e] * Math.max(1, y[col[e]] / budgets[i]) <= s[e] / y[col[e]]) continue;
        kept[e] = x[e];
        purchases.add(i, col[e], value[e]);
      }
    }
    const exact = exactPrices(purchases.build(), budgets);
    const shares = kept.slice();
    budgets.forEach((budget, i) => (shares[col.length + i] = budget / exact[m + i]));
    const solve = yield* this.factor(shares.map((share, e) => (e < col.length ? share : SLACK * share)));
    for (let pass = 0; solve && pass < 3; pass++) {
      axpy(-1, times(kept, this.A.applyTransposed(solve(axpy(-1, this.b, this.A.apply(shares))))), shares);
    }
    return this.inCallersTerms(shares, exact);
  }
}
