import type { Matrix } from '@orthant/linalg';
import { createSplitting, type SplittingOptions } from '@orthant/splittings';
import type { Cell } from '@orthant/testproblems/published';
import type { Vector } from '../verify/arithmetic';

/** The tables print five digits. */
const BRACKET_WIDTH = 1e-7;
const MAX_POWER_STEPS = 100_000;

/**
 * The spectral radius of a nonnegative T. For any positive v it lies between the least and the largest of (T v)ᵢ / vᵢ
 * (Collatz and Wielandt), and power steps close that bracket. Ritz values mislead here, since T is far from normal.
 */
function perronRoot(apply: (v: Vector) => Vector, n: number): number {
  let v: Vector = new Float64Array(n).fill(1);
  for (let step = 0; step < MAX_POWER_STEPS; step++) {
    const image = apply(v);
    let least = Infinity;
    let largest = 0;
    for (let i = 0; i < n; i++) {
      least = Math.min(least, image[i] / v[i]);
      largest = Math.max(largest, image[i] / v[i]);
    }
    if (!(least > 0)) throw new Error('The matrix of the bound is not nonnegative.');
    if (largest - least < BRACKET_WIDTH) return (least + largest) / 2;
    for (let i = 0; i < n; i++) image[i] /= largest;
    v = image;
  }
  throw new Error('The power method did not settle.');
}

/**
 * The spectral radius of |M⁻¹N| + |M⁻¹|, which bounds the rate of the splitting A = M − N on A x − |x| = b.
 * In the published cells M⁻¹ and N are nonnegative, so that matrix is I + M⁻¹(I − A).
 */
export function contractionRadius(A: Matrix, { method, options }: Cell): number {
  const { omega, r = omega, diagonalFactor, lowerFactor } = options as Record<string, number>;
  const choice: SplittingOptions =
    method === 'mixed-type-splitting' ? { method, diagonalFactor, lowerFactor } : { method: 'aor', omega, r };
  const splitting = createSplitting(A, choice);
  const side = new Float64Array(A.rows);
  const apply = (v: Vector): Vector => {
    A.apply(v, side);
    for (let i = 0; i < v.length; i++) side[i] = v[i] - side[i];
    const image = splitting.apply(side);
    for (let i = 0; i < v.length; i++) image[i] += v[i];
    return image;
  };
  return perronRoot(apply, A.rows);
}
