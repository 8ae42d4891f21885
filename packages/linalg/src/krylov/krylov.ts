import type { Monitor, Work } from '@orthant/core/internal';
import type { Operator } from '../matrix/types';
import { combine, norm2, normInf, scaled } from '../vector';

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

export interface InnerSettings extends Omit<KrylovSettings, 'needsPoint'> {
  /** The share of the first residual that may be left. */
  readonly reduction: number;
  readonly maxIterations: number;
  /** Counts the steps as inner iterations. */
  readonly monitor?: Monitor;
}

/** Solves A x = b roughly, from zero and for a b of any size, into x. It returns the share of the residual that is left. */
export function* iterateKrylov(
  method: Krylov,
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  { reduction, maxIterations, monitor, ...settings }: InnerSettings,
): Work<number> {
  const size = norm2(b) || 1;
  let first: number | undefined;
  let left = NaN;
  let steps = -1;
  const shareOf = (estimate: number): number => estimate / (first ??= estimate || 1);
  const isLast = (estimate: number, count: number): boolean =>
    !(shareOf(estimate) > reduction) || count >= maxIterations;
  const needsPoint = (estimate: number): boolean => isLast(estimate, steps + 1);
  for (const estimate of method(A, scaled(1 / size, b), x.fill(0), { ...settings, needsPoint })) {
    left = shareOf(estimate);
    if (isLast(estimate, ++steps)) break;
    yield;
  }
  if (monitor) monitor.stats.innerIterations += steps;
  scaled(size, x, x);
  return left;
}
