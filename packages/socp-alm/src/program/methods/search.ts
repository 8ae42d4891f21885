import type { Ending, Iterate, Steps } from '@orthant/core/internal';
import { blockMatrix, identity, normInf } from '@orthant/linalg';
import { scaled, SparseBuilder, times } from '@orthant/linalg/internal';
import { Cones } from '@orthant/steps/internal';
import { descentRay, infeasibilityCertificate } from '../certificates';
import { OptimalityTest } from '../optimality';
import { onGivenRows, type Data, type Point } from '../problem';
import type { Program } from '../setup';

/** A method's point, and where it is heading: if there is no solution, `trend` tends to a certificate. */
export interface Heading extends Point {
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

function inCallersUnits({ units }: Program, { x, w }: Point): Point {
  return { x: times(x, units.col), w: scaled(units.cost, times(w, units.row)) };
}

function iterateAt(program: Program, point: Point): Iterate {
  const { residual } = program.test.at(point);
  // The merit turns off the driver's watch for divergence: diverging is how a certificate is found.
  return { x: point.x, companion: point.w, residual, merit: residual };
}

function normalized(v: Float64Array): Float64Array {
  return scaled(1 / normInf(v), v);
}

function infeasibleBy(program: Program, { trend }: Heading): Ending | undefined {
  const w = trend && infeasibilityCertificate(program.equilibrated, trend.w);
  if (!w) return;
  return {
    status: 'infeasible',
    message: 'No x satisfies the constraints: the certificate is a combination of them that cannot hold.',
    advice: 'Check the constraints at its nonzero entries.',
    certificate: onGivenRows(program, normalized(times(w, program.units.row))),
  };
}

/** A ray of descent leaves two cases, infeasible and unbounded. A search for the least feasible point decides. */
function* followRay(program: Program, ray: Float64Array, search: Search): Steps {
  const { equilibrated, units, test } = program;
  const nearest = { ...equilibrated, P: identity(ray.length), c: new Float64Array(ray.length) };
  const ones = (v: Float64Array): Float64Array => v.map(() => 1);
  const nearestTest = new OptimalityTest(nearest, { col: ones(units.col), row: ones(units.row), cost: 1 });
  for (const heading of search(nearest)) {
    if (!heading) {
      yield;
      continue;
    }
    const ending = infeasibleBy(program, heading);
    if (ending) return ending;
    const point = inCallersUnits(program, { x: heading.x, w: new Float64Array(heading.w.length) });
    const iterate = iterateAt(program, point);
    // Far out along the ray any violation is relatively small, so the point must also be the least.
    const feasible = test.at(point).primal <= FEASIBLE && nearestTest.at(heading).residual <= NEARLY_LEAST;
    // The negative merit makes the feasible point the one that is returned.
    yield { ...iterate, provisional: true, merit: feasible ? -1 : iterate.merit };
    if (!feasible) continue;
    return {
      status: 'unbounded',
      message: 'The objective has no lower bound: it falls for ever from the feasible x along the certificate.',
      certificate: normalized(times(ray, units.col)),
    };
  }
  return {
    status: 'stalled',
    message: 'There is no minimum, but it is undecided whether the problem is infeasible or unbounded.',
    advice: 'Check for a missing constraint or a wrong sign.',
  };
}

/** Runs a method on the equilibrated data, reports its points in the caller's units, and looks for certificates. */
export function* searchProgram(program: Program, search: Search, start: Point): Steps {
  const { equilibrated, units } = program;
  yield iterateAt(program, start);
  const x = start.x.map((value, j) => value / units.col[j]);
  const w = start.w.map((value, i) => value / units.row[i] / units.cost);
  const headings = search(equilibrated, normInf(x) + normInf(w) > 0 ? { x, w } : undefined);
  for (;;) {
    const step = headings.next();
    if (step.done) return step.value;
    const heading = step.value;
    yield heading && iterateAt(program, inCallersUnits(program, heading));
    if (!heading?.trend) continue;
    const ending = infeasibleBy(program, heading);
    if (ending) return ending;
    const ray = descentRay(equilibrated, heading.trend.x);
    if (ray) return yield* followRay(program, ray, search);
  }
}

/**
 * Looks for a certificate alone, in the linear program with P x = 0 among its equalities. Along a ray, the iterates of
 * the quadratic program lose their part P x only like a square root, and may stall before they can be certified.
 */
export function* searchRay(program: Program, search: Search): Steps {
  const { P, c, M, cones } = program.equilibrated;
  const sizes = cones.start.subarray(1).map((end, k) => end - cones.start[k]);
  const recession: Data = {
    P: new SparseBuilder(P.rows, P.rows).build(),
    c,
    M: blockMatrix([[P], [M]]),
    d: new Float64Array(P.rows + M.rows),
    cones: new Cones(sizes, P.rows + cones.free),
  };
  let count = 0;
  for (const heading of search(recession)) {
    const ray = heading?.trend && descentRay(program.equilibrated, heading.trend.x);
    if (ray) return yield* followRay(program, ray, search);
    if (++count === RAY_STEPS) return;
    yield;
  }
}
