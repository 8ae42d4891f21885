// Newton's method with its steps solved by multigrid, for where the factors of the Jacobian would fill.
import { whileGaining, type Attempt, type Run, type Steps } from '@orthant/core/internal';
import { SparseMatrix, toSparse } from '@orthant/linalg';
import { axpy, MultigridSolver, prefersMultigrid, refine, termsOf, withIdleAtZero } from '@orthant/linalg/internal';
import { rowsOf } from '../judge';
import { jacobianOf, plus, slopesOf, termJacobian } from '../methods/jacobian';
import { Residual } from '../residual';
import { equationsOf, hasEntries, withEntries, type Equation } from '../setup';

/** The share of the residual that a step may leave. Wrong signs leave about as much. */
const FORCING = +(process.env.ETA ?? 0.03);
/** Steps in a row without a gain, after which the signs will not settle. */
const PATIENCE = 3;

function* newtonSteps(given: Equation, run: Run): Steps {
  const equation = withEntries(given);
  const residual = new Residual(equation, run);
  const termSlope = termJacobian(equation, run);
  const solver = new MultigridSolver(run);
  const x = equation.x0.slice();
  const step = new Float64Array(x.length);
  let slopes: Float64Array | undefined;
  let J: SparseMatrix;
  function* correct(point: Float64Array, errors: Float64Array, reduction: number): Generator<undefined, boolean> {
    const [before, now] = [slopes, slopesOf(equation, point, 0)];
    if (equation.f || !before?.every((slope, i) => slope === now[i]))
      J = toSparse(plus(jacobianOf(equation, (slopes = now)), termSlope(point, residual.term)));
    yield;
    const isSolved = yield* solver.solve(J, errors, step, reduction);
    if (isSolved) axpy(-1, step, point);
    return isSolved;
  }
  for (let point = residual.test(x); point.residual > run.tolerance; point = residual.test(x)) {
    yield point;
    if (!(yield* correct(x, residual.F, FORCING))) return undefined;
  }
  return yield* refine(
    withIdleAtZero(equationsOf(equation), x) ?? x,
    {
      measure: (at) => ({ ...residual.test(at), errors: residual.F, terms: termsOf(rowsOf(equation, at, residual, run)) }),
      *correct(at, errors, reduction) {
        yield* correct(at, errors, reduction);
      },
    },
    run,
  );
}

export function wouldFill(given: Equation, run: Run): boolean {
  if (!hasEntries(given) || given.complex) return false;
  const { A, B } = withEntries(given);
  return (!B || B instanceof SparseMatrix) && prefersMultigrid(A, run);
}

export const byMultigrid: Attempt<Equation> = {
  method: 'inexact-generalized-newton',
  note: 'with multigrid, while it converges fast',
  budget: 50,
  iterate: (equation, run) => whileGaining(newtonSteps(equation, run), PATIENCE),
};
