import type { Ending, Verdict } from './protocol';
import type { Run } from './run';
import type { Status } from './types';

const causes: Readonly<Record<Exclude<Status, 'converged'>, readonly [cause: string, advice: string]>> = {
  infeasible: ['The problem has no solution.', 'Check the data and their signs.'],
  unbounded: ['The objective has no lower bound.', 'Check for a missing constraint or a wrong sign.'],
  'local-minimum': [
    'The residual has a local minimum here that is no solution.',
    'Try another x0; there may be no solution.',
  ],
  stalled: ['The iteration stopped making progress.', 'Try another x0 or method, or a looser tolerance.'],
  diverged: ['The iteration diverged.', 'Try other parameters or another method.'],
  singular: ['A matrix of the iteration is singular to working precision.', 'Try another x0 or method.'],
  'non-finite': [
    'A value became NaN or infinite.',
    'Check the scale of the data, and that functions are finite at x0.',
  ],
  'max-iterations': ['The iteration limit was reached.', 'Raise maxIterations, or go on from the returned x.'],
  'max-evaluations': ['The evaluation limit was reached.', 'Raise maxEvaluations, or go on from the returned x.'],
  'time-limit': ['The time limit was reached.', 'Raise timeLimit, or go on from the returned x.'],
  aborted: ['The solve was stopped on request.', 'Pass the returned x as x0 to go on.'],
};

/** The result's message: what happened, with the numbers, and what to try. */
export function messageFor({ status, message, advice }: Ending, { residual, reason }: Verdict, run: Run): string {
  const steps = `${run.iterations} ${run.iterations === 1 ? 'iteration' : 'iterations'}`;
  if (status === 'converged')
    return `Converged in ${steps}, with residual ${residual.toExponential(1)}.${reason ? ` ${reason}` : ''}`;
  const figures = `After ${steps} the best residual is ${residual.toExponential(1)} (tolerance ${run.tolerance}).`;
  return [message ?? causes[status][0], figures, reason, advice ?? causes[status][1]].filter(Boolean).join(' ');
}

/** A message lists no more places than this. */
const MOST_LISTED = 8;

/** "row 3", "rows 1, 2 and 5", or the first few and how many more. */
export function listPlaces(noun: string, places: readonly (number | string)[]): string {
  if (places.length === 1) return `${noun} ${places[0]}`;
  const shown = places.slice(0, Math.min(MOST_LISTED, places.length - 1));
  return `${noun}s ${shown.join(', ')} and ${places.length > MOST_LISTED + 1 ? `${places.length - MOST_LISTED} more` : places.at(-1)}`;
}

/** Other solvers take a bound of this size for none. */
export const HUGE_BOUND: number = 1e20;

/** The remark on an answer that lies on such a bound, which `place` names. */
export function restsOnHugeBound(place: string): string {
  return `${place} binds at a bound of ${HUGE_BOUND.toExponential()} or more, which is taken as given. Infinity means no bound.`;
}
