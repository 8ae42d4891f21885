import { addTerms, axpy } from '@orthant/linalg/internal';
import type { Data, Point } from '../problem';

/** A sum this small beside its terms is their rounding. */
const NOISE = 2 * Number.EPSILON;

function withoutNoise(sums: Float64Array, terms: Float64Array): Float64Array {
  for (let i = 0; i < sums.length; i++) if (Math.abs(sums[i]) <= NOISE * terms[i]) sums[i] = 0;
  return sums;
}

/**
 * P x + Mᵀw + c τ and M x + s − d τ. A row that holds to rounding counts as exact: steps that chased its noise would
 * drown the rows whose terms are far smaller.
 */
export function residualsAt(
  { P, c, M, d }: Data,
  { x, w, s, tau }: Point & { readonly s: Float64Array; readonly tau: number },
): { dual: Float64Array; primal: Float64Array } {
  const dual = axpy(tau, c, P.apply(x));
  const dualTerms = addTerms(
    P,
    x,
    c.map((value) => Math.abs(tau * value)),
  );
  const primal = new Float64Array(d.length);
  const primalTerms = new Float64Array(d.length);
  const { rowStart, col, value } = M;
  for (let i = 0, p = 0; i < d.length; i++) {
    let sum = -tau * d[i];
    let terms = Math.abs(sum);
    for (; p < rowStart[i + 1]; p++) {
      const j = col[p];
      sum += value[p] * x[j];
      terms += Math.abs(value[p] * x[j]);
      dual[j] += value[p] * w[i];
      dualTerms[j] += Math.abs(value[p] * w[i]);
    }
    primal[i] = sum + s[i];
    primalTerms[i] = terms;
  }
  return { dual: withoutNoise(dual, dualTerms), primal: withoutNoise(primal, primalTerms) };
}
