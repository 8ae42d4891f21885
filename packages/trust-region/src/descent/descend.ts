import type { Ending, Iterate, Run, Steps, Work } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { nonFiniteDerivative, type Path } from '../algorithm';
import type { Cost, Located, Measurements } from './cost';
import { addModel, promiseOf, WORTHWHILE } from './full-step';
import { hasRunOff, runaway } from './runaway';
import { measureSlopes, NOISE_MULTIPLE, noiseAt, stationarity } from './stationarity';
import { addProbes, COST_ROUNDING, objectionTo } from './verdict';

/** Iterations that lower neither f, beyond rounding, nor the residual by a tenth, after which a method has stalled. */
const MAX_QUIET = 25;
/** Once the test holds, a method goes on while the model's step is not negligible and its promise falls to this share. */
const POLISH_RATE = 1 / 4;
const MAX_POLISH = 20;
/** Restarts from a lower probe or with better derivatives. A function that needs more is a staircase. */
const MAX_RESTARTS = 30;
/** A value that falls from above the root of this to below it is fading into underflow, as exp(−x) does: a false floor. */
const FADED = 1e-200;
/** Noise is blamed for a stall only below this residual. Above it, a kink or a wrong derivative is likelier. */
const NOISY_RESIDUAL = 1e-3;

const flat: Ending = {
  status: 'stalled',
  message: 'Nothing shows the way to a minimum.',
  advice: 'Start where f responds to its unknowns.',
};
const endless: Ending = {
  status: 'diverged',
  message: 'No minimum was found at a finite x.',
  advice: 'Try another x0, or a simpler model: the data may not determine the unknowns that have grown.',
};
const stuck: Ending = {
  status: 'stalled',
  message: 'No step lowers the objective, although its gradient is not small.',
  advice:
    'Check that f is smooth and free of noise, that its minimum is inside its domain, and that any derivative you give is right.',
};
const noisy: Ending = {
  status: 'stalled',
  message: 'Rounding errors in f put the tolerance out of reach.',
  advice: 'x is as good as they allow. Loosen the tolerance, or compute f more accurately.',
};

/** Where a stretch of a path has led. Without an ending, the method is to start again from `point`. */
interface Outcome<Point> {
  readonly point: Point;
  readonly ending?: Ending;
}

type Stretch<Point> = Generator<Iterate | undefined, Outcome<Point>, void>;

/** Measures the points of a method for the judge, and restarts the method below any false minimum. */
export class Descent<Point extends Located> {
  /** The least value so far. Steps at the level of rounding may rise, and must still rank as the best. */
  private merit: number = Infinity;
  /** Set once the full model has undercut a point that passed. The method then goes on for as long as it gains. */
  private distrustsSlopes: boolean = false;

  constructor(
    private readonly cost: Cost<Point>,
    private readonly run: Run,
    /** Whether a minimum goes to the judge at once. If not, it only ends this descent, as `converged`. */
    private readonly isFinal: (point: Point) => boolean = () => true,
  ) {}

  *steps(start: Point, pathFrom: (start: Point) => Path<Point>): Steps {
    for (let point = start, restarts = 0; restarts < MAX_RESTARTS; restarts++) {
      let outcome = yield* this.follow(point, pathFrom(point));
      if (outcome.ending?.status === 'stalled' && outcome.ending !== flat) {
        outcome =
          this.cost.refineDerivatives?.() || this.cost.mendDerivatives?.(outcome.point)
            ? { point: outcome.point }
            : yield* this.allowForNoise(outcome.point, outcome.ending);
      }
      if (outcome.ending) return outcome.ending;
      point = outcome.point;
    }
    return stuck;
  }

  private propose(measured: Measurements<Point>, provisional: boolean): Iterate {
    const { cost } = this;
    cost.memory.keep(measured);
    this.merit = Math.min(this.merit, cost.valueOf(measured.point));
    return { x: measured.point.x, residual: stationarity(cost, measured).residual, merit: this.merit, provisional };
  }

  private *follow(start: Point, path: Path<Point>): Stretch<Point> {
    const { cost } = this;
    const { tolerance } = this.run;
    let point = start;
    let lastPromised = Infinity;
    let lowest = Infinity;
    let quiet = 0;
    let polished = 0;
    let passed: Measurements<Point> | undefined;
    for (let step = path.next(); ; step = path.next()) {
      if (step.done) return passed ? yield* this.conclude(passed) : { point, ending: step.value ?? stuck };
      if (!step.value) {
        yield;
        continue;
      }
      point = step.value;
      const value = cost.valueOf(point);
      const gain = (this.merit - value) / Math.abs(value);
      const measured = measureSlopes(cost, point, tolerance);
      const { residual } = stationarity(cost, measured);
      passed = residual <= tolerance ? measured : undefined;
      if (passed) {
        const promised = yield* this.promiseAt(measured);
        const isGaining = this.distrustsSlopes && gain > WORTHWHILE;
        // A promise worth having is for the probes to test. A smaller one is below what the cost can show.
        const isPolish = promised <= WORTHWHILE * Math.abs(value) && ++polished < MAX_POLISH;
        if (!(promised > 0 && (isGaining || (isPolish && promised < POLISH_RATE * lastPromised))))
          return yield* this.conclude(measured);
        lastPromised = promised;
      }
      yield this.propose(measured, true);
      if (!measured.slopes) return { point, ending: nonFiniteDerivative };
      if (this.hasRunAway(start, point, residual)) return { point, ending: runaway };
      quiet = gain > COST_ROUNDING || residual < 0.9 * lowest ? 0 : quiet + 1;
      if (quiet > MAX_QUIET) return { point, ending: stuck };
      if (quiet === 0) lowest = Math.min(lowest, residual);
    }
  }

  /** The decrease that the full model promises, or 0 if its step is negligible. A start that passes stays as it is. */
  private *promiseAt(measured: Measurements<Point>): Work<number> {
    const { cost } = this;
    const model = measured.point === cost.start ? undefined : yield* addModel(cost, measured);
    return model ? promiseOf(model, measured.point.x, cost.x0, this.run.tolerance) : 0;
  }

  private hasRunAway(start: Point, point: Point, residual: number): boolean {
    const { cost } = this;
    const first = Math.abs(cost.valueOf(cost.start) || cost.valueOf(start));
    const value = cost.valueOf(point);
    // On the way in to a very flat minimum, such as that of x²⁰, the value fades too.
    const isOutward = normInf(point.x) >= normInf(cost.x0);
    const hasFaded =
      isOutward && value > 0 && value < FADED && first > Math.sqrt(FADED) && residual > this.run.tolerance;
    return (
      hasRunOff({ x: point.x, value }, { x: cost.x0, value: first }) || (hasFaded && cost.leastPossible === undefined)
    );
  }

  /** Where a method can go no further, the test is repeated with the rounding errors that f is measured to have. */
  private *allowForNoise(point: Point, ending: Ending): Stretch<Point> {
    const { cost } = this;
    const modelled = cost.slopesAt(point, () => true);
    if (!modelled) return { point, ending };
    const slopes = cost.withTrueCurvature?.(point, modelled) ?? modelled;
    const noise = noiseAt(cost, point);
    const measured = { point, slopes, noise };
    if (stationarity(cost, measured).residual <= this.run.tolerance) return yield* this.conclude(measured);
    const { residual, level } = stationarity(cost, { point, slopes });
    const isNoisy = residual ** 2 * level <= NOISE_MULTIPLE * noise && residual < NOISY_RESIDUAL;
    if (isNoisy && !this.run.settings.toleranceGiven) {
      const limited = { ...measured, isAtNoise: true };
      if (stationarity(cost, limited).residual <= this.run.tolerance) return yield* this.conclude(limited);
    }
    return { point, ending: isNoisy ? noisy : ending };
  }

  /** Probes a point that passes the first-order test here, where limits can interrupt, and then proposes it. */
  private *conclude(measured: Measurements<Point>): Stretch<Point> {
    const { point } = measured;
    if (this.cost.widenPattern?.(point.x)) return { point };
    const twin = this.cost.twinOf?.(point);
    if (twin) return { point: twin };
    yield* addProbes(this.cost, measured, this.run.tolerance);
    if (measured.probes?.isByModel) this.distrustsSlopes = true;
    const isRefused = objectionTo(this.cost, measured) !== undefined;
    yield this.propose(measured, !isRefused && !this.isFinal(point));
    const lower = measured.probes?.lower;
    if (lower) return { point: lower };
    return { point, ending: measured.probes?.isEndless ? endless : isRefused ? flat : { status: 'converged' } };
  }
}
