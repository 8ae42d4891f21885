import type { Run, Work } from '@orthant/core/internal';
import { isMatrix } from '../matrix/input';
import { readEntries, scaleOperator } from '../matrix/operators';
import { isSymmetric } from '../matrix/structure';
import type { Operator } from '../matrix/types';
import type { Scaling } from '../scaling/for-factors';
import { balancingByProbes, balancingMeans } from '../scaling/means';
import { scalePairs } from '../scaling/symmetric';
import { nearestPowerOfTwo } from '../vector';
import { columnTerms } from './least-squares';
import type { LinearSystem } from './setup';

/** Units that give the entries like sizes. They keep symmetry, and for least squares the weights of the rows. */
function* unitsFor(A: Operator, run: Run): Work<Scaling> {
  if (A.rows > A.cols) {
    const row = new Float64Array(A.rows).fill(1);
    return { row, col: columnTerms(A, row).map((size) => 1 / nearestPowerOfTwo(size || 1)) };
  }
  if (!isMatrix(A)) return yield* balancingByProbes(A, run);
  if (!isSymmetric(A)) return yield* balancingMeans(A);
  const row = scalePairs(A, new Float64Array(A.rows)).units.map(nearestPowerOfTwo);
  return { row, col: row };
}

/** The system with its A in such units. An operator with few columns is read first. */
export function* balancedSystem(system: LinearSystem, run: Run): Generator<LinearSystem | undefined, void, void> {
  const A = isMatrix(system.A) ? system.A : ((yield* readEntries(system.A, run)) ?? system.A);
  const units = yield* unitsFor(A, run);
  yield { ...system, balanced: { ...units, A: scaleOperator(A, units) } };
}
