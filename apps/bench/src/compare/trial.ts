import { kindTable, type AnyResult } from '@orthant/kit';
import { median } from 'simple-statistics';
import { millisecondsUntil, repeatTimes, timed } from '../campaign/timing';
import type { Entry } from '../campaign/types';
import { verdictOf, verify, worse, type Check } from '../verify/verify';
import type { Settings } from './grid';
import { pose, type ProblemSource } from './problems';

/** One method on one problem. */
export interface TrialTask {
  readonly command: 'compare' | 'sweep';
  readonly problem: ProblemSource;
  readonly method: string;
  readonly settings: Settings;
  readonly tolerance: number;
  readonly maxIterations?: number;
  readonly repeats: number;
}

export interface TrialOutcome extends Check {
  readonly status: string;
  readonly iterations: number;
  readonly evaluations: number;
  readonly factorizations: number;
  /** Milliseconds. */
  readonly times: number[];
  /** Pairs of iteration and residual. */
  readonly history?: [number, number | null][];
}

export type TrialEntry = Entry<TrialTask, TrialOutcome>;

export const measures = ['time', 'iterations', 'evaluations', 'factorizations'] as const;
export type Measure = (typeof measures)[number];

const MAX_CURVE_POINTS = 200;

function curveOf({ history = [] }: AnyResult): TrialOutcome['history'] {
  const stride = Math.ceil(history.length / MAX_CURVE_POINTS);
  return history
    .filter((_, k) => k % stride === 0 || k === history.length - 1)
    .map(({ iteration, residual }) => [iteration, Number(residual.toPrecision(4))]);
}

/** The first solve is the warm-up, and gives the counts and the curve. Only a solved problem is repeated. */
export function runTrial(task: TrialTask, deadline: number): TrialOutcome {
  const { method, settings, tolerance, maxIterations, repeats } = task;
  const posed = pose(task.problem);
  const solve = (more: object): AnyResult =>
    kindTable[posed.kind].solve(posed.problem, { ...settings, method, tolerance, maxIterations, ...more });
  const { value: result, milliseconds: warmUp } = timed(() =>
    solve({ history: task.command === 'compare', timeLimit: millisecondsUntil(deadline) }),
  );
  let check = verify(posed, result, tolerance);
  const times = repeatTimes(
    () => solve({}),
    { repeats: result.converged ? repeats : 0, warmUp, deadline },
    (again) => (check = worse(check, verify(posed, again, tolerance))),
  );
  const { status, iterations, stats } = result;
  const { evaluations, factorizations } = stats;
  return {
    status,
    ...check,
    iterations,
    evaluations,
    factorizations,
    times,
    history: result.history && curveOf(result),
  };
}

export function trialVerdict({ outcome, failure }: TrialEntry): string {
  return outcome ? verdictOf(outcome) : (failure?.type ?? 'error');
}

/** What a solution cost. Anything but a verified solution costs infinitely much. */
export function costOf(entry: TrialEntry, measure: Measure): number {
  if (!entry.outcome || trialVerdict(entry) !== 'solved') return Infinity;
  return measure === 'time' ? median(entry.outcome.times) : entry.outcome[measure];
}
