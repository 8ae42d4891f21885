import type { Operator } from '../../matrix/types';
import { axpy, dot, norm2, scaled } from '../../vector';
import { residualOf, type KrylovSettings } from '../krylov';

export const DEFAULT_RESTART: number = 50;

/** Makes w a unit vector orthogonal to the basis. Returns its components along the basis, then its remaining length. */
export function orthonormalize(w: Float64Array, basis: readonly Float64Array[], count: number): Float64Array {
  const column = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) axpy(-(column[i] = dot(w, basis[i])), basis[i], w);
  column[count] = norm2(w);
  if (column[count] > 0) scaled(1 / column[count], w, w);
  return column;
}

/** Restarted GMRES, preconditioned on the right. It keeps each M⁻¹v, so the preconditioner may vary. */
export function* gmres(
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  settings: KrylovSettings = {},
): Generator<number, void, void> {
  const { precondition, needsPoint, restart = DEFAULT_RESTART } = settings;
  const n = x.length;
  const basis: Float64Array[] = [new Float64Array(n)];
  const directions: Float64Array[] = precondition ? [] : basis;
  for (let cycle = 0; ; cycle++) {
    // g is the rotated right-hand side of the small least squares problem, and R its triangular matrix, by columns.
    const g: number[] = [orthonormalize(residualOf(A, b, x, basis[0]), basis, 0)[0]];
    const R: Float64Array[] = [];
    const cos: number[] = [];
    const sin: number[] = [];
    const origin = x.slice();
    const formPoint = (): void => {
      const y = g.slice();
      x.set(origin);
      for (let j = R.length - 1; j >= 0; j--) {
        axpy((y[j] /= R[j][j]), directions[j], x);
        for (let i = 0; i < j; i++) y[i] -= R[j][i] * y[j];
      }
    };
    if (cycle === 0) yield g[0];
    if (!(g[0] > 0)) return;

    for (let k = 0, last = false; !last; k++) {
      precondition?.(basis[k], (directions[k] ??= new Float64Array(n)));
      const column = orthonormalize(A.apply(directions[k], (basis[k + 1] ??= new Float64Array(n))), basis, k + 1);
      for (let i = 0; i < k; i++) {
        [column[i], column[i + 1]] = [
          cos[i] * column[i] + sin[i] * column[i + 1],
          cos[i] * column[i + 1] - sin[i] * column[i],
        ];
      }
      const pivot = Math.hypot(column[k], column[k + 1]);
      if (!(pivot > 0 && pivot < Infinity)) return formPoint();
      cos[k] = column[k] / pivot;
      sin[k] = column[k + 1] / pivot;
      column[k] = pivot;
      [g[k], g[k + 1]] = [cos[k] * g[k], -sin[k] * g[k]];
      R.push(column);
      last = k + 1 >= Math.min(restart, n) || g[k + 1] === 0;
      if (last || !needsPoint || needsPoint(Math.abs(g[k + 1]))) formPoint();
      yield Math.abs(g[k + 1]);
    }
  }
}
