import type { Ending, Iterate, Run, Steps } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { noiseOf } from '../noise';
import { nonFiniteDerivative, type Path } from '../path';
import { isSame } from '../starts';
import { stationarity, type Landscape, type Located, type Slopes, type Stationarity } from './landscape';
import { probeAround } from './probes';

/** Iterations that lower neither f, beyond rounding, nor the residual, after which a method has stalled. */
const QUIET = 25;
/** Iterations that may go on after the test holds, while they still gain much. */
const POLISH = 20;
const MAX_ESCAPES = 30;
/** Growth of x or of −f beyond this factor means that f has no lower bound. */
const RUNAWAY = 1e40;

const flat: Ending = {
  status: 'stalled',
  message: 'The objective does not change near x, so nothing shows the way to a minimum.',
  advice: 'Start where f responds to its unknowns.',
};
const runaway: Ending = {
  status: 'diverged',
  message: 'The objective keeps falling as x grows: it seems to have no minimum.',
  advice: 'Check for a wrong sign or a missing term.',
};
const stuck: Ending = {
  status: 'stalled',
  message: 'No step lowers the objective, although its gradient is not small.',
  advice:
    'Check that f is smooth and free of noise, that its minimum is inside its domain, and that any derivative you give is right.',
};

/** What became of a stretch of a path: it passed the test at `point`, found a lower point to go on from, or ended. */
interface Outcome<Point> {
  readonly point: Point;
  readonly escaped?: boolean;
  readonly ending?: Ending;
}

/** Applies the first-order test to the points of a method, and restarts the method below any false minimum. */
export class Descent<Point extends Located> {
  /** The least value so far. Steps at the level of rounding may rise, and must still rank as the best. */
  private merit: number = Infinity;

  constructor(
    private readonly landscape: Landscape<Point>,
    private readonly run: Run,
    /** Whether a point that passes may end the whole solve. If not, it ends this descent as `converged`. */
    private readonly isFinal: (point: Point) => boolean = () => true,
  ) {}

  *steps(start: Point, pathFrom: (start: Point) => Path<Point>): Steps {
    for (let point = start, escapes = 0; escapes < MAX_ESCAPES; escapes++) {
      let outcome = yield* this.follow(point, pathFrom(point), escapes === 0);
      if (outcome.ending?.status === 'stalled' && outcome.ending !== flat) {
        if (this.landscape.sharpen()) outcome = { point: outcome.point, escaped: true };
        else outcome = yield* this.settle(outcome.point, outcome.ending);
      }
      if (!outcome.escaped) return outcome.ending;
      point = outcome.point;
    }
    return stuck;
  }

  private test(point: Point, slopes: Slopes, noise?: number): Stationarity {
    return stationarity(this.landscape, point, slopes, noise);
  }

  private slopesAt(point: Point): Slopes | undefined {
    const { tolerance } = this.run;
    return this.landscape.slopesAt(
      point,
      (slopes, margin) => this.test(point, slopes).residual <= Math.max(tolerance, margin),
    );
  }

  private iterate(point: Point, residual: number, provisional: boolean): Iterate {
    this.merit = Math.min(this.merit, this.landscape.valueOf(point));
    return { x: point.x, residual, merit: this.merit, provisional };
  }

  private *follow(
    start: Point,
    path: Path<Point>,
    isFirst: boolean,
  ): Generator<Iterate | undefined, Outcome<Point>, void> {
    const { landscape } = this;
    const { tolerance } = this.run;
    const first = Math.abs(landscape.valueOf(landscape.start) || landscape.valueOf(start));
    const extent = normInf(landscape.x0);
    let point = start;
    let previous = Infinity;
    let lowest = Infinity;
    let quiet = 0;
    let passes = 0;
    for (let step = path.next(); ; step = path.next()) {
      if (step.done) return { point, ending: step.value ?? stuck };
      if (!step.value) {
        yield;
        continue;
      }
      point = step.value;
      const value = landscape.valueOf(point);
      const slopes = Number.isFinite(value) ? this.slopesAt(point) : undefined;
      if (!slopes) {
        yield this.iterate(point, NaN, true);
        return { point, ending: nonFiniteDerivative };
      }
      const test = this.test(point, slopes);
      const { residual } = test;
      const gain = (this.merit - value) / Math.abs(value);
      if (residual <= tolerance) {
        const objection = passes++ === 0 ? yield* this.examine(point, slopes, test) : undefined;
        if (objection) return objection;
        const isGaining = (residual < previous / 2 || gain > 1e-9) && !(isFirst && point === start);
        if (!(isGaining && residual > 1e-3 * tolerance && passes < POLISH)) return yield* this.finish(point, residual);
      }
      yield this.iterate(point, residual, true);
      if (value < -RUNAWAY * Math.max(first, 1) || normInf(point.x) > RUNAWAY * Math.max(extent, 1))
        return { point, ending: runaway };
      // A value that fades into underflow, as exp(−x) does, would end on a false floor.
      if (value > 0 && value < 1e-200 && residual > tolerance && first > 1e-100 && landscape.floor === undefined)
        return { point, ending: runaway };
      quiet = gain > 1e-13 || residual < 0.9 * lowest ? 0 : quiet + 1;
      if (quiet > QUIET) return { point, ending: stuck };
      previous = residual;
      lowest = quiet === 0 ? Math.min(lowest, residual) : lowest;
    }
  }

  /** Where a method can go no further, the test is repeated with the rounding errors that f is measured to have. */
  private *settle(point: Point, ending: Ending): Generator<Iterate | undefined, Outcome<Point>, void> {
    const { landscape } = this;
    const modelled = landscape.slopesAt(point, () => true);
    if (!modelled) return { point, ending };
    const slopes = landscape.stiffen?.(point, modelled) ?? modelled;
    const [noise] = noiseOf(
      (x) => Float64Array.of(landscape.valueOf(landscape.at(x))),
      point.x,
      landscape.x0,
      landscape.bounds,
    );
    const test = this.test(point, slopes, noise);
    if (test.residual <= this.run.tolerance) {
      return (yield* this.examine(point, slopes, test)) ?? (yield* this.finish(point, test.residual));
    }
    const advice = 'x is as good as they allow. Loosen the tolerance, or compute f more accurately.';
    const promise = this.test(point, slopes);
    const isNoisy = promise.residual ** 2 * promise.level <= 20 * noise && promise.residual < 1e-3;
    return {
      point,
      ending: isNoisy
        ? { status: 'stalled', message: 'Rounding errors in f put the tolerance out of reach.', advice }
        : ending,
    };
  }

  /** Nothing if a point that passes the test stands up to probing. Otherwise it is reported as failing. */
  private *examine(
    point: Point,
    slopes: Slopes,
    { level, reach, residual }: Stationarity,
  ): Generator<Iterate | undefined, Outcome<Point> | undefined, void> {
    const { landscape } = this;
    const value = landscape.valueOf(point);
    const margin = (1e-13 + 10 * point.x.length * residual ** 2) * level + 1e-14 * Math.sqrt(Math.abs(value)) * reach;
    if (value - margin <= (landscape.floor ?? -Infinity)) return undefined;
    const { lower, isLevel } = yield* probeAround(landscape, point, slopes, margin);
    const isLost = isLevel && (landscape.floor !== undefined || isSame(point.x, landscape.x0)) && !this.isPinned();
    if (!lower && !isLost) return undefined;
    yield this.iterate(point, 1, true);
    return lower ? { point: lower, escaped: true } : { point, ending: flat };
  }

  private isPinned(): boolean {
    const { bounds } = this.landscape;
    return bounds !== undefined && isSame(bounds.lower, bounds.upper);
  }

  private *finish(point: Point, residual: number): Generator<Iterate, Outcome<Point>, void> {
    yield this.iterate(point, residual, !this.isFinal(point));
    return { point, ending: { status: 'converged' } };
  }
}

/** Whether a value is no worse than the best that the solve has seen, up to the accuracy of a minimum. */
export function matchesBest(value: number, run: Run): boolean {
  return !run.best || !(value > run.best.score + 1e-7 * Math.abs(value));
}
