import type { Method, Steps } from '@orthant/core/internal';
import { scaled } from '@orthant/linalg/internal';
import { frameAt, originOf } from './frame';
import { hasEntries, type Lcp } from './setup';

/** A bound is huge if it is this large, both as written and after equilibration. */
const HUGE = 1e10;

/** The problem without its huge bounds, if it has any. */
function withoutHugeBounds(lcp: Lcp): Lcp | undefined {
  const { lower, upper } = lcp;
  let largest = 0;
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] > -Infinity && -lower[i] > largest) largest = -lower[i];
    if (upper[i] < Infinity && upper[i] > largest) largest = upper[i];
  }
  if (largest < HUGE) return undefined;
  const origin = originOf(lcp);
  const col = hasEntries(lcp) ? frameAt(lcp, origin, true).col : scaled(lcp.scale, lcp.units);
  const relax = (bounds: Float64Array, none: number): Float64Array =>
    bounds.map((bound, i) => (Math.abs(bound - origin[i]) >= HUGE * Math.max(1, col[i]) ? none : bound));
  const relaxed = { ...lcp, lower: relax(lower, -Infinity), upper: relax(upper, Infinity) };
  return lower.some((low, i) => low !== relaxed.lower[i] || upper[i] !== relaxed.upper[i]) ? relaxed : undefined;
}

function* inTurn(first: Steps, then: () => Steps): Steps {
  yield* first;
  return yield* then();
}

/**
 * The method, run first as if bounds such as 1e30 were infinite. Out at such a bound q is lost in rounding, so that a
 * singular problem has spurious solutions there. The bounds come in only if there is no answer without them.
 */
export function hugeBoundsLast<Parameters>(method: Method<Lcp, Parameters>): Method<Lcp, Parameters> {
  return {
    ...method,
    iterate(lcp, parameters, run) {
      const relaxed = withoutHugeBounds(lcp);
      if (!relaxed) return method.iterate(lcp, parameters, run);
      return inTurn(method.iterate(relaxed, parameters, run), () => method.iterate(lcp, parameters, run));
    },
  };
}
