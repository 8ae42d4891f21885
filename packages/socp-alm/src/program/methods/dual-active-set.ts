import { InputError } from '@orthant/core';
import { CapacityError, type Attempt, type Method, type Run, type Steps } from '@orthant/core/internal';
import { diagonalOf, toDense } from '@orthant/linalg';
import { dualActiveSet, provenConflict } from '@orthant/steps/internal';
import { infeasibleBy } from '../proofs/endings';
import { inEquilibratedUnits, type Program } from '../setup';
import { iterateAt } from './finishing';

/** Its three dense matrices take 600 MB at this size. */
const MAX_UNKNOWNS: number = 5000;
/** Measured: above this size the interior-point method wins on banded programs, and on dense ones from about 300. */
const SMALL: number = 100;

function hasCones({ cones, d }: Program): boolean {
  return cones.free + cones.count < d.length;
}

/** It has one point to offer. The changes of its working set count as inner iterations. */
function* solveOnWorkingSets(program: Program, run: Run, isNamed: boolean): Steps {
  const { P, c, M, d, cones, x0, w0 } = program;
  if (hasCones(program))
    throw new InputError("The method 'dual-active-set' takes no cones of a size above 1. Use 'interior-point'.");
  yield iterateAt(program, { x: x0, w: w0 });
  if (c.length > MAX_UNKNOWNS)
    throw new CapacityError(`The method 'dual-active-set' is dense, and takes at most ${MAX_UNKNOWNS} unknowns.`);
  const { status, x, w, steps } = yield* dualActiveSet({ P: toDense(P).data, c, M, d, equalities: cones.free });
  run.stats.factorizations++;
  run.stats.innerIterations += steps;
  if (status === 'not-definite' && isNamed) {
    const needed = program.statement.sign > 0 ? 'positive' : 'negative';
    throw new InputError(`The method 'dual-active-set' needs a ${needed} definite P. Use 'interior-point'.`);
  }
  if (status === 'solved') yield { ...iterateAt(program, { x, w }), provisional: false, exact: true };
  const candidate = status === 'infeasible' && inEquilibratedUnits(program, { x, w }).w;
  const proof = candidate && infeasibleBy(program, yield* provenConflict(program.equilibrated, candidate, run));
  return proof || { status: 'stalled', message: 'Rounding kept the dual active-set method from an answer.' };
}

export const dualActive: Method<Program> = {
  summary:
    'From the free minimum, takes in one violated row after another, with dense factors. It ends exactly on the active set, in what counts as one iteration.',
  recurrence:
    '\\begin{bmatrix} P & N \\\\ N^T & 0 \\end{bmatrix} \\begin{bmatrix} z \\\\ r \\end{bmatrix} = ' +
    '\\begin{bmatrix} a \\\\ 0 \\end{bmatrix}, \\quad x^+ = x - t z, \\quad w_N^+ = w_N - t r, \\quad w_a^+ = w_a + t',
  converges: 'P is positive definite, and there are no cones.',
  reference:
    'D. Goldfarb, A. Idnani, A numerically stable dual method for solving strictly convex quadratic programs, 1983, doi:10.1007/BF02591962',
  parameters: {},
  iterate: (program, _, run) => solveOnWorkingSets(program, run, true),
};

/** Whether `auto` opens with the method. Only its factorization can tell that P is definite. */
function isSmallAndStrict(program: Program): boolean {
  const { P, c } = program;
  return c.length <= SMALL && !hasCones(program) && diagonalOf(P).every((entry) => entry > 0);
}

export const smallPrograms: Attempt<Program> = {
  method: 'dual-active-set',
  when: [`there are at most ${SMALL} unknowns, a definite P, and no cones`, isSmallAndStrict],
  iterate: (program, run) => solveOnWorkingSets(program, run, false),
};
