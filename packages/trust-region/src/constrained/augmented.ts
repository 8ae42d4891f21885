// The augmented Lagrangian (R. T. Rockafellar, "Augmented Lagrange multiplier functions and duality in nonconvex
// programming", 1974): L = f + Σ (μᵢ² − λᵢ²) / 2ρᵢ, where μ = λ + ρ c, cut off at 0 for inequalities. At feasible points
// L ≤ f, with equality if λ is 0 for every slack inequality. So such a point is a minimum of the program if it is one of L.
import { checkJacobianInput, JacobianStructure } from '@orthant/derivatives/internal';
import { add, scale, toSparse, type Matrix } from '@orthant/linalg';
import { combine, compact, gram, longRows, sum } from '@orthant/linalg/internal';
import { Objective } from '../minimize/objective';
import { isSame } from '../starts';
import { objectiveSize, rowLengths } from './scaled';
import type { Linearized } from './points';
import type { Program } from './setup';

/** Beyond this order, a long row's dense term in the Hessian costs more than steps that use only gradients. */
const MAX_DENSE_ORDER = 1000;

/** Penalties of strength 1: breaking a constraint by a unit's move costs about what that move does to f. */
export function basePenalties(program: Program, point: Linearized): Float64Array {
  const size = objectiveSize(program, point);
  return rowLengths(point, program.unitsAt(point.x)).map((length) => size / length / length);
}

export class AugmentedLagrangians {
  private last?: { readonly x: Float64Array; readonly J: Matrix };

  constructor(private readonly program: Program) {}

  /** μ, which is the next estimate of the multipliers. */
  estimate(c: Float64Array, multipliers: Float64Array, penalties: Float64Array): Float64Array {
    return c.map((value, i) =>
      Math.max(multipliers[i] + penalties[i] * value, i < this.program.equalities ? -Infinity : 0),
    );
  }

  /** L as a function to minimize under the bounds, for the constraints c − `shift`. */
  around(
    point: Linearized,
    multipliers: Float64Array,
    penalties: Float64Array,
    shift: Float64Array = new Float64Array(point.c.length),
  ): Objective {
    const { program } = this;
    const { x0, bounds, equalities, objective } = program;
    const offset = program.offsetAt(point, x0.keys());
    const estimateAt = (x: Float64Array): Float64Array =>
      this.estimate(combine(1, program.valuesAt(x), -1, shift), multipliers, penalties);
    const f = (x: Float64Array): number => {
      const { value, c } = program.at(x.slice());
      const added = c.map((entry, i) => {
        const excess = Math.max(entry - shift[i], i < equalities ? -Infinity : -multipliers[i] / penalties[i]);
        return excess * (multipliers[i] + (penalties[i] * excess) / 2);
      });
      return value + offset + sum(added);
    };
    const gradient = (x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array =>
      combine(
        1,
        program.gradientAt(objective.hasGradient ? { x, value: 0 } : objective.at(x.slice()), true),
        1,
        this.jacobianAt(x).applyTransposed(estimateAt(x)),
        out,
      );
    const curvature = (x: Float64Array): Matrix => {
      const estimate = estimateAt(x);
      const roots = penalties.map((penalty, i) => (i < equalities || estimate[i] > 0 ? Math.sqrt(penalty) : 0));
      return add(program.hessianAt(point, estimate, x), gram(compact(scale(this.jacobianAt(x), roots))));
    };
    const given = x0.length <= MAX_DENSE_ORDER || longRows(toSparse(point.J)).length === 0 ? curvature : undefined;
    const hessian = { ...checkJacobianInput({ rows: x0.length, cols: x0.length }), given };
    const checked = { x0, startValue: program.start.value + offset, bounds, f, gradient, hessian, acceptsLevel: true };
    return new Objective(checked, program.run, new JacobianStructure(hessian));
  }

  private jacobianAt(x: Float64Array): Matrix {
    if (!(this.last && isSame(this.last.x, x)))
      this.last = { x: x.slice(), J: this.program.jacobianAt(x, this.program.valuesAt(x), true) };
    return this.last.J;
  }
}

/** The largest relative violation, where an inequality with a multiplier counts as an equality. */
export function slackness(program: Program, point: Linearized, multipliers: Float64Array): number {
  return program.infeasibility({
    ...point,
    c: point.c.map((value, i) => (multipliers[i] === 0 ? value : Math.abs(value))),
  });
}
