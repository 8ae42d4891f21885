import type { Ending, Run, Steps } from '@orthant/core/internal';
import { blockMatrix, identity, normInf } from '@orthant/linalg';
import { combine, DATA_ROUNDING, scaled, SparseBuilder, times } from '@orthant/linalg/internal';
import { Cones } from '@orthant/steps/internal';
import { OptimalityTest, violations } from '../optimality';
import type { Data, Point } from '../problem';
import { unboundedAlong } from '../proofs/endings';
import { ProofWatch, searchConflict } from '../proofs/watch';
import { inCallersUnits, inEquilibratedUnits, type Program } from '../setup';
import { Finishing, iterateAt } from './finishing';
import type { Guess } from './guess';

/** A method's point, and where it is heading: if there is no solution, `trend` tends to a certificate. The next point may overwrite it. */
export interface Heading extends Guess {
  readonly trend?: Point;
}

/** A method at work on equilibrated data. It ends when it can do no more; `undefined` lets the driver breathe. */
export type Headings = Generator<Heading | undefined, Ending, void>;

/** A method, from the given point or from its own start. */
export type Search = (data: Data, start?: Point) => Headings;

/** The verdict `unbounded` is held to these errors whatever the tolerance. */
const FEASIBLE = 1e-9;
const NEARLY_LEAST = 1e-5;
const RAY_STEPS = 50;

/** A ray of descent leaves two cases, infeasible and unbounded. A search for the least feasible point decides. */
function* followRay(program: Program, ray: Float64Array, search: Search, run: Run): Steps {
  const { equilibrated, test } = program;
  const nearest = { ...equilibrated, P: identity(ray.length), c: new Float64Array(ray.length) };
  const ones = (length: number): Float64Array => new Float64Array(length).fill(1);
  const nearestTest = new OptimalityTest(nearest, { col: ones(ray.length), row: ones(nearest.d.length), cost: 1 });
  const watch = new ProofWatch(program, run);
  for (const heading of search(nearest)) {
    if (!heading) {
      yield;
      continue;
    }
    run.countEvaluation();
    const ending = heading.trend && (yield* watch.conflict(heading.trend.w));
    if (ending) return ending;
    const point = inCallersUnits(program, { x: heading.x, w: new Float64Array(heading.w.length) });
    const iterate = iterateAt(program, point);
    // Far out along the ray any violation is relatively small, so the point must also be the least.
    const feasible = test.at(point).primal <= FEASIBLE && nearestTest.at(heading).residual <= NEARLY_LEAST;
    // The negative merit makes the feasible point the one that is returned.
    yield { ...iterate, merit: feasible ? -1 : iterate.merit };
    if (feasible) return (yield* searchConflict(program, run)) ?? unboundedAlong(program, ray);
  }
  return {
    status: 'stalled',
    message: 'There is no minimum, but it is undecided whether the problem is infeasible or unbounded.',
    advice: 'Check for a missing constraint or a wrong sign.',
  };
}

/** Whether a constraint fails by more than the rounding of its side could explain, so that a conflict may be hiding. */
function mayHideConflict({ M, d, cones }: Data, { x }: Point): boolean {
  const outside = violations({ cones }, combine(1, d, -1, M.apply(x)));
  return outside.some((error, i) => d[i] !== 0 && error > DATA_ROUNDING * Math.abs(d[i]));
}

/** Runs a method on the equilibrated data, finishes its points in the caller's units, and looks for certificates. */
export function* searchProgram(program: Program, search: Search, run: Run, mayFactor: boolean = true): Steps {
  const { equilibrated, x0, w0 } = program;
  const finishing = new Finishing(program, run, mayFactor);
  const watch = new ProofWatch(program, run);
  yield finishing.atStart({ x: x0, w: w0 });
  const start = inEquilibratedUnits(program, { x: x0, w: w0 });
  const headings = search(equilibrated, normInf(start.x) + normInf(start.w) > 0 ? start : undefined);
  let step = headings.next();
  for (; !step.done && !finishing.isExhausted && !watch.foundRounding; step = headings.next()) {
    const heading = step.value;
    if (heading) run.countEvaluation();
    yield heading && (yield* finishing.after(heading));
    if (!heading?.trend) continue;
    const ending = yield* watch.conflict(heading.trend.w);
    if (ending) return ending;
    const descent = yield* watch.ray(heading.trend.x);
    if (descent?.length === Infinity) return yield* followRay(program, descent.ray, search, run);
    // The answer lies out at a generous bound, so the search starts again in units of that size.
    if (descent)
      return yield* searchProgram(
        program.rescaled(scaled(descent.length, times(descent.ray, program.units.col))),
        search,
        run,
        mayFactor,
      );
  }
  const best = yield* finishing.last();
  const ending =
    mayFactor && (!best || mayHideConflict(equilibrated, best)) ? yield* searchConflict(program, run) : undefined;
  if (ending) return ending;
  if (best) yield finishing.submitted(best);
  return step.done ? step.value : undefined;
}

/**
 * Looks for a certificate alone, in the linear program with P x = 0 among its equalities. Along a ray, the iterates of
 * the quadratic program lose their part P x only like a square root, and may stall before they can be certified.
 */
export function* searchRay(program: Program, search: Search, run: Run): Steps {
  const { P, c, M, cones } = program.equilibrated;
  const sizes = cones.start.subarray(1).map((end, k) => end - cones.start[k]);
  const recession: Data = {
    P: new SparseBuilder(P.rows, P.rows).build(),
    c,
    M: blockMatrix([[P], [M]]),
    d: new Float64Array(P.rows + M.rows),
    cones: new Cones(sizes, P.rows + cones.free),
  };
  const watch = new ProofWatch(program, run);
  let count = 0;
  for (const heading of search(recession)) {
    if (heading) run.countEvaluation();
    const descent = heading?.trend && (yield* watch.ray(heading.trend.x));
    if (descent?.length === Infinity) return yield* followRay(program, descent.ray, search, run);
    if (heading && ++count === RAY_STEPS) return;
    yield;
  }
}
