import type { Operator } from '../../matrix/types';
import { axpy, combine, dot, norm2, scaled } from '../../vector';
import { residualOf, type KrylovSettings } from '../krylov';

/**
 * MINRES, for a symmetric matrix and a positive definite preconditioner M. Lanczos gives A Z = V T with Z = M⁻¹V;
 * rotations keep the QR factors of the tridiagonal T, and x moves along the columns of Z R⁻¹.
 */
export function* minres(
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  { precondition }: KrylovSettings = {},
): Generator<number, void, void> {
  const fresh = (): Float64Array => new Float64Array(x.length);
  const solve = precondition ?? ((from: Float64Array, out: Float64Array) => scaled(1, from, out));
  const r = residualOf(A, b, x);
  yield norm2(r);
  let v: Float64Array = r.slice();
  let lastV: Float64Array = fresh();
  let direction: Float64Array = fresh();
  let lastDirection: Float64Array = fresh();
  const z = solve(v, fresh());
  const product = fresh();
  let beta = Math.sqrt(dot(v, z));
  let eta = beta;
  let cos = 1;
  let sin = 0;
  let lastCos = 1;
  let lastSin = 0;
  if (beta > 0) scaled(1 / beta, v, v);
  while (beta > 0) {
    const alpha = dot(scaled(1 / beta, z, z), A.apply(z, product));
    axpy(-alpha, v, combine(1, product, -beta, lastV, lastV));
    [v, lastV] = [lastV, v];
    // The new column of T after the two earlier rotations is (far, near, diagonal).
    const far = lastSin * beta;
    const near = cos * lastCos * beta + sin * alpha;
    const diagonal = cos * alpha - sin * lastCos * beta;
    axpy(-near, direction, combine(1, z, -far, lastDirection, lastDirection));
    [direction, lastDirection] = [lastDirection, direction];

    beta = Math.sqrt(dot(v, solve(v, z)));
    const pivot = Math.hypot(diagonal, beta);
    if (!(pivot > 0)) return;
    lastCos = cos;
    lastSin = sin;
    cos = diagonal / pivot;
    sin = beta / pivot;
    axpy(cos * eta, scaled(1 / pivot, direction, direction), x);
    eta *= -sin;
    if (beta > 0) scaled(1 / beta, v, v);
    yield norm2(combine(sin * sin, r, cos * eta, v, r));
  }
}
