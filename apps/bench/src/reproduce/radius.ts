import type { Matrix } from '@orthant/linalg';
import { isEnding, mixedType, overrelaxation, spectralRadius, triangularSweeper } from '@orthant/splittings/internal';
import type { Cell } from '@orthant/testproblems/published';
import { plus } from '../verify/arithmetic';

/**
 * The spectral radius of |M⁻¹N| + |M⁻¹|, which bounds the rate of the splitting A = M − N on A x − |x| = b.
 * In the published cells M⁻¹ and N are nonnegative, so that matrix is I + M⁻¹(I − A).
 */
export function contractionRadius(A: Matrix, { method, options }: Cell): number {
  const { omega, r = omega, diagonalFactor, lowerFactor } = options as Record<string, number>;
  const operand = { A, complex: false };
  const part =
    method === 'mixed-type-splitting' ? mixedType(operand, { diagonalFactor, lowerFactor }) : overrelaxation(omega, r);
  const sweeper = triangularSweeper(operand, part);
  if (isEnding(sweeper)) throw new Error(sweeper.message);
  const apply = (v: Float64Array, out: Float64Array): Float64Array => {
    out.set(plus(v, sweeper.correct(plus(v, A.apply(v), -1), out)));
    return out;
  };
  // The estimate settles slowly on a large grid, so five digits need a much smaller change between its cycles.
  return spectralRadius({ rows: A.rows, cols: A.rows, apply }, 1e-9);
}
