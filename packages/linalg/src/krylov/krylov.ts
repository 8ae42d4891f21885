import type { Work } from '@orthant/core/internal';
import type { Operator } from '../matrix/types';
import { combine, normInf } from '../vector';

/** Writes M⁻¹ r to `out` and returns it. `out` is never r. */
export type Precondition = (r: Float64Array, out: Float64Array) => Float64Array;

export interface KrylovSettings {
  readonly precondition?: Precondition;
  /** LSQR: yield ‖Aᵀ(b − A x)‖₂ in place of the residual. */
  readonly normal?: boolean;
  /** GMRES: steps between restarts. */
  readonly restart?: number;
  /** GMRES forms x only when it must: at a restart, and after a step for which this returns true. By default, always. */
  readonly needsPoint?: (residual: number) => boolean;
}

/**
 * A Krylov method: it improves x in place, and yields its estimate of ‖b − A x‖₂ at the start and after each step.
 * It returns when it breaks down. Inner products are not guarded against underflow, so scale b to a moderate size.
 */
export type Krylov = (
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  settings?: KrylovSettings,
) => Generator<number, void, void>;

/** b − A x, with no product when x is zero. */
export function residualOf(
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  out: Float64Array = new Float64Array(b.length),
): Float64Array {
  if (normInf(x) !== 0) return combine(1, b, -1, A.apply(x, out), out);
  out.set(b);
  return out;
}

export interface InnerSolve {
  /** The estimate of ‖b − A x‖₂ at the end. */
  readonly residual: number;
  readonly iterations: number;
}

/** Runs a Krylov method as an inner solver, until its residual is at most `goal` or it has made `maxIterations` steps. */
export function* iterateKrylov(
  method: Krylov,
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  {
    goal,
    maxIterations,
    ...settings
  }: Omit<KrylovSettings, 'needsPoint'> & { readonly goal: number; readonly maxIterations: number },
): Work<InnerSolve> {
  let residual = NaN;
  let iterations = -1;
  const isLast = (estimate: number, count: number): boolean => !(estimate > goal) || count >= maxIterations;
  for (residual of method(A, b, x, { ...settings, needsPoint: (estimate) => isLast(estimate, iterations + 1) })) {
    if (isLast(residual, ++iterations)) break;
    yield;
  }
  return { residual, iterations };
}
