import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { residualOf } from './krylov';
import { residualNorm, type LinearSystem } from './setup';

/** The residual of a linear system. */
export function linearResidual({ A, b, size }: LinearSystem, x: Float64Array, run: Run): number {
  run.countEvaluation();
  return residualNorm(A, residualOf(A, b, x)) / size;
}

export function judgeLinear(system: LinearSystem, { x }: Candidate, run: Run): Verdict<object> {
  return byResidual(linearResidual(system, x, run), run, {});
}
