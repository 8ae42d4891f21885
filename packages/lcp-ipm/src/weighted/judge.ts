import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { matrixNorm, normInf } from '@orthant/linalg';
import { axpy, times } from '@orthant/linalg/internal';
import type { CheckedWeighted } from './problem';
import type { State, WeightedSystem } from './system';

/** The largest of the three errors, each relative to the size of its data. */
export function kktResidual({ A, b, c, weights }: CheckedWeighted, { x, y, s }: State, run: Run): number {
  run.countEvaluation();
  if (x.some((value, i) => value < 0 || s[i] < 0)) return 1 + normInf(times(x, s));
  const primal = normInf(axpy(-1, b, A.apply(x))) / (normInf(b) || matrixNorm(A, 'max') * Math.max(1, normInf(x)) || 1);
  const dual = normInf(axpy(-1, s, axpy(1, c, A.applyTransposed(y)))) / (Math.max(normInf(c), normInf(s)) || 1);
  const products =
    normInf(axpy(-1, weights, times(x, s))) /
    (normInf(weights) || (normInf(c) * normInf(b)) / (matrixNorm(A, 'max') || 1) || 1);
  return Math.max(primal, dual, products);
}

export function judgeWeighted(
  system: WeightedSystem & CheckedWeighted,
  { x, companion }: Candidate,
  run: Run,
): Verdict<Pick<State, 's' | 'y'>> {
  const m = system.b.length;
  const { y, s } = companion ? { y: companion.slice(0, m), s: companion.slice(m) } : system.start();
  return byResidual(kktResidual(system, { x, y, s }, run), run, { s, y });
}
