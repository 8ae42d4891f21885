import { nonnegative, positiveCount, type ParameterTable, type Run, type Work } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { sweeps, type Sweeper } from './sweeper';

export interface InnerSweeps {
  readonly innerTolerance: number;
  readonly maxInnerIterations: number;
}

export function innerSweepParameters(maxInnerIterations: number): ParameterTable<InnerSweeps> {
  return {
    innerTolerance: { ...nonnegative(0.1, 'The sweeps end at ‖f − A s‖ ≤ innerTolerance ‖f‖.'), below: 1 },
    maxInnerIterations: positiveCount(maxInnerIterations, 'Most sweeps in one inner solve.'),
  };
}

/** Solves A s = f roughly, from s = 0 and with at least one sweep. */
export function* sweepRoughly(
  sweeper: Sweeper,
  f: Float64Array,
  s: Float64Array,
  limits: InnerSweeps,
  run: Run,
): Work<void> {
  const goal = limits.innerTolerance * norm2(f);
  let count = 0;
  for (const residual of sweeps(sweeper, f, s.fill(0))) {
    run.stats.innerIterations++;
    if (!(residual > goal) || ++count >= limits.maxInnerIterations) return;
    yield;
  }
}
