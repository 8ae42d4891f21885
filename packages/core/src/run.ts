import { callBack, CapacityError } from './errors';
import { DEFAULT_MAX_ITERATIONS, type Settings } from './options';
import type { Candidate, Ending, Iterate, Steps, Verdict, Work } from './protocol';
import { Scratch } from './scratch';
import { Structure } from './structure';
import type { HistoryEntry, Stats } from './types';

export interface AttemptLimits {
  readonly maxIterations?: number;
  readonly patience?: number;
}

/** The best point so far. */
export interface Best extends Candidate {
  readonly residual: number;
  readonly score: number;
  readonly method: string;
  /** Present once the point has been judged. */
  verdict?: Verdict;
}

/** What numerical code needs of a run: somewhere to count and to keep analyses, and a chance to be stopped. */
export interface Monitor {
  readonly stats: Stats;
  readonly structure: Structure;
  checkpoint(): void;
}

/** Unwinds a method whose solve is over. It names the run, so that a solve nested in a callback lets it pass. */
class Interruption extends Error {
  constructor(readonly run: Run) {
    super('The solve was interrupted.');
  }
}

/** A residual this many times its first value (or 1) is taken as divergence. */
const DIVERGENCE = 1e12;
/** Iterations without a new best point after which a method has stalled, unless it says otherwise. */
const DEFAULT_PATIENCE = 200;

/** A refused point is followed by another verdict once the residual has fallen by this factor, if not before. */
const LONGEST_WAIT = 100;

function copyInto(target: Float64Array | undefined, source: Float64Array): Float64Array {
  if (target?.length !== source.length) return source.slice();
  target.set(source);
  return target;
}

/** The state of one solve: limits, counts, history and the best point. */
export class Run implements Monitor {
  readonly stats: Stats;
  readonly history: HistoryEntry[] = [];
  readonly scratch: Scratch = new Scratch();
  readonly structure: Structure;
  readonly tolerance: number;
  /** The residual that methods should aim at: the tolerance, or less once the judge has refused a point within it. */
  goal: number;
  readonly startTime: number;
  /** The residual at the start. */
  firstResidual: number = NaN;
  iterations: number = 0;
  best?: Best;
  /** Set once the whole solve is over; no method is resumed after that. */
  ending?: Ending;
  /** Evaluations held back from `maxEvaluations` for judging the final point. */
  reservedEvaluations: number = 1;
  /** Set by the driver once the problem is loaded. */
  judge!: (point: Candidate) => Verdict;
  /** Limits interrupt methods only, never the checking of input or the judge. */
  interruptible: boolean = false;
  private inOptionalWork: boolean = false;

  /** The run of a part of a problem shares the counts, the clock and the structure of the `whole`. */
  constructor(
    readonly settings: Settings,
    whole?: Run,
    structure: Structure = whole?.structure ?? new Structure(),
  ) {
    this.goal = this.tolerance = settings.tolerance;
    this.stats = whole?.stats ?? {
      evaluations: 0,
      jacobians: 0,
      factorizations: 0,
      innerIterations: 0,
      milliseconds: 0,
      tried: [],
    };
    this.structure = structure;
    this.startTime = whole?.startTime ?? performance.now();
  }

  /** Counts one evaluation, or interrupts the method if a limit forbids it. */
  countEvaluation(): void {
    if (this.inOptionalWork && this.stats.evaluations >= this.settings.maxEvaluations) throw new Interruption(this);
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
      if (this.isInterruption(thrown)) return undefined;
      throw thrown;
    } finally {
      this.inOptionalWork = false;
    }
  }

  isInterruption(thrown: unknown): boolean {
    return thrown instanceof Interruption && thrown.run === this;
  }

  /** Interrupts the method if the solve is over. */
  checkpoint(): void {
    if (this.interruptible && this.isOver()) throw new Interruption(this);
  }

  isOver(): boolean {
    if (this.ending) return true;
    const { signal, timeLimit } = this.settings;
    if (signal?.aborted) this.ending = { status: 'aborted' };
    else if (timeLimit < Infinity && performance.now() - this.startTime >= timeLimit)
      this.ending = { status: 'time-limit' };
    return this.ending !== undefined;
  }

  /** Runs one method, and returns why it failed. After a success or a limit of the whole solve it is never resumed. */
  *attempt(method: string, steps: Steps, limits: AttemptLimits = {}): Work<Ending> {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, patience = DEFAULT_PATIENCE } = limits;
    if (method !== 'auto' && !this.stats.tried.includes(method)) this.stats.tried.push(method);
    this.goal = this.tolerance;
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

      const score = point.progress ?? point.merit ?? point.residual;
      if (!Number.isFinite(score)) return { status: score === Infinity && count > 0 ? 'diverged' : 'non-finite' };
      if (count === 0 && point.merit === undefined) ceiling = DIVERGENCE * Math.max(1, score);
      if (score > ceiling) return { status: 'diverged' };
      if (score < lowest) lastGain = count;
      lowest = Math.min(lowest, score);
      if (count - lastGain >= patience) return { status: 'stalled' };
      if (count++ >= maxIterations) return { status: 'max-iterations' };
    }
  }

  /** The verdict on the best point so far. If that is accepted, the solve is over. */
  judgeBest(): Verdict | undefined {
    const { best } = this;
    if (best) best.verdict ??= this.verdictOn(best);
    if (best?.verdict?.accepted) this.ending = { status: 'converged' };
    return best?.verdict;
  }

  private verdictOn(point: Candidate): Verdict {
    const { interruptible } = this;
    this.interruptible = false;
    const verdict = this.judge(point);
    this.interruptible = interruptible;
    return verdict;
  }

  private record(method: string, point: Iterate, isStart: boolean): void {
    const { settings } = this;
    const isDue = (point.exact || point.residual <= this.goal) && !point.provisional;
    const verdict = isDue ? this.verdictOn(point) : undefined;
    if (verdict?.shortfall) this.goal = Math.min(this.goal, point.residual / Math.min(verdict.shortfall, LONGEST_WAIT));
    const residual = verdict?.residual ?? point.residual;
    const solved = verdict?.accepted ?? false;
    const isFirst = this.best === undefined;
    const score = point.merit ?? residual;
    if (isFirst && point.merit === undefined) this.firstResidual = residual;
    if (solved || !this.best || score <= this.best.score || Number.isNaN(this.best.score)) {
      const companion = point.companion && copyInto(this.best?.companion, point.companion);
      this.best = { x: copyInto(this.best?.x, point.x), companion, residual, score, method, verdict };
    }
    if (solved) this.ending = { status: 'converged' };
    // The start of a later attempt is no iteration, unless it is the answer.
    if (isStart && !isFirst && !solved) return;

    const iteration = isFirst ? 0 : ++this.iterations;
    if (settings.history) this.history.push({ iteration, residual, method });
    if (
      settings.onIteration &&
      callBack(() => settings.onIteration?.({ iteration, residual, method, x: point.x.slice() })) === false
    ) {
      this.ending ??= { status: 'aborted' };
    }
    if (iteration >= settings.maxIterations && !Number.isNaN(score)) this.ending ??= { status: 'max-iterations' };
  }
}

/** The verdict of a test that is the residual alone. NaN fails it. */
export function byResidual<Fields>(residual: number, { tolerance }: Run, fields: Fields): Verdict<Fields> {
  return { residual, accepted: residual <= tolerance, fields };
}
