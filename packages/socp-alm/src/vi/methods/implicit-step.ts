import { ifItFits, type Run, type Work } from '@orthant/core/internal';
import { diagonalMatrix, multiply, norm2, normInf, scale, shift, transpose, type Matrix } from '@orthant/linalg';
import {
  addTerms,
  allFinite,
  axpy,
  combine,
  dot,
  gmres,
  linearSolver,
  probeVector,
  rowSums,
  scaled,
  times,
  type LinearSolver,
} from '@orthant/linalg/internal';
import { ConeOperator, dampNewtonStep } from '@orthant/steps/internal';
import { nearby, RESOLVED, valuesAt, type Values } from '../kkt-test';
import { meanSlope } from '../linearized';
import type { Inequality } from '../problem';
import { borderedMatrix } from './newton-matrix';

/** One pass from (x, p), with the step length α and the penalty σ of each row. */
export interface Pass {
  readonly x: Float64Array;
  readonly p: Float64Array;
  readonly alpha: number;
  readonly sigma: Float64Array;
}

/** The pass's equation at v: with x⁺ = Π_Ω(v) and p⁺ = Π_K(u), u = p + σ g(x⁺), it is v − x + α (F + Gyᵀp⁺) = 0. */
export interface Trial {
  readonly v: Float64Array;
  readonly values: Values;
  readonly u: Float64Array;
  readonly p: Float64Array;
  readonly residual: Float64Array;
  readonly size: number;
}

/** A sum this small beside its terms is their rounding. */
const NOISE = 2 * Number.EPSILON;
const MAX_STEPS = 50;
const MAX_KRYLOV_STEPS = 40;
/** The share of the residual that a Newton step may leave in its linear equation. */
const FORCING = 1e-3;
/** The least share of the squared residual that a whole step must remove, and the shortest step worth taking. */
const LEAST_RATE = 2e-4;
const SHORTEST_STEP = 2 ** -20;
/** The relative step of the differences that stand in for second derivatives. */
const DIFFERENCE = 1e-6;

/** Solves the equation of each pass by damped semismooth Newton steps. */
export class ImplicitStep {
  private readonly V: ConeOperator;
  private readonly solver: LinearSolver;
  /** Whether the Jacobian of F, and the factors of a matrix that holds it, fit in memory. */
  private fits: boolean = true;
  /** |JF| |x| at the last Newton step. */
  private terms?: Float64Array;

  constructor(
    private readonly problem: Inequality,
    private readonly run: Run,
  ) {
    this.V = new ConeOperator(problem.cones);
    this.solver = linearSolver(run, { method: 'lu', illConditioned: true });
  }

  /** The solution, from a v whose projection has the given values; or nothing if Newton's method fails. */
  *solve(pass: Pass, v: Float64Array, values: Values, goal: number): Work<Trial | undefined> {
    let point = this.trialAt(pass, v, values);
    const first = point.size;
    for (let steps = 0; !(point.size <= Math.min(goal, first / 10)); steps++) {
      const direction = steps < MAX_STEPS ? this.direction(pass, point) : undefined;
      if (!direction) return;
      this.run.stats.innerIterations++;
      const from = point;
      const sizeAt = (t: number): number => (point = this.trialAt(pass, combine(1, from.v, t, direction))).size;
      // Once steps are this short, only rounding or the noise of differences is left in the residual.
      const settled = from.size <= goal || normInf(direction) <= 1e-9 * this.problem.lengthAt(from.v);
      if (dampNewtonStep(sizeAt, from.size, LEAST_RATE, settled ? 1 : SHORTEST_STEP) === 0)
        return settled ? from : undefined;
      if (settled && point.size > from.size / 2) break;
      yield;
    }
    return point;
  }

  private trialAt(
    { x, p: previous, alpha, sigma }: Pass,
    v: Float64Array,
    values: Values = valuesAt(this.problem, this.problem.domain.project(v)),
  ): Trial {
    const u = axpy(1, previous, times(sigma, values.g));
    const { cones } = this.problem;
    const { f, Gy } = values;
    const p = cones.project(u);
    // Changes that are only the rounding of large terms would drown the rows whose terms are small.
    const blur = cones.spreadLargest(
      axpy(1, previous.map(Math.abs), times(sigma, addTerms(Gy, values.x, values.g.map(Math.abs)))),
    );
    const isMoved = cones.spreadLargest(
      p.map((value, i) => Number(!(Math.abs(value - previous[i]) <= NOISE * blur[i]))),
    );
    p.forEach((_, i) => isMoved[i] || (p[i] = previous[i]));
    const residual = axpy(alpha, axpy(1, f, Gy.applyTransposed(p)), combine(1, v, -1, x));
    const terms = addTerms(
      transpose(Gy),
      times(
        blur,
        p.map((value) => Number(value !== 0)),
      ),
      this.terms?.slice() ?? new Float64Array(v.length),
    );
    residual.forEach((value, j) => Math.abs(value) <= NOISE * (alpha * terms[j] + Math.abs(v[j])) && (residual[j] = 0));
    return { v, values, u, p, residual, size: norm2(residual) };
  }

  /** The Jacobian of x ↦ g(x, x). It is 2 Gy for a symmetric g, which one evaluation shows. */
  private totalJacobian({ x, g, Gy }: Values): Matrix {
    const { problem } = this;
    if (!problem.totalJacobian) return Gy;
    const near = nearby(problem, x, DIFFERENCE / 10);
    const move = combine(1, near, -1, x);
    const errors = axpy(-2, Gy.apply(move), axpy(-1, g, problem.g(near)));
    const slopes = rowSums(Gy);
    const length = norm2(move);
    const allowed = (i: number): number => 1e-6 * length * slopes[i] + 10 * length ** 2 + 1e-14 * Math.abs(g[i]);
    return errors.every((error, i) => Math.abs(error) <= allowed(i)) ? scale(Gy, 2) : problem.totalJacobian(x, g);
  }

  /** S d, where S is the Jacobian of x ↦ Gy(x)ᵀp, by one difference inside Ω. Given a slope μ, it adds (JF − μ I) d. */
  private curvature({ values: { x, f, Gy }, p }: Trial, d: Float64Array, slope?: number): Float64Array {
    const { problem } = this;
    const resolved = (RESOLVED * dot(x.map(Math.abs), d.map(Math.abs))) / dot(d, d);
    const step = Math.max((DIFFERENCE * problem.lengthAt(x)) / normInf(d), resolved);
    const image = new Float64Array(x.length);
    if (!Number.isFinite(step)) return image;
    const near = problem.domain.project(combine(1, x, step, d));
    if (normInf(p) !== 0) {
      const force = problem.partialJacobian(near, problem.g(near)).applyTransposed(p);
      combine(1 / step, force, -1 / step, Gy.applyTransposed(p), image);
    }
    return slope === undefined ? image : axpy(-slope, d, axpy(1 / step, axpy(-1, f, problem.f(near)), image));
  }

  /**
   * Newton's direction, for the matrix I + α (JF + S + Gyᵀ V σ Gd) D with D the Jacobian of Π_Ω. All but the second
   * derivatives S off the diagonal is factored; GMRES adds those from products, and takes no step if g is affine. Where JF cannot fit,
   * GMRES adds that too.
   */
  private direction({ alpha, sigma }: Pass, point: Trial): Float64Array | undefined {
    const { problem, solver } = this;
    const { x, f, Gy } = point.values;
    const n = x.length;
    const D = problem.domain.jacobian?.(point.v, x);
    const inside = (A: Matrix): Matrix => (D ? multiply(A, D) : A);
    const Gd = scale(this.totalJacobian(point.values), sigma);
    const V = this.V.setProjectionJacobian(point.u);
    // The diagonal of S is all of it for a sum of functions of one unknown each, and one product shows it.
    const signs = probeVector(n).map(Math.sign);
    const diagonal = times(this.curvature(point, signs), signs).map((entry) => (entry > 0 ? entry : 0));
    const factorWith = (J: Matrix): boolean => {
      this.terms = addTerms(J, x, f.map(Math.abs));
      return solver.factor(borderedMatrix(inside(scale(shift(J, diagonal), alpha)), scale(Gy, alpha), V, inside(Gd)));
    };
    const factored = this.fits ? ifItFits(() => factorWith(problem.fJacobian(x, f))) : undefined;
    this.fits = factored !== undefined;
    const slope = this.fits ? undefined : meanSlope(problem, point.values);
    if (!(factored ?? factorWith(diagonalMatrix(x.map(() => slope ?? 0))))) return;

    const padded = new Float64Array(solver.matrix.rows);
    const solve = (r: Float64Array): Float64Array => {
      padded.set(r);
      return solver.solveRefined(padded).slice(0, n);
    };
    // With d = H₀⁻¹ r for the factored H₀, Newton's equation is r + α S D d = −residual.
    const apply = (r: Float64Array, out?: Float64Array): Float64Array => {
      const d = solve(r);
      const move = D?.apply(d) ?? d;
      return combine(1, r, alpha, axpy(-1, times(diagonal, move), this.curvature(point, move, slope)), out);
    };
    const b = scaled(-1, point.residual);
    const r = b.slice();
    let count = 0;
    for (const size of gmres({ rows: n, cols: n, apply }, b, r)) {
      if (!(size > FORCING * point.size) || count++ === MAX_KRYLOV_STEPS) break;
    }
    const d = solve(allFinite(r) ? r : b);
    return allFinite(d) ? d : undefined;
  }
}
