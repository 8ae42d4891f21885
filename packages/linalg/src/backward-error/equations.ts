import type { Run, Steps } from '@orthant/core/internal';
import { coupledRows, forEachInRow, hasRows } from '../matrix/blocks';
import { moduli } from '../matrix/complex';
import type { Operator } from '../matrix/types';
import { normInf } from '../vector';
import type { Rows } from './rows';

/** Equations whose row i has the terms bᵢ, and aᵢⱼ xⱼ for each of the matrices. Complex ones are in interleaved real form. */
export interface Equations {
  readonly matrices: readonly Operator[];
  readonly b: Float64Array;
  readonly complex?: boolean;
}

/** Their rows at x. Both parts of a complex row are measured by the moduli of its terms. */
export function rowsAt({ matrices, b, complex }: Equations, x: Float64Array, errors: Float64Array): Rows {
  return complex ? { matrices, x: moduli(x), data: moduli(b), errors } : { matrices, x, data: b, errors };
}

export function equationName({ complex }: Pick<Equations, 'complex'>, row: number): string {
  return `Row ${complex ? row >> 1 : row}`;
}

/**
 * x with zeros for the unknowns that no chain of rows couples to any data; or nothing, if it has those already. Zero
 * solves such a part, but an iteration that only decays towards zero is never right relative to its own terms.
 */
export function withIdleAtZero({ matrices, b, complex }: Equations, x: Float64Array): Float64Array | undefined {
  const data = complex ? moduli(b) : b;
  if (!data.includes(0)) return undefined;
  const cleared = new Float64Array(x.length);
  if (matrices.every(hasRows)) {
    const leader = coupledRows(matrices, false);
    const hasData = new Uint8Array(b.length);
    data.forEach((value, i) => value !== 0 && (hasData[leader[i]] = 1));
    cleared.set(x);
    leader.forEach((first, i) => {
      if (!hasData[first]) for (const A of matrices) forEachInRow(A, i, (j) => (cleared[j] = 0));
    });
  } else if (normInf(b) > 0) return undefined;
  return cleared.some((entry, j) => entry !== x[j]) ? cleared : undefined;
}

/** A residual that has not halved for this many steps may be at its floor. */
const PLATEAU = 8;
/** Rounding leaves no floor above this that would still let the data determine x. */
const HIGHEST_FLOOR = 1e-3;

/**
 * The steps of a stationary iteration, helped on where its residual no longer tells how far it is. On a floor, as
 * rounding in the large rows sets one, points go to the judge at growing intervals. After the first refusal, it starts
 * again with the idle unknowns at zero.
 */
export function* untilRowsHold(
  equationsOf: () => Equations,
  x0: Float64Array,
  stepsFrom: (start: Float64Array) => Steps,
  run: Run,
): Steps {
  let steps = stepsFrom(x0);
  if (run.settings.publishedTest) return yield* steps;
  for (let level = Infinity, waited = 0, due = PLATEAU, mayClear = true; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    const point = step.value;
    if (point && point.residual < level / 2) {
      level = point.residual;
      waited = 0;
      due = PLATEAU;
    }
    const isDue = point !== undefined && ++waited >= due && level < HIGHEST_FLOOR;
    if (isDue) due *= 1.5;
    yield isDue ? { ...point, exact: true } : point;
    if (!(point && mayClear && run.goal < run.tolerance)) continue;
    mayClear = false;
    const start = withIdleAtZero(equationsOf(), point.x);
    if (start) steps = stepsFrom(start);
  }
}
