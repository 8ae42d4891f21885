import type { Run } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { combine } from '@orthant/linalg/internal';
import { ConeOperator } from '@orthant/steps/internal';
import type { Data, Point } from '../problem';
import { guessAt } from './guess';
import { KktSystem } from './kkt-system';
import { ProximalSubproblem } from './proximal-subproblem';
import type { Headings } from './search';

export interface LagrangianParameters {
  readonly alpha?: number;
  readonly growth: number;
  readonly alphaMax: number;
  readonly maxNewtonSteps: number;
  readonly matrixFree: boolean;
}

const COLD_PENALTY = 1;
/** A warm start is near the final active set, which a large penalty keeps. */
const WARM_PENALTY = 1e3;
/** The proximal weight is this over the penalty. */
const PROXIMITY = 1e-2;
/** A pass ends when the subproblem's relative error is below this. Any value below 1 keeps convergence. */
const RELATIVE_ERROR = 0.9;
/** A pass that takes this many Newton steps lowers the penalty. */
const MAX_STEPS = 50;
/** A pass that takes at most this many earns the full growth. */
const EASY_STEPS = 5;

/** The proximal method of multipliers, each subproblem solved by semismooth Newton steps. */
export function* augmentedLagrangian(
  data: Data,
  start: Point | undefined,
  { alpha, growth, alphaMax, maxNewtonSteps, matrixFree }: LagrangianParameters,
  run: Run,
): Headings {
  const V = new ConeOperator(data.cones);
  const kkt = matrixFree ? undefined : KktSystem.of(data, run);
  let centre = start ?? { x: new Float64Array(data.c.length), w: new Float64Array(data.d.length) };
  let sigma = Math.min(alphaMax, alpha ?? (normInf(centre.w) > 0 ? WARM_PENALTY : COLD_PENALTY));

  for (let budget = maxNewtonSteps; budget > 0;) {
    const next = new ProximalSubproblem(data, centre, sigma, PROXIMITY / sigma);
    let steps = 0;
    let broken = false;
    const rounding = (): number => 1e-14 * (1 + normInf(next.w));
    while (steps < Math.min(MAX_STEPS, budget) && normInf(next.gradient) > rounding()) {
      const before = normInf(next.gradient);
      const length = yield* next.step(kkt, V);
      steps++;
      run.stats.innerIterations++;
      broken = length === 0;
      if (broken || next.relativeError() <= RELATIVE_ERROR) break;
      if (before < 1e3 * rounding() && normInf(next.gradient) > before / 2) break;
      yield;
    }
    budget -= steps;
    const trend = { x: combine(1, next.x, -1, centre.x), w: combine(1, next.w, -1, centre.w) };
    yield { ...guessAt(data, next), trend };
    centre = { x: next.x, w: next.w };
    if (broken || steps === MAX_STEPS) sigma /= growth;
    else sigma = Math.min(alphaMax, sigma * (steps <= EASY_STEPS ? growth : Math.sqrt(growth)));
  }
  return {
    status: 'max-iterations',
    message: `The limit of ${maxNewtonSteps} Newton steps was reached.`,
    advice: 'Raise maxNewtonSteps, or try interior-point.',
  };
}
