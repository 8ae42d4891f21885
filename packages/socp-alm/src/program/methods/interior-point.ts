import type { Ending, Run, Work } from '@orthant/core/internal';
import { combine, dot, scaled } from '@orthant/linalg/internal';
import {
  addUnit,
  backtrack,
  ConeOperator,
  jordanProduct,
  jordanQuotient,
  predictAndCorrect,
  stepToBoundary,
  type CentringStep,
  type Cones,
} from '@orthant/steps/internal';
import type { Data } from '../problem';
import { allocateEmbedded, EmbeddedNewton, type Embedded } from './embedding';
import { statesAlong } from './guess';
import { KktSystem } from './kkt-system';
import type { Headings } from './search';

export interface InteriorPointParameters {
  readonly stepFraction: number;
  readonly regularization: number;
}

/** The most regularization that is tried on a factorization with wrong pivots. */
const MAX_REGULARIZATION = 1e-6;
/** Neither of the two shifts goes further than this factor from their geometric mean. */
const MAX_SHARE = 100;
/** The method gives up after this many steps in a row that gain less than a tenth. */
const MAX_SHORT_STEPS = 25;

const square = (value: number): number => value * value;

const stalled: Ending = {
  status: 'stalled',
  message: 'Rounding stops the interior-point steps. The problem may be barely feasible or barely bounded.',
  advice: 'Loosen the tolerance, or rescale the problem.',
};

/** The least-squares slacks, moved well inside the cones, and w = s⁻¹. `kkt` is factored with H = I. */
function startingPoint({ c, d, cones }: Data, kkt: KktSystem): Embedded {
  const primal = kkt.solve(kkt.lift(undefined, d));
  const s = scaled(-1, kkt.lower(primal)).fill(0, 0, cones.free);
  addUnit(cones, Math.max(0, 1 - 1.5 * cones.leastMargin(s)), s);
  const w = jordanQuotient(cones, addUnit(cones, 1, new Float64Array(d.length)), s);
  return { x: primal.slice(0, c.length), w, s, tau: 1, kappa: 1 };
}

function longestStep(cones: Cones, point: Embedded, step: Embedded): number {
  const scalars = 1 / Math.max(0, -step.tau / point.tau, -step.kappa / point.kappa);
  return Math.min(scalars, stepToBoundary(cones, point.s, step.s), stepToBoundary(cones, point.w, step.w));
}

function move({ x, w, s, tau, kappa }: Embedded, t: number, step: Embedded, to: Embedded): void {
  combine(1, x, t, step.x, to.x);
  combine(1, w, t, step.w, to.w);
  combine(1, s, t, step.s, to.s);
  to.tau = tau + t * step.tau;
  to.kappa = kappa + t * step.kappa;
}

interface Step extends Embedded {
  toBoundary: number;
}

/**
 * For each point, the steps of the predictor and the corrector. Each removes as much of the residuals as of the gap.
 * The steps at one point are overwritten by those at the next.
 */
function centringSteps(
  data: Data,
  newton: EmbeddedNewton,
  W: ConeOperator,
): (point: Embedded, mu: number) => CentringStep<Step> {
  const { cones } = W;
  const [slack, first, second, target] = Array.from({ length: 4 }, () => new Float64Array(cones.dimension));
  const steps: Step[] = [];
  return ({ w, s, tau, kappa, x }, mu) => {
    let count = 0;
    return (sigma, affine, weight = 0) => {
      const isPredictor = !(sigma > 0 || affine);
      if (isPredictor) scaled(-1, s, slack);
      else {
        if (affine)
          scaled(
            -weight,
            jordanProduct(cones, W.apply(affine.s, true, first), W.apply(affine.w, false, second), target),
            target,
          );
        else target.fill(0);
        jordanQuotient(cones, addUnit(cones, sigma * mu, target), W.apply(w, false, first), target);
        combine(1, W.apply(target, false, first), -1, s, slack);
      }
      const step = (steps[count++] ??= { ...allocateEmbedded(data), toBoundary: 0 });
      const product = sigma * mu - tau * kappa - (affine ? weight * affine.tau * affine.kappa : 0);
      // The predictor only sets the centring and a second-order term.
      newton.step(1 - sigma, slack, product, isPredictor, step);
      step.toBoundary = longestStep(cones, { x, w, s, tau, kappa }, step);
      return step;
    };
  };
}

/** The primal-dual method with Nesterov-Todd scaling, on the homogeneous embedding. */
export function* interiorPoint(data: Data, parameters: InteriorPointParameters, run: Run): Headings {
  const { cones } = data;
  const W = new ConeOperator(cones);
  const kkt = KktSystem.of(data, run);
  // Stability rests on the product of the two shifts. Each slows one residual, so the smaller residual bears more.
  let delta = parameters.regularization;
  let primalShare = 1;
  function* factor(): Work<boolean> {
    for (; ; delta *= 10) {
      const finite = yield* kkt.factor(W, square, delta * primalShare, delta / primalShare);
      if ((finite && !kkt.damaged) || delta >= MAX_REGULARIZATION) return finite;
    }
  }
  if (!(yield* factor())) return { status: 'non-finite' };
  let point = startingPoint(data, kkt);
  let from = allocateEmbedded(data);
  const newton = new EmbeddedNewton(data, kkt);
  const stepsAt = centringSteps(data, newton, W);
  const [x, w, s] = [point.x, point.w, point.s].map((part) => part.slice());

  for (let shortSteps = 0; shortSteps < MAX_SHORT_STEPS;) {
    const mu = (dot(point.s, point.w) + point.tau * point.kappa) / (cones.count + 1);
    W.setScaling(point.s, point.w);
    if (!(mu > 1e-60 && (yield* factor()))) break;
    newton.moveTo(point, mu);
    const { step } = predictAndCorrect(stepsAt(point, mu));
    primalShare = Math.min(MAX_SHARE, Math.max(1 / MAX_SHARE, Math.sqrt(newton.imbalance)));
    run.stats.innerIterations++;
    [from, point] = [point, from];
    const isInterior = (t: number): boolean => {
      move(from, t, step, point);
      return Math.min(cones.leastMargin(point.s), cones.leastMargin(point.w), point.tau) > 0;
    };
    const length = backtrack(isInterior, {
      first: Math.min(1, parameters.stepFraction * step.toBoundary),
    });
    if (length === 0) break;
    shortSteps = length < 0.1 ? shortSteps + 1 : 0;
    scaled(1 / point.tau, point.x, x);
    scaled(1 / point.tau, point.w, w);
    scaled(1 / point.tau, point.s, s);
    yield { x, w, s, states: statesAlong(cones, from, point), trend: point };
  }
  return stalled;
}
