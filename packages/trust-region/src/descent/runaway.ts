import type { Ending } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';

/** Growth of x or of −f beyond this factor means that f has no lower bound. */
const RUNAWAY = 1e40;

export const runaway: Ending = {
  status: 'diverged',
  message: 'The objective keeps falling as x grows: it seems to have no minimum.',
  advice: 'Check for a wrong sign or a missing term.',
};

interface Valued {
  readonly x: Float64Array;
  readonly value: number;
}

export function hasRunOff({ x, value }: Valued, start: Valued): boolean {
  return value < -RUNAWAY * Math.max(Math.abs(start.value), 1) || normInf(x) > RUNAWAY * Math.max(normInf(start.x), 1);
}
