import type { Result } from '@orthant/core';
import {
  byResidual,
  choice,
  type Candidate,
  type ParameterTable,
  type Run,
  type Verdict,
} from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { judgeProgram } from '../constrained/judge';
import { judgeCost, withinLimits } from '../descent/verdict';
import { freeSlopes } from './box';
import type { Objective } from './objective';
import type { Sample } from './sample';
import type { Minimization } from './setup';

/** What `minimize` returns. */
export interface MinimizeResult extends Result {
  /** f(x). */
  objective: number;
  /** The λ with ∇f + Σ λᵢ∇cᵢ = 0 on the unknowns inside their bounds. Those of the inequalities are not negative. */
  multipliers: { equalities: Float64Array; inequalities: Float64Array };
}

export interface Stopping {
  readonly test: 'relative' | 'gradient';
}

export const stopping: ParameterTable<Stopping> = {
  test: choice(
    ['relative', 'gradient'],
    "What the tolerance bounds. 'gradient' is the plain ‖g‖₂ of the papers, which a saddle passes.",
  ),
};

export type MinimumFields = Pick<MinimizeResult, 'objective' | 'multipliers'>;

/** The papers' test, ‖g‖₂ ≤ tolerance. */
function judgeGradient(objective: Objective, x: Float64Array, run: Run): Verdict<Sample> {
  const point = objective.memory.recall(x)?.point ?? objective.at(x.slice());
  const g = Number.isNaN(point.value)
    ? undefined
    : (point.gradient ?? withinLimits(run, () => objective.gradient(point)));
  return byResidual(g ? norm2(freeSlopes(objective.bounds, x, g)) : NaN, run, point);
}

export function judgeMinimum({ objective, program }: Minimization, point: Candidate, run: Run): Verdict<MinimumFields> {
  const split = (all: Float64Array, equalities: number = 0): MinimumFields['multipliers'] => ({
    equalities: all.slice(0, equalities),
    inequalities: all.slice(equalities),
  });
  if (program) {
    const { fields, ...verdict } = judgeProgram(program, point, run);
    return { ...verdict, fields: { ...fields, multipliers: split(fields.multipliers, program.equalities) } };
  }
  const { x } = point;
  const verdict =
    run.settings.parameters.test === 'gradient' ? judgeGradient(objective, x, run) : judgeCost(objective, x, run);
  return { ...verdict, fields: { objective: verdict.fields.value, multipliers: split(new Float64Array(0)) } };
}
