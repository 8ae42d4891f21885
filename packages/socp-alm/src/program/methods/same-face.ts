import type { Attempt, Run, Steps } from '@orthant/core/internal';
import { inCallersUnits, inEquilibratedUnits, type Program } from '../setup';
import { ActiveSet, type Approach } from './active-set';
import { Finishing, iterateAt } from './finishing';
import { guessAt } from './guess';

/** An equilibrated error this small is the rounding of a row. */
const ROUNDING = 8 * Number.EPSILON;
/** Steps that end below this one have found the active set, though some row is ill-conditioned. */
const FOUND = 1e-13;
/** The active set was right for the last problem, so a light shift is safe, and one step can go to rounding. */
const FROM_LAST: Approach = { proximity: 1e-10, solved: 1e-14, lost: 1 };

function* fromLastActiveSet(program: Program, run: Run): Steps {
  const start = { x: program.x0, w: program.w0 };
  yield new Finishing(program, run, false).atStart(start);
  const guess = guessAt(program.equilibrated, inEquilibratedUnits(program, start));
  let last = Infinity;
  run.countEvaluation();
  yield* new ActiveSet(program.equilibrated, run, FROM_LAST).improve(guess, (error) => (last = error) <= ROUNDING);
  const point = iterateAt(program, inCallersUnits(program, guess));
  if (last <= FOUND) yield { ...point, provisional: false, exact: true };
}

/** In a sequence of programs, the active set seldom changes by more than a few rows. */
export const sameFace: Attempt<Program> = {
  method: 'augmented-lagrangian',
  note: 'by its finishing steps alone, on the active set of the start',
  when: ['there are multipliers to start from', ({ warm }: Program): boolean => warm],
  iterate: fromLastActiveSet,
};
