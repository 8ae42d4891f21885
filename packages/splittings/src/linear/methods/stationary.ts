import type { Run, Steps } from '@orthant/core/internal';
import { linearEquations, untilRowsHold } from '@orthant/linalg/internal';
import type { System } from '../setup';

/** The steps of an iteration that moves its start in place, kept going until each row holds. */
export function stationary(system: System, run: Run, stepsFrom: (x: Float64Array) => Steps): Steps {
  return untilRowsHold(() => linearEquations(system), system.x0.slice(), stepsFrom, run);
}
