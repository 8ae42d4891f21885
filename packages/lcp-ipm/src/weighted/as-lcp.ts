// A weighted problem as a mixed complementarity problem in (x, y): x ≥ 0 ⟂ Aᵀy + c − s(x), and b − A x = 0.
import type { Candidate, Work } from '@orthant/core/internal';
import { diagonalMatrix, normInf, scale, transpose, type Matrix } from '@orthant/linalg';
import { axpy, concatenate } from '@orthant/linalg/internal';
import { blocksLike } from '../lcp/forms';
import type { CheckedLcp } from '../lcp/problem';
import { loadLcp, type Lcp } from '../lcp/setup';
import type { Weighted } from './judge';
import type { CheckedWeighted } from './problem';
import type { State } from './system';

/** From a point near the answer, Newton's method needs no more steps than this. */
const MAX_STEPS = 6;

/** With s = 0; or with the s(x) that x ∘ s = weights gives, linearized at a point, for the positive weights. */
export function asLcp({ A, b, c, weights }: CheckedWeighted, at?: State): CheckedLcp<Matrix> {
  const slopes = weights.map((weight, j) => (at && weight > 0 ? at.s[j] / at.x[j] : 0));
  const costs = c.map((cost, j) => (at && weights[j] > 0 ? cost - weights[j] / at.x[j] - at.s[j] : cost));
  const M = blocksLike(A, [
    [normInf(slopes) > 0 ? diagonalMatrix(slopes) : null, transpose(A)],
    [scale(A, -1), null],
  ]);
  return {
    M,
    q: concatenate(costs, b),
    lower: new Float64Array(M.rows).fill(-Infinity, A.cols),
    upper: new Float64Array(M.rows).fill(Infinity),
    start: at && concatenate(at.x, at.y),
  };
}

/** s for this x and y: what the weight asks, or else whatever Aᵀy + c leaves where x is zero. */
export function withSlacks({ A, c, weights }: CheckedWeighted, x: Float64Array, y: Float64Array): State {
  const s = axpy(1, c, A.applyTransposed(y)).map((slack, j) => (x[j] > 0 ? weights[j] / x[j] : Math.max(0, slack)));
  return { x, y, s };
}

/** Newton's method from a point near the answer. `solve` gives the (x, y) of each linearized problem, if it can. */
export function* linearizedSteps(
  problem: Weighted,
  start: State,
  solve: (lcp: Lcp) => Work<Candidate | undefined>,
): Work<State | undefined> {
  const { weights } = problem;
  let state = start;
  for (let count = 0; count < MAX_STEPS; count++) {
    const found = yield* solve(loadLcp(asLcp(problem, state)));
    if (!found) return undefined;
    const last = state.x;
    const x = found.x.slice(0, weights.length);
    if (weights.some((weight, j) => weight > 0 && !(x[j] > 0))) return undefined;
    state = withSlacks(problem, x, found.x.slice(weights.length));
    // The error left in a product is the square of the relative step.
    if (weights.every((weight, j) => weight === 0 || (x[j] / last[j] - 1) ** 2 <= Number.EPSILON)) break;
  }
  return state;
}
