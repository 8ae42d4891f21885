import { CapacityError } from './errors';
import { DEFAULT_MAX_ITERATIONS, type Settings } from './options';
import { Scratch } from './scratch';
import type { HistoryEntry, Stats, Status } from './types';

/** A point that a method has reached. The driver copies what it keeps, so the buffers may be reused. */
export interface Iterate {
  /** In the caller's units. */
  readonly x: Float64Array;
  /** The method's own value of the solver's test. The judge confirms it before the solve ends. */
  readonly residual: number;
  /** Ranks points in place of the residual, such as an objective. A method that gives it detects divergence itself. */
  readonly merit?: number;
  /** Multipliers, or whatever else the judge needs beside x. */
  readonly dual?: Float64Array;
  /** Go on even if the test passes: a saddle point, or a paper's own stopping rule. */
  readonly provisional?: boolean;
}

/** Why a method stopped short of a solution. */
export interface Ending {
  readonly status: Status;
  /** The cause, in whole sentences. */
  readonly message?: string;
  /** What to try, in place of the usual advice for the status. */
  readonly advice?: string;
  readonly certificate?: Float64Array;
  /** The method would not fit in memory, so `auto` should turn to a leaner one. */
  readonly tooLarge?: boolean;
}

/** A method at work. It yields its start, then each new point; `undefined` lets the driver check the clock. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a method may simply run out
export type Steps = Generator<Iterate | undefined, Ending | void, void>;

/** Part of a method that makes no iterates of its own: it lets the driver breathe, and returns a value. */
export type Work<Value> = Generator<undefined, Value, void>;

/** The judge's finding: the test on the caller's data, and the fields that the solver adds to its result. */
export interface Verdict {
  readonly residual: number;
}

export interface AttemptLimits {
  readonly maxIterations?: number;
  readonly patience?: number;
}

/** The best point so far. */
export interface Best {
  x: Float64Array;
  dual?: Float64Array;
  residual: number;
  score: number;
  method: string;
  verdict?: Verdict;
}

/** What numerical code needs of a run: somewhere to count, and a chance to be stopped. */
export interface Monitor {
  readonly stats: Stats;
  checkpoint(): void;
}

/** A residual this many times its first value (or 1) is taken as divergence. */
const DIVERGENCE = 1e12;
const DEFAULT_PATIENCE = 200;

function copyInto(target: Float64Array | undefined, source: Float64Array): Float64Array {
  if (target?.length !== source.length) return source.slice();
  target.set(source);
  return target;
}

/** The state of one solve: limits, counts, history and the best point. */
export class Run implements Monitor {
  readonly stats: Stats = {
    evaluations: 0,
    jacobians: 0,
    factorizations: 0,
    innerIterations: 0,
    milliseconds: 0,
    tried: [],
  };
  readonly history: HistoryEntry[] = [];
  readonly scratch: Scratch = new Scratch();
  readonly tolerance: number;
  readonly startTime: number = performance.now();
  iterations: number = 0;
  best?: Best;
  /** Set once the whole solve is over; no method is resumed after that. */
  ending?: Ending;
  /** Evaluations held back from `maxEvaluations` for judging the final point. */
  reservedEvaluations: number = 1;
  /** Set by the driver once the problem is prepared. */
  judge!: (point: Iterate) => Verdict;
  /** Limits interrupt methods only, never the checking of input or the judge. */
  interruptible: boolean = false;
  private inOptionalWork: boolean = false;

  constructor(readonly settings: Settings) {
    this.tolerance = settings.tolerance;
  }

  /** Counts one evaluation, or interrupts the method if a limit forbids it. */
  countEvaluation(): void {
    if (this.inOptionalWork && this.stats.evaluations >= this.settings.maxEvaluations) throw this;
    if (this.interruptible && this.stats.evaluations + this.reservedEvaluations >= this.settings.maxEvaluations) {
      this.ending ??= { status: 'max-evaluations' };
    }
    this.checkpoint();
    this.stats.evaluations++;
  }

  /** Work that the judge can do without: its result, or nothing if it would pass `maxEvaluations`. */
  ifAffordable<Value>(work: () => Value): Value | undefined {
    this.inOptionalWork = true;
    try {
      return work();
    } catch (thrown) {
      if (thrown === this) return undefined;
      throw thrown;
    } finally {
      this.inOptionalWork = false;
    }
  }

  /** Interrupts the method if the solve is over. The run throws itself, so that only its own driver catches it. */
  checkpoint(): void {
    if (this.interruptible && this.isOver()) throw this;
  }

  isOver(): boolean {
    if (this.ending) return true;
    const { signal, timeLimit } = this.settings;
    if (signal?.aborted) this.ending = { status: 'aborted' };
    else if (timeLimit < Infinity && performance.now() - this.startTime >= timeLimit)
      this.ending = { status: 'time-limit' };
    return this.ending !== undefined;
  }

  /**
   * Runs one method, and returns why it failed. After a success or a limit of the whole solve it is never resumed,
   * so `auto` is a plain sequence of `yield* run.attempt(...)`.
   */
  *attempt(method: string, steps: Steps, limits: AttemptLimits = {}): Work<Ending> {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, patience = DEFAULT_PATIENCE } = limits;
    if (method !== 'auto' && !this.stats.tried.includes(method)) this.stats.tried.push(method);
    let count = 0;
    let lastGain = 0;
    let lowest = Infinity;
    let ceiling = Infinity;
    for (;;) {
      let step: ReturnType<Steps['next']>;
      try {
        step = steps.next();
      } catch (error) {
        if (!(error instanceof CapacityError)) throw error;
        return {
          status: 'stalled',
          message: error.message,
          advice:
            this.settings.method === 'auto'
              ? 'Make the problem smaller or sparser.'
              : "Try 'auto', which turns to a method that needs less memory if there is one.",
          tooLarge: true,
        };
      }
      if (step.done) return step.value ?? { status: 'stalled' };
      const point = step.value;
      if (point) this.record(method, point, count === 0);
      yield;
      if (!point) continue;

      const score = point.merit ?? point.residual;
      if (!Number.isFinite(score)) return { status: score === Infinity && count > 0 ? 'diverged' : 'non-finite' };
      if (count === 0 && point.merit === undefined) ceiling = DIVERGENCE * Math.max(1, score);
      if (score > ceiling) return { status: 'diverged' };
      if (score < lowest) lastGain = count;
      lowest = Math.min(lowest, score);
      if (count - lastGain >= patience) return { status: 'stalled' };
      if (count++ >= maxIterations) return { status: 'max-iterations' };
    }
  }

  private record(method: string, point: Iterate, isStart: boolean): void {
    const { tolerance, settings } = this;
    let verdict: Verdict | undefined;
    if (point.residual <= tolerance && !point.provisional) {
      this.interruptible = false;
      verdict = this.judge(point);
      this.interruptible = true;
    }
    const residual = verdict?.residual ?? point.residual;
    const solved = verdict !== undefined && residual <= tolerance;
    const isFirst = this.best === undefined;
    const score = point.merit ?? residual;
    if (solved || !this.best || score <= this.best.score || Number.isNaN(this.best.score)) {
      const dual = point.dual && copyInto(this.best?.dual, point.dual);
      this.best = { x: copyInto(this.best?.x, point.x), dual, residual, score, method, verdict };
    }
    if (solved) this.ending = { status: 'converged' };
    // The start of a later attempt is no iteration, unless it is the answer.
    if (isStart && !isFirst && !solved) return;

    const iteration = isFirst ? 0 : ++this.iterations;
    if (settings.history) this.history.push({ iteration, residual, method });
    if (settings.onIteration?.({ iteration, residual, method, x: point.x.slice() }) === false) {
      this.ending ??= { status: 'aborted' };
    }
    if (iteration >= settings.maxIterations && !Number.isNaN(score)) this.ending ??= { status: 'max-iterations' };
  }
}

/** Runs a piece of work to its end, outside a solve. */
export function finish<Value>(work: Generator<unknown, Value, void>): Value {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
