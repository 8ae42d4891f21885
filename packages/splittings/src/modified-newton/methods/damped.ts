// The last resort of `auto`: Newton's method damped by a test that no units or origins can change.
import type { Run, Steps } from '@orthant/core/internal';
import { followRoots, type Sample, type Samples } from '@orthant/derivatives/internal';
import { norm2, type Matrix } from '@orthant/linalg';
import { addTerms, allFinite, combine, forEachEntry, linearSolver, times } from '@orthant/linalg/internal';
import type { NonlinearSystem } from '../setup';
import { nonFiniteJacobian } from './correct-twice';

/** The damping starts at this multiple of the last one, so that a few steps lead back up to 1. */
const RECOVERY = 16;

/**
 * For each unknown, its largest slope relative to the terms of an equation. A move times these has no units. Terms are
 * measured from the start, so that an unknown with a far origin counts like any other.
 */
function sensitivities(J: Matrix, { x, F }: Sample, x0: Float64Array): Float64Array {
  const terms = addTerms(J, combine(1, x, -1, x0), F.map(Math.abs));
  const shares = new Float64Array(x.length);
  forEachEntry(J, (i, j, slope) => {
    if (terms[i] > 0) shares[j] = Math.max(shares[j], Math.abs(slope) / terms[i]);
  });
  return shares;
}

function* samples(system: NonlinearSystem, run: Run): Samples {
  const solver = linearSolver(run, { illConditioned: true });
  let point: Sample = { x: system.x0, F: system.F0 };
  let damping = 1;

  /**
   * x − t d for d = J⁻¹F(x), at the first halving t with ‖J⁻¹F(x − t d) − (1 − t) d‖ ≤ t ‖d‖ / 2; or nothing. That the
   * linear model holds so far makes the next correction shorter, and keeps a step from leaping onto a plateau.
   */
  function* stepFrom(from: Sample, J: Matrix): Generator<undefined, Sample | undefined, void> {
    if (!(yield* solver.factoring(J))) return undefined;
    const d = solver.solve(from.F);
    if (!allFinite(d)) return undefined;
    const weights = sensitivities(J, from, system.x0);
    const length = norm2(times(d, weights));
    for (damping = Math.min(1, RECOVERY * damping); damping > Number.EPSILON; damping /= 2) {
      const x = combine(1, from.x, -damping, d);
      if (x.every((value, j) => value === from.x[j])) break;
      const F = system.f(x);
      const departure = combine(1, solver.solve(F), damping - 1, d);
      if (norm2(times(departure, weights)) <= (damping * length) / 2) return { x, F };
      yield;
    }
    damping = 1;
    return undefined;
  }

  system.test.approximate = undefined;
  system.adaptToNoise(point.x);
  for (;;) {
    yield point;
    const J = system.jacobian(point);
    if (!J) return nonFiniteJacobian;
    const next = yield* stepFrom(point, J);
    if (next) point = next;
    else if (!system.adaptToNoise(point.x)) break;
  }
  return {
    status: 'stalled',
    message: 'No Newton step, however short, comes nearer to a root.',
    advice: 'Try solveNonlinear, which also passes singular Jacobians and tries other starts.',
  };
}

/** Damped Newton steps from x0, with differences that suit the noise of f. */
export function dampedSteps(system: NonlinearSystem, run: Run): Steps {
  return followRoots(samples(system, run), system.test, system.lastJacobian, run);
}
