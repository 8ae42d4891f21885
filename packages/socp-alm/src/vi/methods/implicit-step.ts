import { ifWorkFits, type Run, type Work } from '@orthant/core/internal';
import { diagonalMatrix, multiply, norm2, scale, shift, transpose, type Matrix } from '@orthant/linalg';
import {
  addTerms,
  allFinite,
  axpy,
  combine,
  gmres,
  linearSolver,
  probeVector,
  ROUNDING_ERROR,
  scaled,
  times,
  type LinearSolver,
} from '@orthant/linalg/internal';
import { ConeOperator, dampNewtonStep } from '@orthant/steps/internal';
import { valuesAt, type Values } from '../kkt-test';
import { meanSlope } from '../linearized';
import { largestInPart } from '../parts';
import type { Inequality } from '../problem';
import { curvatureAt, totalJacobianAt } from './model';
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
  /** The norm of the residual, without the entries that are only rounding. */
  readonly size: number;
}

/** Newton's step in v, and the change in u that the linear model predicts for it. */
interface Direction {
  readonly v: Float64Array;
  readonly u: Float64Array;
}

/** Where a pass ends. */
export type PassEnd = Pick<Trial, 'v' | 'values' | 'p'>;

/** A sum this small beside its terms is their rounding. */
const NOISE = 2 * Number.EPSILON;
const MAX_STEPS = 50;
const MAX_KRYLOV_STEPS = 40;
/** The share of the residual that a Newton step may leave in its linear equation. */
const FORCING = 1e-3;
/** The least share of the squared residual that a whole step must remove, and the shortest step worth taking. */
const LEAST_RATE = 2e-4;
const SHORTEST_STEP = 2 ** -20;
/** Over this relative distance a smooth function is linear, so only noise can make a Newton step fail. */
const LINEAR = 1e-5;

/** Solves the equation of each pass by damped semismooth Newton steps. */
export class ImplicitStep {
  /** Whether trials take Gy from central differences, which cost four times as much as forward ones. */
  central: boolean = true;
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
  *solve(pass: Pass, v: Float64Array, values: Values, goal: number): Work<PassEnd | undefined> {
    let point = this.trialAt(pass, v, values);
    const first = point.size;
    for (let steps = 0; !(point.size <= Math.min(goal, first / 10)); steps++) {
      const direction = steps < MAX_STEPS ? yield* this.direction(pass, point) : undefined;
      if (!direction) return;
      const from = point;
      const sizeAt = (t: number): number => (point = this.trialAt(pass, combine(1, from.v, t, direction.v))).size;
      // Once steps are this short, only rounding or the noise of differences is left in the residual.
      const settled = from.size <= goal || this.isWithin(1e-9, direction, from);
      if (dampNewtonStep(sizeAt, from.size, LEAST_RATE, settled ? 1 : SHORTEST_STEP) === 0)
        return settled ? from : undefined;
      if (settled && point.size > from.size / 2) break;
      yield;
    }
    return point;
  }

  /**
   * Like `solve`, but only to a `share` of the first residual. The multipliers come from the linear model of the last
   * step, since p + σ g(x⁺) would magnify the rounding of g and of x⁺ by σ.
   */
  *approximate(pass: Pass, v: Float64Array, values: Values, share: number): Work<PassEnd | undefined> {
    const { problem } = this;
    let point = this.trialAt(pass, v, values);
    const goal = share * point.size;
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const from = point;
      const direction = yield* this.direction(pass, from);
      if (!direction) return;
      const sizeAt = (t: number): number => (point = this.trialAt(pass, combine(1, from.v, t, direction.v))).size;
      const isShort = from.size === 0 || this.isWithin(LINEAR, direction, from);
      const taken = dampNewtonStep(sizeAt, from.size, LEAST_RATE, isShort ? 1 : SHORTEST_STEP);
      const isAtNoise = isShort && point.size >= from.size / 2 && point.size < Infinity;
      if (isAtNoise || (taken === 1 && point.size <= goal))
        return { ...point, p: problem.cones.project(combine(1, from.u, 1, direction.u)) };
      if (taken === 0) return;
      yield;
    }
  }

  /** Whether a step stays within a share of each unknown's length, or within the rounding of its part. */
  private isWithin(share: number, direction: Direction, { v }: Trial): boolean {
    const sizes = largestInPart(this.problem.parts, v);
    return this.problem
      .lengthAt(v)
      .every((length, j) => Math.abs(direction.v[j]) <= share * length + ROUNDING_ERROR * sizes[j]);
  }

  private trialAt(
    { x, p: previous, alpha, sigma }: Pass,
    v: Float64Array,
    values: Values = valuesAt(this.problem, this.problem.domain.project(v), this.central),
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
    const residualWith = (w: Float64Array): Float64Array =>
      axpy(alpha, axpy(1, f, Gy.applyTransposed(w)), combine(1, v, -1, x));
    const significant = residualWith(p.map((value, i) => (isMoved[i] ? value : previous[i])));
    const terms = addTerms(
      transpose(Gy),
      times(
        blur,
        p.map((value) => Number(value !== 0)),
      ),
      this.terms?.slice() ?? new Float64Array(v.length),
    );
    const size = norm2(
      significant.map((value, j) => (Math.abs(value) <= NOISE * (alpha * terms[j] + Math.abs(v[j])) ? 0 : value)),
    );
    return { v, values, u, p, residual: residualWith(p), size };
  }

  /**
   * Newton's direction, for the matrix I + α (JF + S + Gyᵀ V σ Gd) D with D the Jacobian of Π_Ω. All but the second
   * derivatives S off the diagonal is factored; GMRES adds those from products, and takes no step if g is affine. Where JF cannot fit,
   * GMRES adds that too.
   */
  private *direction({ alpha, sigma }: Pass, point: Trial): Work<Direction | undefined> {
    const { problem, solver } = this;
    this.run.stats.innerIterations++;
    const { x, f, Gy } = point.values;
    const n = x.length;
    const D = problem.domain.jacobian?.(point.v, x);
    const inside = (A: Matrix): Matrix => (D ? multiply(A, D) : A);
    const Gd = scale(totalJacobianAt(problem, point.values), sigma);
    const V = this.V.setProjectionJacobian(point.u);
    const curvature = curvatureAt(problem, point.values, point.p, this.central);
    // The diagonal of S is all of it for a sum of functions of one unknown each, and one product shows it.
    const signs = probeVector(n).map(Math.sign);
    const diagonal = times(curvature(signs), signs).map((entry) => (entry > 0 ? entry : 0));
    const factoringWith = (J: Matrix): Work<boolean> => {
      this.terms = addTerms(J, x, f.map(Math.abs));
      return solver.factoring(
        borderedMatrix(inside(scale(shift(J, diagonal), alpha)), scale(Gy, alpha), V, inside(Gd)),
      );
    };
    function* factoringInFull(): Work<boolean> {
      return yield* factoringWith(problem.fJacobian(x, f));
    }
    const factored = this.fits ? yield* ifWorkFits(factoringInFull()) : undefined;
    this.fits = factored !== undefined;
    const slope = this.fits ? undefined : meanSlope(problem, point.values);
    if (!(factored ?? (yield* factoringWith(diagonalMatrix(x.map(() => slope ?? 0)))))) return;

    const padded = new Float64Array(solver.matrix.rows);
    const solve = (r: Float64Array): Float64Array => {
      padded.set(r);
      return solver.solveRefined(padded).slice(0, n);
    };
    // With d = H₀⁻¹ r for the factored H₀, Newton's equation is r + α S D d = −residual.
    const apply = (r: Float64Array, out?: Float64Array): Float64Array => {
      const d = solve(r);
      const move = D?.apply(d) ?? d;
      return combine(1, r, alpha, axpy(-1, times(diagonal, move), curvature(move, slope)), out);
    };
    const b = scaled(-1, point.residual);
    const r = b.slice();
    const enough = FORCING * norm2(b);
    let count = 0;
    for (const size of gmres({ rows: n, cols: n, apply }, b, r)) {
      if (!(size > enough) || count++ === MAX_KRYLOV_STEPS) break;
      yield;
    }
    const d = solve(allFinite(r) ? r : b);
    return allFinite(d) ? { v: d, u: Gd.apply(D?.apply(d) ?? d) } : undefined;
  }
}
