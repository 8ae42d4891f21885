import type { Operator } from '../../matrix/types';
import { combine, dot, norm2 } from '../../vector';
import { residualOf, type KrylovSettings } from '../krylov';

/** Conjugate gradients, for a symmetric definite matrix and preconditioner. */
export function* cg(
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  { precondition }: KrylovSettings = {},
): Generator<number, void, void> {
  const n = x.length;
  const r = residualOf(A, b, x);
  const z = precondition ? new Float64Array(n) : r;
  const p = new Float64Array(n);
  const q = new Float64Array(n);
  yield norm2(r);
  for (let previous = Infinity, squares = dot(r, r); ;) {
    const rho = precondition ? dot(r, precondition(r, z)) : squares;
    combine(1, z, rho / previous, p, p);
    const step = rho / dot(p, A.apply(p, q));
    if (step === 0 || !Number.isFinite(step)) return;
    squares = advance(step, p, q, x, r);
    previous = rho;
    yield Math.sqrt(squares);
  }
}

/** x ← x + step p and r ← r − step q in one pass. Returns ‖r‖². */
function advance(step: number, p: Float64Array, q: Float64Array, x: Float64Array, r: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    x[i] += step * p[i];
    const entry = (r[i] -= step * q[i]);
    squares += entry * entry;
  }
  return squares;
}
