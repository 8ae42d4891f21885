import type { Equations } from '../backward-error/equations';
import { transposedOperator } from '../matrix/input';
import type { Operator } from '../matrix/types';
import type { Scaling } from '../scaling/for-factors';
import { norm2 } from '../vector';
import type { CheckedSystem } from './problem';

/** A loaded linear system. */
export interface LinearSystem extends CheckedSystem {
  /** What the residual is measured against: ‖b‖₂, or ‖Aᵀb‖₂ for least squares, or 1 if that is zero. */
  readonly size: number;
  /** Whether it is the real form of a complex system. */
  readonly complex?: boolean;
  /** Set by `auto`: the method then works on this A, which is the caller's in other units. */
  readonly balanced?: Scaling & { readonly A: Operator };
}

/** ‖r‖₂ or, for least squares, ‖Aᵀr‖₂. */
export function residualNorm(A: Operator, r: Float64Array): number {
  return norm2(A.rows > A.cols ? transposedOperator(A, 'Least squares').apply(r, new Float64Array(A.cols)) : r);
}

export function loadSystem<Checked extends CheckedSystem>(system: Checked): Checked & LinearSystem {
  return { ...system, size: residualNorm(system.A, system.b) || 1 };
}

export function linearEquations({ A, b, complex }: LinearSystem): Equations {
  return { matrices: [A], b, complex };
}
