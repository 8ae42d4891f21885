import type { Ending } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { DATA_ROUNDING, scaled, times } from '@orthant/linalg/internal';
import type { Conflict } from '@orthant/steps/internal';
import type { Program } from '../setup';
import { asStated, listRows } from '../statement';

function normalized(v: Float64Array): Float64Array {
  return scaled(1 / normInf(v), v);
}

/** The ending for a conflict among the equilibrated rows, unless rounding in the data could explain it. */
export function infeasibleBy(program: Program, conflict: Conflict | undefined): Ending | undefined {
  if (!(conflict && conflict.strength > DATA_ROUNDING)) return undefined;
  return infeasibleOn(program, times(times(conflict.w, program.units.row), program.units.rowCost));
}

/** The ending for a proven conflict, with multipliers for the rows of M in the caller's units. */
function infeasibleOn({ statement }: Program, w: Float64Array): Ending {
  const used = [...w.keys()].filter((i) => w[i] !== 0);
  return {
    status: 'infeasible',
    message: `No x satisfies ${listRows(statement, used)}, as the certificate shows.`,
    advice: 'Check those constraints.',
    certificate: normalized(asStated(statement, w)),
  };
}

export function unboundedAlong({ units, statement }: Program, ray: Float64Array): Ending {
  return {
    status: 'unbounded',
    message: `The objective has no ${statement.sign > 0 ? 'lower bound: it falls' : 'upper bound: it rises'} for ever from the feasible x along the certificate.`,
    certificate: normalized(times(ray, units.col)),
  };
}
