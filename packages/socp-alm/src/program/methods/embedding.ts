import { norm2 } from '@orthant/linalg';
import { axpy, combine, dot, scaled, type Operator } from '@orthant/linalg/internal';
import type { Data } from '../problem';
import type { KktSystem } from './kkt-system';
import { Refinement } from './refinement';
import { Residuals } from './residuals';

/** A point of the homogeneous embedding, or a step in it. It stands for the solution (x, w, s) / τ. */
export interface Embedded {
  readonly x: Float64Array;
  readonly w: Float64Array;
  readonly s: Float64Array;
  tau: number;
  kappa: number;
}

export function allocateEmbedded({ c, d }: Data): Embedded {
  return {
    x: new Float64Array(c.length),
    w: new Float64Array(d.length),
    s: new Float64Array(d.length),
    tau: 1,
    kappa: 1,
  };
}

/**
 * Below this gap the point is plainly heading for a solution, and the equation for τ is mostly cancellation. Dropping it
 * lets the gap fall to the scale of the smallest part of the problem.
 */
const SETTLED = 1e-11;
const MAX_REFINEMENTS = 12;
/** A step is exact enough when its error is this share of what it is to remove. */
const FORCING = 1e-2;

/**
 * Newton's equations at one point for P x + Mᵀw + c τ = 0, M x + s − d τ = 0 and κ + cᵀx + dᵀw + xᵀP x / τ = 0.
 * They are the KKT matrix with a border for τ. Refinement on the whole removes the effect of regularization, and does so
 * even where the KKT matrix alone is singular.
 */
export class EmbeddedNewton implements Operator {
  readonly rows: number;
  readonly cols: number;
  /** The size of the primal residual over that of the dual one. */
  imbalance: number = 1;
  private point!: Embedded;
  /** Whether τ stays as it is. */
  private isSettled: boolean = false;
  private readonly residuals: Residuals;
  /** The residuals: of the first two equations, lifted, and of the third. */
  private readonly residual: Float64Array;
  private gapResidual: number = 0;
  /** The border. These vectors have a last entry of 0, in the place of τ. */
  private readonly column: Float64Array;
  private readonly row: Float64Array;
  private readonly solvedColumn: Float64Array;
  private corner: number = 0;
  private pivot: number = 0;
  private goal: number = 0;
  private readonly side: Float64Array;
  private readonly solution: Float64Array;
  private readonly refinement: Refinement;

  constructor(
    private readonly data: Data,
    private readonly kkt: KktSystem,
  ) {
    this.rows = this.cols = kkt.rows + 1;
    this.refinement = new Refinement(this, (v, out) => this.precondition(v, out));
    this.residuals = new Residuals(data);
    [this.residual, this.column, this.row, this.solvedColumn, this.side, this.solution] = Array.from(
      { length: 6 },
      () => new Float64Array(this.rows),
    );
  }

  /** `kkt` is factored with H = W² at this point, whose mean complementarity is μ. */
  moveTo(point: Embedded, mu: number): void {
    const { kkt, column, row } = this;
    const { c, d } = this.data;
    const { x, w, tau, kappa } = (this.point = point);
    const { dual, primal, sums } = this.residuals.at(point, tau);
    kkt.lift(dual, primal, this.residual);
    this.imbalance = norm2(primal) / norm2(dual) || 1;
    this.isSettled = mu < SETTLED * tau * tau && kappa < tau;
    const curvature = dot(x, sums.Px) / tau;
    this.gapResidual = kappa + dot(c, x) + dot(d, w) + curvature;
    this.corner = -(curvature + kappa) / tau;
    if (this.isSettled) for (const part of [column, row, this.solvedColumn]) part.fill(0);
    else {
      scaled(-1, kkt.lift(undefined, d, row), column).set(c);
      for (let j = 0; j < c.length; j++) row[j] = c[j] + (2 / tau) * sums.Px[j];
      kkt.solve(column, this.solvedColumn);
    }
    // The Schur complement is at most −κ/τ, but rounding may say otherwise.
    this.pivot = -Math.max(kappa / tau, Math.abs(this.corner - dot(row, this.solvedColumn)));
    this.goal = FORCING * Math.min(mu, Math.max(norm2(this.residual), FORCING * mu));
  }

  /**
   * The step that removes a `share` of the residuals, with ds + H dw = `slack` and τ dκ + κ dτ = `product`. A rough
   * one is not refined.
   */
  step(share: number, slack: Float64Array, product: number, isRough: boolean, out: Embedded): void {
    const { kkt, point, side, solution } = this;
    combine(-share, this.residual, -1, kkt.lift(undefined, slack, side), side);
    side[kkt.rows] = this.isSettled ? 0 : -share * this.gapResidual - product / point.tau;
    this.precondition(side, solution);
    if (!isRough) {
      const goal = Math.max(this.goal, 4 * Number.EPSILON * norm2(side));
      this.refinement.improve(solution, this.refinement.measure(side, solution), goal, MAX_REFINEMENTS);
    }
    for (let j = 0; j < out.x.length; j++) out.x[j] = solution[j];
    kkt.lower(solution, out.w);
    axpy(1, slack, kkt.applyCorner(solution, out.s));
    out.tau = solution[kkt.rows];
    out.kappa = (product - point.kappa * out.tau) / point.tau;
  }

  apply(v: Float64Array, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    const last = this.kkt.rows;
    axpy(v[last], this.column, this.kkt.apply(v, out));
    out[last] = dot(this.row, v) + this.corner * v[last];
    return out;
  }

  private precondition(v: Float64Array, out: Float64Array): Float64Array {
    const last = this.kkt.rows;
    this.kkt.solve(v, out)[last] = 0;
    const tau = (v[last] - dot(this.row, out)) / this.pivot;
    axpy(-tau, this.solvedColumn, out)[last] = tau;
    return out;
  }
}
