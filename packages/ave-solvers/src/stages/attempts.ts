// The methods as `auto` runs them.
import {
  defaultsOf,
  isProof,
  stage,
  whileGaining,
  type Attempt,
  type Condition,
  type Ending,
  type Run,
  type Stage,
  type Starts,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { SparseMatrix } from '@orthant/linalg';
import { automaticShift } from '../dominance';
import { anderson, andersonShift } from '../methods/anderson';
import { generalizedNewton } from '../methods/newton';
import { reflection } from '../methods/reflection';
import { signSearch } from '../methods/sign-search';
import { smoothingNewton } from '../methods/smoothing-newton';
import { hasEntries, withEntries, type Equation } from '../setup';
import { finishing } from './finish';
import { relaxationConflict } from './relaxation';
import { isDominant, sweeps } from './sweeps';
import { givenEnding, inGivenUnits } from './units';

/** From this order on, a factorization costs so many solves that it pays to reuse one. */
export const REUSE_ORDER = 100;
/** Up to this order, the sign patterns cost less than the long stages. */
export const CHEAP_SEARCH = 10;
export const isPiecewiseLinear = ({ f, complex }: Equation): boolean => !f && !complex;
export const piecewiseLinear: Condition<Equation> = ['the equation is real and has no f', isPiecewiseLinear];

export const dominant: Condition<Equation> = ['A − B is diagonally dominant', isDominant];
export const isSmall = ({ b }: Equation): boolean => b.length < REUSE_ORDER;

/**
 * The attempt in the caller's units, finished on its signs. That takes a factorization, so on a large equation a fast
 * method is finished `never`, and Newton's only `if refused`.
 */
export function prepared(
  attempt: Attempt<Equation>,
  whenLarge: 'always' | 'if refused' | 'never' = 'always',
): Attempt<Equation> {
  return {
    ...attempt,
    iterate(equation, run) {
      const steps = attempt.iterate(equation, run);
      const rule = !hasEntries(equation) ? 'never' : isSmall(equation) ? 'always' : whenLarge;
      return inGivenUnits(equation, rule === 'never' ? steps : finishing(equation, steps, run, rule === 'always'), run);
    },
  };
}

export function sweeping(when: Condition<Equation>, relaxed: boolean, allowed: (n: number) => number): Stage<Equation> {
  return { when, stages: sweeps(relaxed, allowed).map((attempt) => prepared(attempt, 'never')) };
}

/** Factoring a plane grid costs about √n sweeps. */
export const sweepsPerFactorization = (n: number): number => 50 + 2 * Math.sqrt(n);

export function newton(from?: Starts<Equation>): Stage<Equation> {
  const plan = { from, with: { incremental: false }, budget: 50, patience: 5 };
  return prepared(stage('generalized-newton', generalizedNewton, plan), 'if refused');
}

/**
 * The attempt, given up once `work` / n steps in a row, but at least `fewest`, have not cut the residual by a tenth. A
 * small equation thus gets the whole budget, and a hopeless large one ends in seconds.
 */
function impatient(attempt: Attempt<Equation>, work: number, fewest: number): Attempt<Equation> {
  return prepared({
    ...attempt,
    note: [attempt.note, `while it gains a tenth in max(${fewest}, ${work} / n) steps`].filter(Boolean).join(', '),
    iterate: (equation, run) =>
      whileGaining(attempt.iterate(equation, run), Math.max(fewest, work / equation.b.length)),
  });
}

export const accelerated: Stage<Equation> = impatient(
  stage('anderson', anderson, { budget: 300, patience: 300 }),
  3e5,
  30,
);
export const smoothed: Stage<Equation> = impatient(
  stage('smoothing-newton', smoothingNewton, { budget: 100 }),
  1e5,
  10,
);
export const reflected: Stage<Equation> = impatient(
  stage('reflection', reflection, { when: piecewiseLinear }),
  2e6,
  200,
);

export const shifted: Stage<Equation> = impatient(
  {
    method: 'anderson',
    note: 'with a shift that makes A dominant',
    when: [
      'that is another shift, and A is sparse or the equation is not piecewise linear',
      (given) => {
        const equation = withEntries(given);
        return (
          automaticShift(equation) !== andersonShift(equation) &&
          (equation.A instanceof SparseMatrix || !isPiecewiseLinear(given))
        );
      },
    ],
    budget: 300,
    patience: 300,
    iterate: (equation: Equation, run: Run): Steps =>
      anderson.iterate(equation, { ...defaultsOf(anderson), omega: automaticShift(withEntries(equation)) }, run),
  },
  3e5,
  30,
);

export function search(above: number, most: number): Stage<Equation> {
  const applies = (equation: Equation): boolean =>
    isPiecewiseLinear(equation) && equation.b.length > above && equation.b.length <= most;
  return prepared({
    ...stage('sign-search', signSearch, {
      when: [`${piecewiseLinear[0]}, with ${above + 1} to ${most} unknowns`, applies],
    }),
    // A certificate, if there is one, also names the rows in conflict.
    *iterate(equation: Equation, run: Run): Steps {
      const ending = yield* signSearch.iterate(equation, {}, run);
      return ending && isProof(ending) ? ((yield* relaxationConflict(equation, run)) ?? ending) : ending;
    },
  });
}

export const relaxed: Stage<Equation> = {
  note: 'a search for a conflict in the linear relaxation',
  when: [
    `${piecewiseLinear[0]}, with over ${CHEAP_SEARCH} unknowns`,
    (equation: Equation): boolean => isPiecewiseLinear(equation) && equation.b.length > CHEAP_SEARCH,
  ],
  *inquire(equation: Equation, run: Run): Work<Ending | undefined> {
    const ending = yield* relaxationConflict(equation, run);
    return ending && givenEnding(equation, ending);
  },
};
