import type { Ending, Run, Work } from '@orthant/core/internal';
import { normInf, scale, transpose } from '@orthant/linalg';
import { axpy, concatenate, rowSums } from '@orthant/linalg/internal';
import { findCertificate } from '../lcp/certificate';
import { blocksLike } from '../lcp/forms';
import { loadLcp } from '../lcp/setup';
import { kktResidual } from './judge';
import { normalEquations } from './normal-equations';
import type { CheckedWeighted } from './problem';
import type { State, WeightedSystem } from './system';

function startOf({ A, b, c, weights, x0: given, y0 }: CheckedWeighted): State {
  const y = y0 ?? new Float64Array(A.rows);
  const slack = axpy(1, c, A.applyTransposed(y));
  const sums = rowSums(A);
  const size = 10 * normInf(b.map((value, i) => value / (sums[i] || Infinity))) || 1;
  const x = given.every((value) => value > 0) ? given : given.fill(size);
  const usable = y0 && slack.every((value) => value > 0);
  return { x, y, s: usable ? slack : slack.fill(Math.max(normInf(slack), normInf(weights) / size) || 1) };
}

/** The linear conditions are those of a mixed complementarity problem in (x, y), whose certificate serves. */
function* refute({ A, b, c }: CheckedWeighted, run: Run): Work<Ending | undefined> {
  const M = blocksLike(A, [
    [null, transpose(A)],
    [scale(A, -1), null],
  ]);
  const lower = new Float64Array(M.rows).fill(-Infinity, A.cols);
  const upper = new Float64Array(M.rows).fill(Infinity);
  const ending = yield* findCertificate(loadLcp({ M, q: concatenate(c, b), lower, upper }), run);
  return (
    ending && { ...ending, message: 'Either no x ≥ 0 has A x = b, or no y has Aᵀy + c ≥ 0, as the certificate shows.' }
  );
}

export function loadWeighted(data: CheckedWeighted, run: Run): WeightedSystem & CheckedWeighted {
  const first = startOf(data);
  return {
    ...data,
    x0: first.x,
    start: () => ({ x: first.x.slice(), y: first.y.slice(), s: first.s.slice() }),
    factor: normalEquations(data.A, run),
    point: (state) => ({
      x: state.x,
      companion: concatenate(state.y, state.s),
      residual: kktResidual(data, state, run),
    }),
    refute: () => refute(data, run),
  };
}
