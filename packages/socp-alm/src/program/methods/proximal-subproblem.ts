import type { Work } from '@orthant/core/internal';
import { diagonalOf, norm2 } from '@orthant/linalg';
import { axpy, cg, combine, dot, forEachEntry, iterateKrylov, scaled, times } from '@orthant/linalg/internal';
import type { ConeOperator } from '@orthant/steps/internal';
import type { Data, Point } from '../problem';
import type { KktSystem } from './kkt-system';

/** Stands for zero among the eigenvalues of σV, whose inverse the KKT matrix holds. */
const INACTIVE = 1e-12;
const MAX_REFINEMENTS = 10;
const MAX_TRIALS = 40;
/** The share of the gradient that conjugate gradients may leave, and their most steps. */
const FORCING = 1e-3;
const MAX_CG_STEPS = 2000;

/**
 * φ(x) = ½ xᵀP x + cᵀx + ρ/2 ‖x − x̄‖² + ‖Π(u)‖² / 2σ with u = w̄ + σ(M x − d), where Π projects on the cones.
 * It is strongly convex with a semismooth gradient, and `step` is one Newton step on it. Its line search
 * minimizes φ exactly, where the Newton methods for equations can only damp a residual.
 */
export class ProximalSubproblem implements Point {
  readonly x: Float64Array;
  /** Π(u), the next multipliers. */
  readonly w: Float64Array;
  gradient!: Float64Array;
  /** Updated along with x: computing it afresh would bring in the rounding of M x, times σ, at every step. */
  private readonly u: Float64Array;
  /** The gradient without its term Mᵀw. */
  private smoothPart!: Float64Array;

  constructor(
    private readonly data: Data,
    private readonly centre: Point,
    private readonly sigma: number,
    private readonly rho: number,
  ) {
    this.x = centre.x.slice();
    this.w = centre.w.slice();
    this.u = combine(1, centre.w, sigma, axpy(-1, data.d, data.M.apply(centre.x)));
    this.evaluate();
  }

  /** The gradient as a share of the move from the centre, in the proximal metric. Below 1, the move is a gain. */
  relativeError(): number {
    const { centre, rho, sigma } = this;
    const dx = norm2(combine(1, this.x, -1, centre.x));
    const dw = norm2(combine(1, this.w, -1, centre.w));
    return norm2(this.gradient) / Math.hypot(rho * dx, Math.sqrt(rho / sigma) * dw);
  }

  /**
   * Takes a step, and returns its length as a multiple of Newton's: 0 if there is no descent. Without `kkt`, the
   * direction comes from products alone.
   */
  *step(kkt: KktSystem | undefined, V: ConeOperator): Work<number> {
    const { sigma } = this;
    V.setProjectionJacobian(this.u);
    if (kkt && !(yield* this.factor(kkt, V))) return 0;
    const dx = kkt ? this.direction(kkt, V) : yield* this.directionByProducts(V);
    const du = scaled(sigma, this.data.M.apply(dx));
    const t = this.lineMinimum(dx, du);
    if (!(t > 0)) return 0;
    axpy(t, dx, this.x);
    axpy(t, du, this.u);
    this.evaluate();
    return t;
  }

  private *factor(kkt: KktSystem, V: ConeOperator): Work<boolean> {
    const { sigma, rho } = this;
    const eigenvalue = (value: number): number => 1 / Math.max(INACTIVE, sigma * value) - 1 / sigma;
    for (let extra = 0; ; extra = 100 * extra || 1e-9) {
      if ((yield* kkt.factor(V, eigenvalue, rho + extra, 1 / sigma + extra)) && !kkt.damaged) return true;
      if (extra > 1e-4) return false;
    }
  }

  /** (P + ρI + σ MᵀV M) p. */
  private curvature(V: ConeOperator, p: Float64Array, out?: Float64Array): Float64Array {
    const { P, M } = this.data;
    return axpy(this.sigma, M.applyTransposed(V.apply(M.apply(p))), axpy(this.rho, p, P.apply(p, out)));
  }

  /** Conjugate gradients, preconditioned by the diagonal with each cone's V taken as a multiple of the identity. */
  private *directionByProducts(V: ConeOperator): Work<Float64Array> {
    const { P, M, cones } = this.data;
    const diagonal = diagonalOf(P).map((entry) => entry + this.rho);
    forEachEntry(M, (i, j, value) => (diagonal[j] += this.sigma * (i < cones.free ? 1 : V.rest[i]) * value ** 2));
    const inverse = diagonal.map((entry) => 1 / entry);
    const dx = new Float64Array(P.rows);
    const apply = (p: Float64Array, out: Float64Array): Float64Array => this.curvature(V, p, out);
    yield* iterateKrylov(cg, { rows: P.rows, cols: P.rows, apply }, scaled(-1, this.gradient), dx, {
      reduction: FORCING,
      maxIterations: MAX_CG_STEPS,
      precondition: (r, out) => times(inverse, r, out),
    });
    return dx;
  }

  private evaluate(): void {
    const { P, c, M, cones } = this.data;
    cones.project(this.u, this.w);
    this.smoothPart = axpy(this.rho, combine(1, this.x, -1, this.centre.x), axpy(1, c, P.apply(this.x)));
    this.gradient = axpy(1, this.smoothPart, M.applyTransposed(this.w));
  }

  /** Solves (P + ρI + σ MᵀV M) dx = −gradient. Refinement by exact line searches keeps dx a direction of descent. */
  private direction(kkt: KktSystem, V: ConeOperator): Float64Array {
    const { P } = this.data;
    const dx = new Float64Array(P.rows);
    const r = scaled(-1, this.gradient);
    const goal = 1e-6 * norm2(r);
    for (let k = 0, last = Infinity; k < MAX_REFINEMENTS; k++) {
      const p = kkt.solve(kkt.lift(r)).subarray(0, P.rows);
      const image = this.curvature(V, p);
      const length = dot(r, p) / dot(p, image);
      if (!Number.isFinite(length)) break;
      axpy(length, p, dx);
      const size = norm2(axpy(-length, image, r));
      if (size <= goal || size > last / 2) break;
      last = size;
    }
    return dx;
  }

  /** The root of the increasing slope of φ along dx, by the Illinois method. Backtracking would stop short of kinks. */
  private lineMinimum(dx: Float64Array, du: Float64Array): number {
    const { P, cones } = this.data;
    const first = dot(this.gradient, dx);
    const curvature = dot(dx, P.apply(dx)) + this.rho * dot(dx, dx);
    const trial = new Float64Array(du.length);
    const slopeAt = (t: number): number => {
      axpy(-1, this.w, cones.project(combine(1, this.u, t, du, trial), trial));
      return first + t * curvature + dot(trial, du) / this.sigma;
    };
    if (!(first < 0)) return 0;
    let low = 0;
    let lowSlope = first;
    let high = Infinity;
    let highSlope = Infinity;
    let side = 0;
    for (let k = 0, t = 1; k < MAX_TRIALS; k++) {
      const slope = slopeAt(t);
      if (Math.abs(slope) <= -1e-3 * first) return t;
      if (slope < 0) [low, lowSlope, highSlope, side] = [t, slope, side < 0 ? highSlope / 2 : highSlope, -1];
      else [high, highSlope, lowSlope, side] = [t, slope, side > 0 ? lowSlope / 2 : lowSlope, 1];
      const secant = low + ((high - low) * lowSlope) / (lowSlope - highSlope);
      // Beyond a kink the slope is far steeper, and the secant creeps: every other trial halves the bracket in ratio.
      t = high === Infinity ? 4 * t : k % 2 === 1 ? Math.sqrt(secant * high) : secant;
    }
    return high < Infinity ? high : low;
  }
}
