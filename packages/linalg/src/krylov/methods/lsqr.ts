import { transposedOperator } from '../../matrix/input';
import type { Operator } from '../../matrix/types';
import { axpy, combine, norm2, scaled } from '../../vector';
import { residualOf, type KrylovSettings } from '../krylov';

function normalize(v: Float64Array): number {
  const size = norm2(v);
  if (size > 0) scaled(1 / size, v, v);
  return size;
}

/**
 * LSQR minimizes ‖b − A x‖₂ for any A, by Golub–Kahan bidiagonalization. With `normal`, it yields ‖Aᵀ(b − A x)‖₂,
 * which vanishes at a least squares solution.
 */
export function* lsqr(
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  { normal }: KrylovSettings = {},
): Generator<number, void, void> {
  const transposed = transposedOperator(A, 'lsqr');
  const u = residualOf(A, b, x);
  let phi = normalize(u);
  const v = transposed.apply(u, new Float64Array(x.length));
  let alpha = normalize(v);
  const direction = v.slice();
  const left = new Float64Array(u.length);
  const right = new Float64Array(v.length);
  yield normal ? phi * alpha : phi;
  for (let diagonal = alpha; alpha > 0 && phi > 0;) {
    const beta = normalize(combine(1, A.apply(v, left), -alpha, u, u));
    alpha = normalize(combine(1, transposed.apply(u, right), -beta, v, v));
    const pivot = Math.hypot(diagonal, beta);
    const cos = diagonal / pivot;
    const sin = beta / pivot;
    axpy((cos * phi) / pivot, direction, x);
    combine(1, v, (-sin * alpha) / pivot, direction, direction);
    diagonal = -cos * alpha;
    phi = sin * phi;
    yield normal ? phi * Math.abs(diagonal) : phi;
  }
}
