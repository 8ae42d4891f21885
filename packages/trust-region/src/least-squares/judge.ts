import type { Result } from '@orthant/core';
import { flag, ifItFits, type Candidate, type ParameterTable, type Run, type Verdict } from '@orthant/core/internal';
import { judgeCost, withinLimits } from '../descent/verdict';
import { standardErrorsAt } from './covariance';
import { rankedColumns, remarkOnRedundancy } from './rank';
import type { Fit } from './setup';

/** What `solveLeastSquares` returns. */
export interface LeastSquaresResult extends Result {
  /** ½‖F(x)‖². */
  objective: number;
  /**
   * On request, and after convergence: s √diag((JᵀJ)⁻¹) with s² = ‖F‖² / (m − n). An entry is infinite if the data do
   * not determine that unknown, and NaN if it lies on a bound, m ≤ n, or `maxEvaluations` leaves no room for J.
   */
  standardErrors?: Float64Array;
}

export type FitFields = Pick<LeastSquaresResult, 'objective' | 'standardErrors'>;

export interface Reporting {
  readonly standardErrors: boolean;
}

export const reporting: ParameterTable<Reporting> = {
  standardErrors: flag(false, 'Add the standard error of each unknown to a converged result.'),
};

export function judgeFit(fit: Fit, { x }: Candidate, run: Run): Verdict<FitFields> {
  const { fields: point, ...judged } = judgeCost(fit, x, run);
  const remark = judged.accepted && withinLimits(run, () => remarkOnRedundancy(rankedColumns(fit, point)));
  const verdict = remark ? { ...judged, reason: [judged.reason, remark].filter(Boolean).join(' ') } : judged;
  const objective = point.residual ** 2 / 2;
  if (!(run.settings.parameters.standardErrors && verdict.accepted)) return { ...verdict, fields: { objective } };
  fit.refineDerivatives();
  const standardErrors = run.ifAffordable(() => ifItFits(() => standardErrorsAt(fit, point, run))) ?? x.map(() => NaN);
  return { ...verdict, fields: { objective, standardErrors } };
}
