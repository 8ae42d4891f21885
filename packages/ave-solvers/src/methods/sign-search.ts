import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { add, identity, toDense } from '@orthant/linalg';
import { searchColumns } from '@orthant/linalg/internal';
import { Residual } from '../residual';
import { withEntries, withoutTerm, type Equation } from '../setup';

const LARGEST_ORDER = 24;

export const signSearch: Method<Equation> = {
  summary: `Tries all 2ⁿ sign patterns, for n up to ${LARGEST_ORDER}.`,
  recurrence: String.raw`(A\,\mathrm{diag}(s) - B)\,y = b,\quad y \ge 0,\quad x = s \circ y`,
  converges: 'Always: it finds a solution, or proves that there is none.',
  parameters: {},
  patience: Infinity,
  *iterate(given, _, run) {
    const equation = withoutTerm(withEntries(given), 'sign-search');
    const { A, b, B = identity(b.length) } = equation;
    if (b.length > LARGEST_ORDER)
      throw new InputError(`sign-search takes at most ${LARGEST_ORDER} unknowns, but A has ${b.length}.`);
    const residual = new Residual(equation, run);
    yield residual.test(equation.x0);
    const positive = toDense(add(A, B, 1, -1));
    const negative = toDense(add(A, B, -1, -1));
    const ruledOut = yield* searchColumns(positive, negative, b, run, (choice, y) =>
      residual.test(y.map((size, j) => ((choice >> j) & 1 ? 0 - size : size))),
    );
    if (ruledOut)
      return { status: 'infeasible', message: `None of the ${2 ** b.length} sign patterns holds a solution.` };
    return {
      status: 'stalled',
      message: 'Some sign pattern is within rounding of a solution, but gave none that passes the test.',
      advice: 'Loosen the tolerance, or rescale the data.',
    };
  },
};
