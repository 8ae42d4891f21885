// The point of a basis, refined until each row holds to the rounding of its own terms, and with zeros that are zeros.
import { addTerms, probeVector, ROUNDING_ERROR } from '@orthant/linalg/internal';
import type { Tableau } from './tableau';

/** Refinement leaves errors of about the square of the rounding unit, even where all terms are zero. */
const FLOOR = 1e-24;
/** However ill-conditioned the basis, nothing larger is taken for noise. */
const CEILING = 1e-11;

/** How far the rounding of sums with these terms moves a solution: the larger effect of two fixed random patterns. */
function noiseOf(tableau: Tableau, terms: Float64Array, transposed: boolean): Float64Array {
  const m = terms.length;
  const probe = probeVector(2 * m);
  const noise = new Float64Array(m).fill(FLOOR);
  for (const offset of [0, m]) {
    for (let i = 0; i < m; i++) tableau.spare.value[i] = terms[i] * probe[offset + i];
    const effect = tableau.solveSpare(transposed);
    for (let i = 0; i < m; i++) noise[i] = Math.max(noise[i], Math.min(CEILING, ROUNDING_ERROR * Math.abs(effect[i])));
  }
  return noise;
}

/** Solves K x = 0 for the basic entries of x. One that is within its noise of a bound, or of zero, is put there. */
export function exactValues(tableau: Tableau, x: Float64Array): Float64Array {
  const { basic, rows, lower, upper } = tableau;
  for (let i = 0; i < basic.length; i++) x[basic[i]] = 0;
  for (let pass = 0; pass < 3; pass++) tableau.correct(x);
  const noise = noiseOf(tableau, addTerms(rows, x, new Float64Array(basic.length)), false);
  for (let i = 0; i < basic.length; i++) {
    const j = basic[i];
    if (Math.abs(x[j]) <= noise[i]) x[j] = 0;
    else if (Math.abs(x[j] - lower[j]) <= noise[i]) x[j] = lower[j];
    else if (Math.abs(x[j] - upper[j]) <= noise[i]) x[j] = upper[j];
  }
  return x;
}

/** The reduced costs of the basis for a cost, in `duals`. */
export function exactDuals(tableau: Tableau, cost: Float64Array, duals: Float64Array): Float64Array {
  const { basic, columns } = tableau;
  const { rowStart, col, value } = columns;
  const m = basic.length;
  const y = new Float64Array(m);
  const terms = new Float64Array(m);
  for (let pass = 0; pass < 3; pass++) {
    for (let i = 0; i < m; i++) {
      let left = cost[basic[i]];
      terms[i] = Math.abs(left);
      for (let p = rowStart[basic[i]]; p < rowStart[basic[i] + 1]; p++) {
        left -= value[p] * y[col[p]];
        terms[i] += Math.abs(value[p] * y[col[p]]);
      }
      tableau.spare.value[i] = left;
    }
    const change = tableau.solveSpare(true);
    for (let i = 0; i < m; i++) y[i] += change[i];
  }
  const noise = noiseOf(tableau, terms, true);
  for (let i = 0; i < m; i++) if (Math.abs(y[i]) <= noise[i]) y[i] = 0;
  for (let j = 0; j < duals.length; j++) {
    let left = cost[j];
    let doubt = ROUNDING_ERROR * Math.abs(left);
    for (let p = rowStart[j]; p < rowStart[j + 1]; p++) {
      left -= value[p] * y[col[p]];
      if (y[col[p]] !== 0) doubt += Math.abs(value[p]) * (noise[col[p]] + Number.EPSILON * Math.abs(y[col[p]]));
    }
    duals[j] = tableau.isBasic[j] || Math.abs(left) <= doubt ? 0 : left;
  }
  return duals;
}
