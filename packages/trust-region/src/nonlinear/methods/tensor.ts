import {
  choice,
  flag,
  fraction,
  nonnegative,
  positive,
  positiveCount,
  type ParameterTable,
  type Run,
} from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { axpy, combine, dot, scaled } from '@orthant/linalg/internal';
import { backtrack, cauchyStep, doglegStep } from '@orthant/steps/internal';
import type { Path } from '../../algorithm';
import { CompactBfgs, FullBfgs, type SecantMatrix } from '../../models/secant';
import { references } from '../../references';
import { checkSquareSystem, modelDecrease, tryStep, type Point, type System, type SystemAlgorithm } from '../system';
import { subspaceStep } from './newton-krylov';

export interface Secant {
  readonly acceptRatio: number;
  readonly shrinkFactor: number;
  readonly radiusExponent: number;
  readonly radiusRule: 'step' | 'residual';
  readonly onStall: 'krylov' | 'stop';
  readonly maxShrinks: number;
  readonly slowSteps: number;
}

export interface Tensor extends Secant {
  readonly tensorWeight: number;
  readonly memory: number;
  readonly scaleInitial: boolean;
  readonly dropTensor: boolean;
}

type Settings = Secant & Pick<Tensor, 'tensorWeight' | 'dropTensor'>;

/** Retries after which, without the Krylov step, the method gives up. */
const MAX_SHRINKS = 60;

/** A root of F + B d + T (sᵀd)² s where there is one: b = sᵀd solves q b² + b = c. */
function tensorStep(B: SecantMatrix, newton: Float64Array, s: Float64Array, weight: number): Float64Array {
  const image = B.solve(s);
  const q = weight * dot(s, image);
  const c = dot(s, newton);
  const b = 1 + 4 * q * c < 0 ? -1 / (2 * q) : (2 * c) / (1 + Math.sqrt(1 + 4 * q * c));
  return combine(1, newton, -weight * b * b, image);
}

/** Each iteration starts from a radius of its own, so this is a search over radii. */
function secantStep(
  system: System,
  from: Point,
  B: SecantMatrix,
  s: Float64Array,
  settings: Settings,
): Point | undefined {
  const { x, F, norm } = from;
  const { shrinkFactor, radiusRule, dropTensor } = settings;
  let weight = norm2(s) > 0 ? settings.tensorWeight : 0;
  const cauchy = cauchyStep(B.apply(F), (v) => B.apply(v));
  const newton = scaled(-1, B.solve(F));
  let targets = weight > 0 ? [newton, tensorStep(B, newton, s, weight)] : [newton];
  let radius =
    radiusRule === 'step'
      ? Math.min(Math.max(...targets.map(norm2)), Math.max(1, norm2(x)))
      : norm ** settings.radiusExponent;
  let accepted: Point | undefined;
  const accept = (): boolean => {
    const [{ d, change }] = targets
      .map((target) => doglegStep(cauchy, target, radius))
      .map((d) => ({ d, change: axpy(weight * dot(s, d) ** 2, s, B.apply(d)) }))
      .sort((a, b) => modelDecrease(from, b.change) - modelDecrease(from, a.change));
    const trial = tryStep(system, from, d, change);
    if (trial && trial.predicted > 0 && trial.actual >= settings.acceptRatio * trial.predicted) accepted = trial.point;
    else if (dropTensor && weight > 0) {
      weight = 0;
      targets = [newton];
      radius = Math.min(radius, norm2(newton));
    } else radius *= shrinkFactor;
    return accepted !== undefined;
  };
  backtrack(accept, {
    smallest: 2 ** -Math.min(settings.onStall === 'krylov' ? settings.maxShrinks : MAX_SHRINKS, 1000),
  });
  return accepted;
}

function* secantPath(system: System, start: Point, B: SecantMatrix, settings: Settings, run: Run): Path<Point> {
  const canRecover = settings.onStall === 'krylov';
  let s: Float64Array = new Float64Array(start.x.length);
  for (let point = start, slow = 0; ;) {
    yield point;
    let next = canRecover && slow >= settings.slowSteps ? undefined : secantStep(system, point, B, s, settings);
    slow = next && next.norm > 0.9 * point.norm ? slow + 1 : 0;
    if (!next && canRecover) next = yield* subspaceStep(system, point, run);
    if (!next) return { status: 'stalled', advice: "The Jacobian may be far from positive definite: try 'auto'." };
    B.update((s = combine(1, next.x, -1, point.x)), combine(1, next.F, -1, point.F));
    point = next;
  }
}

const parameters: ParameterTable<Secant> = {
  acceptRatio: fraction(0.05, 'The least ratio of actual to predicted decrease that accepts a step.'),
  shrinkFactor: fraction(0.5, 'Multiplies the radius after a rejected step.'),
  radiusExponent: positive(1, "With radiusRule 'residual', the first radius is ‖F‖ to this power."),
  radiusRule: choice(['step', 'residual'], 'What sets the first radius of an iteration. The paper has the residual.'),
  onStall: choice(['krylov', 'stop'], 'Whether a Newton–GMRES step is taken when B gives no progress.'),
  maxShrinks: positiveCount(3, 'Retries before a Newton–GMRES step.'),
  slowSteps: positiveCount(5, 'Steps in a row that cut ‖F‖ by under 10% before a Newton–GMRES step.'),
};

const CONVERGES = 'J is close to symmetric positive definite. The Newton–GMRES safeguard widens that.';

export const tensor: SystemAlgorithm<Tensor> = {
  summary: 'A limited-memory BFGS model with a rank-one quadratic term. It forms no Jacobian, and takes O(mn) a step.',
  recurrence: String.raw`x^+ = x + d,\quad d \approx \arg\min_{\|d\| \le R} \|F + B d + T (s^T d)^2 s\|`,
  converges: CONVERGES,
  reference: references.tensor,
  parameters: {
    ...parameters,
    tensorWeight: nonnegative(1.5, 'The weight T of the quadratic term.'),
    memory: positiveCount(6, 'The number m of secant pairs kept.'),
    scaleInitial: flag(true, 'Start B from (yᵀy / sᵀy) I in place of I.'),
    dropTensor: flag(true, 'After one rejection, retry without the quadratic term.'),
  },
  path(system, start, settings, run) {
    checkSquareSystem(system, 'tensor');
    return secantPath(system, start, new CompactBfgs(settings.memory, settings.scaleInitial), settings, run);
  },
};

export const bfgsTrustRegion: SystemAlgorithm<Secant> = {
  summary: 'A dogleg on the full BFGS model. It forms no Jacobian, and keeps three vectors per iteration.',
  recurrence: String.raw`x^+ = x + d,\quad d \approx \arg\min_{\|d\| \le R} \|F + B d\|`,
  converges: CONVERGES,
  reference: references.bfgs,
  parameters,
  path(system, start, settings, run) {
    checkSquareSystem(system, 'bfgs-trust-region');
    return secantPath(system, start, new FullBfgs(), { ...settings, tensorWeight: 0, dropTensor: false }, run);
  },
};
