import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { identity, scale, toDense } from '@orthant/linalg';
import { searchColumns } from '@orthant/linalg/internal';
import { standardForm, standardOrder } from '../../forms';
import { measure } from '../../judge';
import { withEntries, type Lcp } from '../../setup';
import { polishing } from './polish';

const LARGEST_ORDER = 24;

export const enumeration: Method<Lcp> = {
  summary: `Tries all 2ⁿ choices between xᵢ and wᵢ, for n up to ${LARGEST_ORDER}. Free and boxed variables count twice.`,
  recurrence: String.raw`w_{\bar F} - M_{\cdot F}\,x_F = q,\quad x_F \ge 0,\quad w_{\bar F} \ge 0`,
  converges: 'Always: it finds a solution, or proves that there is none.',
  parameters: {},
  patience: Infinity,
  *iterate(given, _, run) {
    const lcp = withEntries(given);
    const n = standardOrder(given);
    if (n > LARGEST_ORDER)
      throw new InputError(
        `enumeration takes at most ${LARGEST_ORDER} variables, counting free and boxed ones twice, but M has ${n}.`,
      );
    const form = standardForm(lcp);
    let ruledOut = false;
    yield* polishing(
      lcp,
      (function* () {
        yield measure(lcp, lcp.x0, run);
        ruledOut = yield* searchColumns(toDense(identity(n)), toDense(scale(form.M, -1)), form.q, run, (choice, y) =>
          measure(lcp, form.toCaller(y.map((value, j) => ((choice >> j) & 1 ? value : 0))), run),
        );
      })(),
      run,
    );
    if (ruledOut)
      return { status: 'infeasible', message: `None of the ${2 ** n} complementary choices holds a solution.` };
    return {
      status: 'stalled',
      message: 'Some choice is within rounding of a solution, but gave none that passes the test.',
      advice: 'Loosen the tolerance, or rescale the data.',
    };
  },
};
