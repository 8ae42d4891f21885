import { norm2 } from '@orthant/linalg';
import { axpy, combine, concatenate, dot, gmres, scaled } from '@orthant/linalg/internal';
import type { Data } from '../problem';
import type { KktSystem } from './kkt-system';
import { residualsAt } from './residuals';

/** A point of the homogeneous embedding, or a step in it. It stands for the solution (x, w, s) / τ. */
export interface Embedded {
  readonly x: Float64Array;
  readonly w: Float64Array;
  readonly s: Float64Array;
  tau: number;
  kappa: number;
}

/**
 * Below this gap the point is plainly heading for a solution, and the equation for τ is mostly cancellation. Dropping it
 * lets the gap fall to the scale of the smallest part of the problem.
 */
const SETTLED = 1e-11;
const MAX_REFINEMENTS = 12;
/** A step is exact enough when its error is this share of what it is to remove. */
const FORCING = 1e-4;

/**
 * Newton's equations at one point for P x + Mᵀw + c τ = 0, M x + s − d τ = 0 and κ + cᵀx + dᵀw + xᵀP x / τ = 0.
 * They are the KKT matrix with a border for τ. GMRES on the whole removes the effect of regularization, and does so
 * even where the KKT matrix alone is singular.
 */
export class EmbeddedNewton {
  /** The size of the primal residual over that of the dual one. */
  readonly imbalance: number;
  /** Whether τ stays as it is. */
  private readonly isSettled: boolean;
  /** The residuals: of the first two equations, lifted, and of the third. */
  private readonly residual: Float64Array;
  private readonly gapResidual: number;
  private readonly column: Float64Array;
  private readonly row: Float64Array;
  private readonly corner: number;
  private readonly solvedColumn: Float64Array;
  private readonly pivot: number;
  private readonly goal: number;

  /** `kkt` is factored with H = W² at this point, whose mean complementarity is μ. */
  constructor(
    data: Data,
    private readonly kkt: KktSystem,
    private readonly point: Embedded,
    mu: number,
  ) {
    const { P, c, d } = data;
    const { x, w, tau, kappa } = point;
    const { dual, primal } = residualsAt(data, point);
    this.residual = kkt.lift(dual, primal);
    this.imbalance = norm2(primal) / norm2(dual) || 1;
    this.isSettled = mu < SETTLED * tau * tau && kappa < tau;
    const coupling = this.isSettled ? 0 : 1;
    const Px = P.apply(x);
    const curvature = dot(x, Px) / tau;
    this.gapResidual = kappa + dot(c, x) + dot(d, w) + curvature;
    this.column = kkt.lift(scaled(coupling, c), scaled(-coupling, d));
    this.row = kkt.lift(combine(coupling, c, (2 * coupling) / tau, Px), scaled(coupling, d));
    this.corner = -(curvature + kappa) / tau;
    this.solvedColumn = this.isSettled ? this.column : kkt.solve(this.column);
    // The Schur complement is at most −κ/τ, but rounding may say otherwise.
    this.pivot = -Math.max(kappa / tau, Math.abs(this.corner - dot(this.row, this.solvedColumn)));
    this.goal = FORCING * Math.min(mu, Math.max(norm2(this.residual), FORCING * mu));
  }

  /** The step that removes a `share` of the residuals, with ds + H dw = `slack` and τ dκ + κ dτ = `product`. */
  step(share: number, slack: Float64Array, product: number): Embedded {
    const { kkt, point } = this;
    const n = point.x.length;
    const order = kkt.matrix.rows;
    const top = combine(-share, this.residual, -1, kkt.lift(new Float64Array(n), slack));
    const solution = this.solve(
      concatenate(top, Float64Array.of(this.isSettled ? 0 : -share * this.gapResidual - product / point.tau)),
    );
    const x = solution.slice(0, n);
    const tau = solution[order];
    const lifted = solution.subarray(0, order);
    // −H dw is taken in lifted coordinates, where the large eigenvalues of H do not magnify the rounding of dw.
    const s = axpy(1, slack, kkt.lower(kkt.matrix.apply(lifted.fill(0, 0, n))));
    return { x, w: kkt.lower(lifted), s, tau, kappa: (product - point.kappa * tau) / point.tau };
  }

  private solve(b: Float64Array): Float64Array {
    const { kkt, column, row, corner, solvedColumn, pivot } = this;
    const order = column.length;
    const apply = (v: Float64Array, out: Float64Array = new Float64Array(order + 1)): Float64Array => {
      axpy(v[order], column, kkt.matrix.apply(v.subarray(0, order), out.subarray(0, order)));
      out[order] = dot(row, v) + corner * v[order];
      return out;
    };
    const precondition = (v: Float64Array, out: Float64Array): Float64Array => {
      const top = kkt.solve(v.subarray(0, order), out.subarray(0, order));
      out[order] = (v[order] - dot(row, top)) / pivot;
      axpy(-out[order], solvedColumn, top);
      return out;
    };
    const goal = Math.max(this.goal, 4 * Number.EPSILON * norm2(b));
    const solution = precondition(b, new Float64Array(order + 1));
    const sizes: number[] = [];
    for (const size of gmres({ rows: order + 1, cols: order + 1, apply }, b, solution, { precondition })) {
      const stagnant = size > 0.5 * (sizes.at(-3) ?? Infinity);
      if (size <= goal || stagnant || sizes.push(size) > MAX_REFINEMENTS) break;
    }
    return solution;
  }
}
