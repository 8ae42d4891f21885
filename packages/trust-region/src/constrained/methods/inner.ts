// The minimizations under bounds alone that the methods for constraints run within an iteration.
import { defaultsOf, solvePart, type PartOutcome, type Run, type Steps, type Work } from '@orthant/core/internal';
import type { Path } from '../../algorithm';
import { judgeCost } from '../../descent/verdict';
import { trustRegionNewton } from '../../minimize/methods/trust-region';
import type { Objective } from '../../minimize/objective';
import type { Sample } from '../../minimize/sample';

export function newtonPath(objective: Objective, start: Sample, run: Run): Path<Sample> {
  return trustRegionNewton.path(objective, start, { ...defaultsOf(trustRegionNewton), extrapolate: true }, run);
}

/** Runs the steps as a part of the solve, judged by the tests of a minimum. */
export function minimizePart(objective: Objective, steps: (part: Run) => Steps, run: Run): Work<PartOutcome> {
  return solvePart(
    objective,
    { summary: '', parameters: {}, iterate: (_, __, part) => steps(part) },
    (cost, { x }, part) => judgeCost(cost, x, part),
    run,
  );
}
