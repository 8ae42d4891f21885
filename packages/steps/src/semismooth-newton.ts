// Newton's method for lower ≤ x ≤ upper ⟂ w(x), written as the equations Φ(x) = 0 of Fischer and Burmeister.
import type { Bounds, Run } from '@orthant/core/internal';
import { norm2, scale, shift, type Matrix } from '@orthant/linalg';
import { combine, dot, linearSolver, scaled, times } from '@orthant/linalg/internal';
import { dampNewtonStep } from './line-search';

export interface BoxedComplementarity extends Bounds {
  w(x: Float64Array): Float64Array;
  jacobian(x: Float64Array): Matrix;
}

/** A step must improve on the worst of this many last points, which lets the iteration climb out of shallow dips. */
const MEMORY = 5;

/** The share of the first-order decrease that a step must achieve. */
const ARMIJO = 1e-4;
/** A direction that needs a shorter step than this is given up for the next one. */
const SHORTEST_STEP = 1e-6;
/** The first shift of the Jacobian, relative to the residual: it only keeps a singular one from failing. */
const LIGHT_SHIFT = 1e-6;
const LARGEST_LIGHT_SHIFT = 1e-9;

/** φ(a, b) = a + b − √(a² + b²), a smooth stand-in for min(a, b), with its two slopes. */
function fischer(a: number, b: number): [value: number, alongA: number, alongB: number] {
  if (a === Infinity) return [b, 0, 1];
  const length = Math.hypot(a, b);
  if (length === 0) return [0, 1 - Math.SQRT1_2, 1 - Math.SQRT1_2];
  return [a + b > 0 ? (2 * a * b) / (a + b + length) : a + b - length, 1 - a / length, 1 - b / length];
}

/** Φ = φ(x − lower, −φ(upper − x, −w)), whose Jacobian is diag(alongX) + diag(alongW) w′(x). */
function linearize(
  problem: BoxedComplementarity,
  x: Float64Array,
): Record<'value' | 'alongX' | 'alongW', Float64Array> {
  const w = problem.w(x);
  const alongX = new Float64Array(x.length);
  const alongW = new Float64Array(x.length);
  const value = x.map((entry, i) => {
    const inner = fischer(problem.upper[i] - entry, -w[i]);
    const outer = fischer(entry - problem.lower[i], -inner[0]);
    alongX[i] = outer[1] + outer[2] * inner[1];
    alongW[i] = outer[2] * inner[2];
    return outer[0];
  });
  return { value, alongX, alongW };
}

/**
 * Yields the point after each damped step, and `undefined` for a pause, on a problem of moderate scale. It ends at a
 * local minimum of ‖Φ‖.
 */
export function* fischerNewton(
  problem: BoxedComplementarity,
  start: Float64Array,
  run: Run,
): Generator<Float64Array | undefined, void, void> {
  const solver = linearSolver(run, { method: 'lu', illConditioned: true });
  const recent: number[] = [];
  for (let x = start, k = 0; ; k++) {
    const { value, alongX, alongW } = linearize(problem, x);
    const J = problem.jacobian(x);
    const size = (recent[k % MEMORY] = norm2(value));
    const reference = Math.max(...recent);
    const gradient = combine(1, times(alongX, value), 1, J.applyTransposed(times(alongW, value)));
    const search = (d: Float64Array): Float64Array | undefined => {
      const rate = (ARMIJO * dot(gradient, d)) / reference ** 2;
      const normAt = (t: number): number => norm2(linearize(problem, combine(1, x, -t, d)).value);
      const length = rate > 0 ? dampNewtonStep(normAt, reference, rate, SHORTEST_STEP) : 0;
      return length > 0 ? combine(1, x, -length, d) : undefined;
    };
    // A larger shift turns the Newton step into a proximal one, which exists where the Jacobian is singular.
    let next: Float64Array | undefined;
    for (const ridge of [Math.min(LARGEST_LIGHT_SHIFT, LIGHT_SHIFT * size), Math.min(1, size)]) {
      if (!next && (yield* solver.factoring(shift(scale(J, alongW), combine(1, alongX, ridge, alongW)))))
        next = search(solver.solve(value));
    }
    next ??= search(scaled(size ** 2 / dot(gradient, gradient), gradient));
    if (!next) return;
    yield (x = next);
  }
}
