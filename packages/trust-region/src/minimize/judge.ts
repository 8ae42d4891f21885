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
import { judgeCost, withinLimits } from '../descent/verdict';
import type { Objective } from './objective';
import type { Sample } from './sample';

/** What `minimize` returns. */
export interface MinimizeResult extends Result {
  /** f(x). */
  objective: number;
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

export type MinimumFields = Pick<MinimizeResult, 'objective'>;

/** The papers' test, ‖g‖₂ ≤ tolerance. */
function judgeGradient(objective: Objective, x: Float64Array, run: Run): Verdict<Sample> {
  const point = objective.memory.recall(x)?.point ?? objective.at(x.slice());
  const g = Number.isNaN(point.value)
    ? undefined
    : (point.gradient ?? withinLimits(run, () => objective.gradient(point)));
  return byResidual(g ? norm2(g) : NaN, run, point);
}

export function judgeMinimum(objective: Objective, { x }: Candidate, run: Run): Verdict<MinimumFields> {
  const verdict =
    run.settings.parameters.test === 'gradient' ? judgeGradient(objective, x, run) : judgeCost(objective, x, run);
  return { ...verdict, fields: { objective: verdict.fields.value } };
}
