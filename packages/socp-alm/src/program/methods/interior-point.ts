import type { Ending, Run, Work } from '@orthant/core/internal';
import { axpy, combine, dot, scaled } from '@orthant/linalg/internal';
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
  type InteriorStep,
} from '@orthant/steps/internal';
import type { Data } from '../problem';
import { EmbeddedNewton, type Embedded } from './embedding';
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

const stalled: Ending = {
  status: 'stalled',
  message: 'Rounding stops the interior-point steps. The problem may be barely feasible or barely bounded.',
  advice: 'Loosen the tolerance, or rescale the problem.',
};

function leastMargin(cones: Cones, u: Float64Array): number {
  let least = Infinity;
  for (let k = 0; k < cones.count; k++) least = Math.min(least, cones.margin(u, k));
  return least;
}

/** The least-squares slacks, moved well inside the cones, and w = s⁻¹. `kkt` is factored with H = I. */
function startingPoint({ c, d, cones }: Data, kkt: KktSystem): Embedded {
  const primal = kkt.solve(kkt.lift(new Float64Array(c.length), d));
  const s = scaled(-1, kkt.lower(primal)).fill(0, 0, cones.free);
  addUnit(cones, Math.max(0, 1 - 1.5 * leastMargin(cones, s)), s);
  const w = jordanQuotient(cones, addUnit(cones, 1, new Float64Array(d.length)), s);
  return { x: primal.slice(0, c.length), w, s, tau: 1, kappa: 1 };
}

function longestStep(cones: Cones, point: Embedded, step: Embedded): number {
  const scalars = 1 / Math.max(0, -step.tau / point.tau, -step.kappa / point.kappa);
  return Math.min(scalars, stepToBoundary(cones, point.s, step.s), stepToBoundary(cones, point.w, step.w));
}

function moved({ x, w, s, tau, kappa }: Embedded, t: number, step: Embedded): Embedded {
  return {
    x: combine(1, x, t, step.x),
    w: combine(1, w, t, step.w),
    s: combine(1, s, t, step.s),
    tau: tau + t * step.tau,
    kappa: kappa + t * step.kappa,
  };
}

/** The steps of the predictor and the corrector. Each removes as much of the residuals as of the gap. */
function centringSteps(
  newton: EmbeddedNewton,
  W: ConeOperator,
  point: Embedded,
  mu: number,
): CentringStep<Embedded & InteriorStep> {
  const { cones } = W;
  const { w, s, tau, kappa } = point;
  return (sigma, affine, weight = 0) => {
    const slack = scaled(-1, s);
    if (sigma > 0 || affine) {
      const second = affine
        ? scaled(-weight, jordanProduct(cones, W.apply(affine.s, true), W.apply(affine.w)))
        : new Float64Array(s.length);
      axpy(1, W.apply(jordanQuotient(cones, addUnit(cones, sigma * mu, second), W.apply(w))), slack);
    }
    const step = newton.step(
      1 - sigma,
      slack,
      sigma * mu - tau * kappa - (affine ? weight * affine.tau * affine.kappa : 0),
    );
    return { ...step, toBoundary: longestStep(cones, point, step) };
  };
}

/** The primal-dual method with Nesterov-Todd scaling, on the homogeneous embedding. */
export function* interiorPoint(data: Data, parameters: InteriorPointParameters, run: Run): Headings {
  const { cones } = data;
  const W = new ConeOperator(cones);
  const kkt = new KktSystem(data, W, run);
  // Stability rests on the product of the two shifts. Each slows one residual, so the smaller residual bears more.
  let delta = parameters.regularization;
  let primalShare = 1;
  function* factor(): Work<boolean> {
    for (; ; delta *= 10) {
      const finite = yield* kkt.factor((value) => value * value, delta * primalShare, delta / primalShare);
      if ((finite && !kkt.damaged) || delta >= MAX_REGULARIZATION) return finite;
    }
  }
  if (!(yield* factor())) return { status: 'non-finite' };
  let point = startingPoint(data, kkt);

  for (let shortSteps = 0; shortSteps < MAX_SHORT_STEPS;) {
    const mu = (dot(point.s, point.w) + point.tau * point.kappa) / (cones.count + 1);
    W.setScaling(point.s, point.w);
    if (!(mu > 1e-60 && (yield* factor()))) break;
    const newton = new EmbeddedNewton(data, kkt, point, mu);
    const { step } = predictAndCorrect(centringSteps(newton, W, point, mu));
    primalShare = Math.min(MAX_SHARE, Math.max(1 / MAX_SHARE, Math.sqrt(newton.imbalance)));
    run.stats.innerIterations++;
    const from = point;
    const isInterior = (t: number): boolean => {
      point = moved(from, t, step);
      return Math.min(leastMargin(cones, point.s), leastMargin(cones, point.w), point.tau) > 0;
    };
    const length = backtrack(isInterior, {
      first: Math.min(1, parameters.stepFraction * step.toBoundary),
    });
    if (length === 0) break;
    shortSteps = length < 0.1 ? shortSteps + 1 : 0;
    const [x, w, s] = [point.x, point.w, point.s].map((part) => scaled(1 / point.tau, part));
    yield { x, w, s, states: statesAlong(cones, from, point), trend: point };
  }
  return stalled;
}
