import { InputError } from '@orthant/core';
import { listPlaces, type Iterate, type Method, type Run, type Steps } from '@orthant/core/internal';
import { identity, scale, toDense } from '@orthant/linalg';
import { searchColumns } from '@orthant/linalg/internal';
import { startOf } from '../../finish';
import { inFirstFrame, standardForm, standardOrder, type StandardForm } from '../../forms';
import { FAR } from '../../frame';
import { measure } from '../../judge';
import { withEntries, type Lcp } from '../../setup';
import { polishing } from './polish';

const LARGEST_ORDER = 24;
/** Far bounds raise the order. Up to this one, all choices still take about a second. */
export const QUICK_ORDER: number = 16;

/** Yields the solutions, and returns true if there is none. */
function* search(
  lcp: Lcp,
  { M, q, sides, toCaller }: StandardForm,
  run: Run,
): Generator<Iterate | undefined, boolean, void> {
  const first = toDense(identity(q.length));
  const second = toDense(scale(M, -1));
  const pointAt = (choice: number, y: Float64Array): Iterate =>
    measure(lcp, toCaller(y.map((value, j) => ((choice >> j) & 1 ? value : 0))), run);
  return yield* searchColumns(first, second, q, run, pointAt, sides);
}

export const enumeration: Method<Lcp> = {
  summary: `Tries all 2ⁿ choices between xᵢ and wᵢ, for n up to ${LARGEST_ORDER}. Free and boxed variables count twice.`,
  recurrence: String.raw`w_{\bar F} - M_{\cdot F}\,x_F = q,\quad x_F \ge 0,\quad w_{\bar F} \ge 0`,
  converges: 'Always: it finds a solution, or proves that there is none.',
  parameters: {},
  patience: Infinity,
  *iterate(given, _, run) {
    const lcp = inFirstFrame(withEntries(given));
    const n = standardOrder(given);
    if (n > LARGEST_ORDER)
      throw new InputError(
        `enumeration takes at most ${LARGEST_ORDER} variables, counting free and boxed ones twice, but M has ${n}.`,
      );
    const whole = standardForm(lcp);
    const form = whole.q.length <= Math.max(n, QUICK_ORDER) ? whole : standardForm(lcp, FAR);
    let ruledOut = false;
    function* points(): Steps {
      yield startOf(lcp, run);
      if (form.q.length <= LARGEST_ORDER) ruledOut = yield* search(lcp, form, run);
    }
    yield* polishing(lcp, points(), run);
    if (form !== whole)
      return {
        status: 'stalled',
        message: 'No solution lies near, and the far bounds leave too many choices.',
        advice: 'Use auto.',
      };
    if (ruledOut) {
      const where = lcp.places ? ` in ${listPlaces('row', lcp.places)}` : '';
      return {
        status: 'infeasible',
        message: `None of the ${2 ** form.q.length} complementary choices${where} holds a solution.`,
      };
    }
    return {
      status: 'stalled',
      message: 'Some choice is within rounding of a solution, but gave none that passes the test.',
      advice: 'Loosen the tolerance, or rescale the data.',
    };
  },
};
