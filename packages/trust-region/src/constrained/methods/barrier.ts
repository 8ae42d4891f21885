// The barrier problem of a large program and its Newton equations, for unknowns in units and rows of length 1. Each
// finite bound and each inequality has a gap t > 0, which is x − lower, upper − x or a slack, with a dual z > 0.
import type { Work } from '@orthant/core/internal';
import { blockMatrix, diagonalMatrix, normInf, scale, shift, toSparse, transpose, type Matrix } from '@orthant/linalg';
import {
  axpy,
  combine,
  concatenate,
  dot,
  linearSolver,
  negativeEigenvalues,
  scaled,
  times,
  type LinearSolver,
} from '@orthant/linalg/internal';
import { stepInOrthant } from '@orthant/steps/internal';
import { objectiveSize, rowLengths } from '../scaled';
import type { Linearized, Station } from '../points';
import type { Program } from '../setup';

/** The start keeps this distance from each bound and inequality, in units. */
const MARGIN = 1e-2;
/** The shift of the Hessian: the first that is tried, its growth until it is definite, and its limits. */
const SHIFT = { first: 1e-4, growth: 8, least: 1e-60, most: 1e20 } as const;
/** It keeps the matrix regular where equalities are dependent. */
const DUAL_SHIFT = 1e-13;

export interface Move {
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  readonly gaps: Float64Array;
  readonly duals: Float64Array;
}

export class Barrier {
  readonly size: number;
  /** 0 for an unknown that its bounds fix. */
  readonly units: Float64Array;
  readonly weights: Float64Array;
  /** The unknown of each bound, and 1 for a lower bound or −1 for an upper one. Their gaps come before the slacks. */
  readonly walls: { readonly j: number; readonly sign: number; readonly at: number }[] = [];
  /** Those of the inequalities are the duals of their slacks. */
  multipliers: Float64Array;
  gaps: Float64Array;
  duals: Float64Array;
  private readonly solver: LinearSolver;
  private lastShift: number = 0;

  constructor(
    private readonly program: Program,
    public point: Linearized,
  ) {
    const { bounds, equalities } = program;
    this.units = program.unitsAt(point.x).map((unit, j) => (bounds && bounds.lower[j] === bounds.upper[j] ? 0 : unit));
    this.size = objectiveSize(program, point);
    this.weights = rowLengths(point, this.units).map((length) => 1 / length);
    this.units.forEach((unit, j) => {
      for (const [sign, at] of bounds && unit > 0
        ? [
            [1, bounds.lower[j]],
            [-1, bounds.upper[j]],
          ]
        : [])
        if (Number.isFinite(at)) this.walls.push({ j, sign, at });
    });
    const slacks = times(point.c, this.weights)
      .subarray(equalities)
      .map((value) => Math.max(-value, MARGIN));
    this.gaps = concatenate(
      Float64Array.from(this.walls, ({ j, sign, at }) => (sign * (point.x[j] - at)) / this.units[j]),
      slacks,
    );
    this.duals = this.gaps.map((gap) => 1 / Math.max(gap, 1));
    this.multipliers = concatenate(new Float64Array(equalities), this.duals.subarray(this.walls.length));
    this.solver = linearSolver(program.run, { method: 'ldl', illConditioned: true });
  }

  /** The nearest point that keeps its distance from the bounds. */
  static inside(program: Program, x: Float64Array): Float64Array {
    const { bounds } = program;
    if (!bounds) return x;
    return program
      .unitsAt(x)
      .map((unit, j) =>
        bounds.lower[j] === bounds.upper[j]
          ? x[j]
          : Math.min(Math.max(x[j], bounds.lower[j] + MARGIN * unit), bounds.upper[j] - MARGIN * unit),
      );
  }

  /** The multipliers in the caller's units. */
  unscaled(multipliers: Float64Array = this.multipliers): Float64Array {
    return scaled(this.size, times(multipliers, this.weights));
  }

  /** c + slack, which is to vanish. */
  defects({ c }: Station, gaps: Float64Array): Float64Array {
    const defects = times(c, this.weights);
    axpy(1, gaps.subarray(this.walls.length), defects.subarray(this.program.equalities));
    return defects;
  }

  valueAt({ value }: Station, gaps: Float64Array, mu: number): number {
    return gaps.reduce((total, gap) => total - mu * Math.log(gap), value / this.size);
  }

  slopeAlong(move: Move, mu: number): number {
    return move.gaps.reduce(
      (total, change, k) => total - (mu * change) / this.gaps[k],
      dot(times(this.point.gradient, this.units), move.x) / this.size,
    );
  }

  /** The distance from the central path. Slopes count relative to the multipliers that cancel in them, if those are large. */
  error(mu: number): number {
    const slope = normInf(this.slopes(this.duals)) / Math.max(1, normInf(this.multipliers));
    const centring = normInf(this.gaps.map((gap, k) => gap * this.duals[k] - mu));
    return Math.max(slope, centring, normInf(this.defects(this.point, this.gaps)));
  }

  /** Newton's step, with the Hessian shifted until it is definite along the constraints, as the inertia shows. */
  *newtonMove(mu: number): Work<Move | undefined> {
    const { program, point, units, gaps, duals, walls } = this;
    const diagonal = units.map((unit) => Number(unit === 0));
    walls.forEach(({ j }, k) => (diagonal[j] += duals[k] / gaps[k]));
    const H: Matrix = shift(
      scale(program.hessianAt(point, this.unscaled()), scaled(1 / this.size, units), units),
      diagonal,
    );
    for (
      let delta = 0;
      delta < SHIFT.most;
      delta = delta > 0 ? SHIFT.growth * delta : this.lastShift / 4 || SHIFT.first
    ) {
      if (!(yield* this.factoring(shift(H, delta))) || negativeEigenvalues(this.solver) > point.c.length) continue;
      if (delta > 0) this.lastShift = Math.max(delta, SHIFT.least);
      return this.moveFor(this.defects(point, gaps), mu);
    }
    return undefined;
  }

  /** The step that removes these defects, from the last factors. */
  moveFor(defects: Float64Array, mu: number): Move {
    const { gaps, duals, walls, units } = this;
    const { equalities } = this.program;
    const first = walls.length - equalities;
    const rows = defects.map((defect, i) =>
      i < equalities ? defect : defect + mu / duals[first + i] - gaps[first + i],
    );
    const solution = this.solver.solveRefined(scaled(-1, concatenate(this.slopes(gaps.map((gap) => mu / gap)), rows)));
    const x = solution.subarray(0, units.length);
    const multipliers = solution.subarray(units.length);
    const ofGaps = gaps.map((gap, k) =>
      k < walls.length ? walls[k].sign * x[walls[k].j] : (mu - gap * multipliers[k - first]) / duals[k] - gap,
    );
    return {
      x,
      multipliers,
      gaps: ofGaps,
      duals: duals.map((dual, k) =>
        k < walls.length ? (mu - dual * ofGaps[k]) / gaps[k] - dual : multipliers[k - first],
      ),
    };
  }

  /** The share of a change that keeps positive values so. */
  static longest(values: Float64Array, change: Float64Array, mu: number): number {
    return Math.min(1, Math.max(0.99, 1 - mu) * stepInOrthant(values, change));
  }

  advance(point: Linearized, move: Move, length: number, mu: number): void {
    const { equalities } = this.program;
    this.point = point;
    this.gaps = combine(1, this.gaps, length, move.gaps);
    this.duals = combine(1, this.duals, Barrier.longest(this.duals, move.duals, mu), move.duals);
    this.multipliers = concatenate(
      combine(1, this.multipliers, length, move.multipliers).subarray(0, equalities),
      this.duals.subarray(this.walls.length),
    );
  }

  private factoring(W: Matrix): Work<boolean> {
    const { program, point, units, gaps, duals, walls } = this;
    const J = toSparse(scale(point.J, this.weights, units));
    const first = walls.length - program.equalities;
    const corner = diagonalMatrix(
      point.c.map((_, i) => (i < program.equalities ? -DUAL_SHIFT : -gaps[first + i] / duals[first + i])),
    );
    return this.solver.factoring(
      blockMatrix([
        [W, transpose(J)],
        [J, corner],
      ]),
    );
  }

  /** The gradient of the Lagrangian, with these duals of the bounds. */
  private slopes(duals: Float64Array): Float64Array {
    const { gradient, J } = this.point;
    const slopes = scaled(
      1 / this.size,
      times(combine(1, gradient, 1, J.applyTransposed(this.unscaled())), this.units),
    );
    this.walls.forEach(({ j, sign }, k) => (slopes[j] -= sign * duals[k]));
    return slopes;
  }
}
