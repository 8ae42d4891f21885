import { fraction, positiveCount, type Method, type Work } from '@orthant/core/internal';
import { norm2, normInf } from '@orthant/linalg';
import { combine, findingNorm2, type Operator } from '@orthant/linalg/internal';
import { measure } from '../../lcp/judge';
import { polish, polishParameters, type Polished } from '../../lcp/methods/pivoting/polish';
import { slackOf } from '../../lcp/problem';
import type { Lcp } from '../../lcp/setup';

export interface Shrinkage extends Polished {
  readonly schedule: 'adaptive' | 'geometric' | 'accelerated';
  readonly lambda0?: number;
  readonly tau: number;
  readonly period: number;
  readonly step?: number;
}

/** The adaptive schedule lowers λ when a step moves less than this part of it, or after so many steps. */
const SETTLED = 0.01;
const MAX_STEPS_AT_ONE_LAMBDA = 2000;
/** Entries below this part of the largest are dropped before the polish. */
const NEGLIGIBLE = 1e-6;

/** ‖M‖₂, a little too large. An operator without a transpose is taken to be symmetric. */
function* upperNorm(M: Operator): Work<number> {
  const symmetric = { rows: M.rows, cols: M.cols, apply: M.apply, applyTransposed: M.apply };
  return 1.01 * (yield* findingNorm2(M.applyTransposed ? M : symmetric, 1e-3)) || 1;
}

export const shrinkageThresholding: Method<Lcp, Shrinkage> = {
  summary:
    'Projected gradient steps with a shrinking ℓ₁ threshold. It aims at the least ℓ₁ norm, which usually has the fewest nonzeros.',
  recurrence: String.raw`x = \max(z - \lambda/2, 0),\quad z = \max(x - s\,(Mx + q), 0)`,
  converges: 'M is symmetric semidefinite, and s ≤ 1/‖M‖₂.',
  reference:
    'M. Shang and C. Nie, "A shrinkage-thresholding projection method for sparsest solutions of LCPs", 2014, doi:10.1186/1029-242X-2014-51',
  parameters: {
    schedule: {
      type: 'choice',
      choices: ['adaptive', 'geometric', 'accelerated'],
      default: 'adaptive',
      description:
        'Lower λ by tau when the steps have settled; or each period by tau, or by its next power. The last two run the printed loop, from z = x0 until ‖x − z‖ < tolerance.',
    },
    lambda0: {
      type: 'number',
      above: 0,
      automatic: 'the largest entry of the first z',
      description: 'The first threshold λ.',
    },
    tau: fraction(1 / 7, 'What λ is multiplied by.'),
    period: positiveCount(10, 'Steps between two changes of λ, on the printed schedules.'),
    step: { type: 'number', above: 0, automatic: '1 / ‖M‖₂', description: 'The step length s.' },
    ...polishParameters,
  },
  publishedTest: true,
  maxIterations: 100_000,
  patience: 3 * MAX_STEPS_AT_ONE_LAMBDA,
  *iterate(lcp, parameters, run) {
    const { schedule, tau, period } = parameters;
    const step = parameters.step ?? 1 / (yield* upperNorm(lcp.M));
    const adaptive = schedule === 'adaptive';
    let x = lcp.x0;
    const w = slackOf(lcp, x);
    const descend = (): Float64Array => x.map((value, i) => Math.max(0, value - step * w[i]));
    // A start that solves the problem may still have too many nonzeros.
    yield { ...measure(lcp, x, run), provisional: lcp.warm };
    let z = adaptive ? descend() : x;
    for (let k = 1, age = 1, lambda = parameters.lambda0 ?? normInf(descend()); ; k++, age++) {
      const last = x;
      x = z.map((value) => Math.max(0, value - lambda / 2));
      const point = measure(lcp, x, run, w);
      z = descend();
      if (!adaptive) {
        yield { ...point, provisional: true };
        if (norm2(combine(1, x, -1, z)) < run.tolerance)
          return { status: 'stalled', message: 'The printed test has passed away from a solution.' };
        if (k % period === 0) lambda *= schedule === 'geometric' ? tau : tau ** (k / period);
        continue;
      }
      const floor = NEGLIGIBLE * normInf(x);
      const settled = normInf(combine(1, x, -1, last)) <= SETTLED * lambda || age >= MAX_STEPS_AT_ONE_LAMBDA;
      const ready = parameters.polish && (point.residual <= run.tolerance || (settled && lambda < floor / 10));
      yield (
        (ready
          ? yield* polish(
              lcp,
              x.map((value) => (value < floor ? 0 : value)),
              run,
              true,
            )
          : undefined) ?? point
      );
      if (settled) [lambda, age] = [lambda * tau, 0];
    }
  },
};
