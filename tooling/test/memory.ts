import { CapacityError } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import { valuesOf } from '@orthant/linalg/internal';
import { onTestFinished, vi } from 'vitest';
import { LinearSolver } from '../../packages/linalg/src/factor/linear-solver';

/** Until the test ends, the factors of a matrix with more than this many stored entries are foreseen not to fit. */
export function limitFactorsTo(entries: number): void {
  const { factoring } = LinearSolver.prototype;
  const spy = vi.spyOn(LinearSolver.prototype, 'factoring').mockImplementation(function* (
    this: LinearSolver,
    A: Matrix,
  ) {
    if (valuesOf(A).length > entries) throw new CapacityError('The factors would need too much memory.');
    return yield* factoring.call(this, A);
  });
  onTestFinished(() => spy.mockRestore());
}
