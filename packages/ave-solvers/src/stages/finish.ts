import type { Iterate, Run, Steps, Work } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import { axpy, backwardError, combine, ROUNDING_ERROR, solveToRounding } from '@orthant/linalg/internal';
import { rowsOf } from '../judge';
import { jacobianOf, plus, slopesOf, termJacobian } from '../methods/jacobian';
import { Residual } from '../residual';
import { withEntries, type Equation } from '../setup';

/** Near a solution the signs settle in a few steps, though rows of very different sizes may take turns. */
const MAX_STEPS = 10;

/** Newton's steps from a point near a solution, each solved to rounding. It returns the best by its backward error. */
function* finished(equation: Equation<Matrix>, start: Float64Array, run: Run): Work<Iterate | undefined> {
  const residual = new Residual(equation, run);
  const termSlope = termJacobian(equation, run);

  let best: Iterate | undefined;
  let x: Float64Array | undefined = start;
  for (let count = 0, lowest = Infinity, last = start; x && count <= MAX_STEPS; count++) {
    const point = residual.test(x);
    const { error } = backwardError(rowsOf(equation, x, residual, run), ROUNDING_ERROR);
    if (error < lowest) best = { ...point, exact: true };
    lowest = Math.min(lowest, error);
    const isStill = count > 0 && x.every((entry, j) => entry === last[j]);
    if (!(error > ROUNDING_ERROR) || isStill || count === MAX_STEPS) break;
    // Since J(x) x = A x − B|x|, the step leads to the solution of (J + f′) x⁺ = b − f + f′x.
    const slope = termSlope(x, residual.term);
    const side: Float64Array =
      slope && residual.term ? axpy(1, slope.apply(x), combine(1, equation.b, -1, residual.term)) : equation.b;
    last = x;
    const J: Matrix = plus(jacobianOf(equation, slopesOf(equation, x, 0)), slope);
    x = (yield* solveToRounding(J, side, run))?.x;
  }
  return best;
}

/** A finish that failed is tried again once the residual has fallen by this factor. */
const RETRY = 1e4;
/** Below this residual, a method that gains no more may be held up by rounding alone. */
const NEAR = 1e-3;

/**
 * The same steps, with a point that meets the goal finished on its signs, so that x is right to rounding. Unless
 * `eagerly`, that is done only once the judge has refused the point. A start that is an answer stays as it is.
 */
export function* finishing(given: Equation, steps: Steps, run: Run, eagerly: boolean): Steps {
  const equation = withEntries(given);
  let last: Iterate | undefined;
  let goal = run.tolerance;
  for (;;) {
    const step = steps.next();
    if (step.done) {
      if (last && last.residual < NEAR && goal === run.tolerance) yield yield* finished(equation, last.x.slice(), run);
      return step.value;
    }
    const point = step.value;
    const isDue = point !== undefined && point.residual < goal;
    if (isDue && !(eagerly && last)) yield point;
    if (isDue) {
      goal = point.residual / RETRY;
      yield yield* finished(equation, point.x.slice(), run);
    }
    if (!isDue || (eagerly && last)) yield point;
    last = point ?? last;
  }
}
