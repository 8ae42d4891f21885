import { listPlaces, type Ending } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { DATA_ROUNDING, scaled, times } from '@orthant/linalg/internal';
import type { Conflict } from '@orthant/steps/internal';
import { onGivenRows } from '../problem';
import type { Program } from '../setup';

function normalized(v: Float64Array): Float64Array {
  return scaled(1 / normInf(v), v);
}

/** The ending for a conflict among the equilibrated rows, unless rounding in the data could explain it. */
export function infeasibleBy(program: Program, conflict: Conflict | undefined): Ending | undefined {
  if (!(conflict && conflict.strength > DATA_ROUNDING)) return undefined;
  const { w } = conflict;
  const certificate = onGivenRows(
    program,
    normalized(times(w, program.units.row).map((value, i) => value * program.units.rowCost[i])),
  );
  const { free } = program.cones;
  const used = [...certificate.keys()].filter((i) => certificate[i] !== 0);
  const places = Object.entries({
    A: used.filter((i) => i < free),
    G: used.filter((i) => i >= free).map((i) => i - free),
  })
    .filter(([, rows]) => rows.length > 0)
    .map(([name, rows]) => `${listPlaces('row', rows)} of ${name}`);
  return {
    status: 'infeasible',
    message: `No x satisfies ${places.join(', together with ')}, as the certificate shows.`,
    advice: 'Check those constraints.',
    certificate,
  };
}

export function unboundedAlong({ units }: Program, ray: Float64Array): Ending {
  return {
    status: 'unbounded',
    message: 'The objective has no lower bound: it falls for ever from the feasible x along the certificate.',
    certificate: normalized(times(ray, units.col)),
  };
}
