import {
  CapacityError,
  defaultsOf,
  ifItFits,
  type Ending,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { combine, dot, nearestPowerOfTwo } from '@orthant/linalg/internal';
import type { Path } from '../path';
import { otherStarts, signedRandom, sizesOf } from '../starts';
import { curvilinear } from './curvilinear';
import { diagnose, roundingLimit } from './diagnosis';
import { dogleg } from './dogleg';
import { homotopy } from './homotopy';
import { levenbergMarquardt } from './levenberg-marquardt';
import { newton } from './newton';
import { newtonKrylov } from './newton-krylov';
import { termsOf, weighted, type Point, type System, type SystemAlgorithm } from './system';
import { tensor } from './tensor';

/** Above this order, methods without a Jacobian go before a dense one from differences. */
const DENSE_ORDER = 2000;
/** Iterations in which a method must lower its norm by a tenth to go on. */
const WINDOW = 30;
/** Other starts whose line to x0 is searched for a change of sign. */
const CROSSINGS = 3;

/** The attempts of `auto`, and what they have learnt. */
class Search {
  /** False once a Jacobian or its factors have been foreseen not to fit in memory. */
  fits: boolean = true;
  readonly isSquare: boolean;

  constructor(
    private readonly system: System,
    private readonly run: Run,
  ) {
    this.isSquare = system.start.F.length === system.x0.length;
  }

  best(): Point {
    return this.system.at((this.run.best?.x ?? this.system.x0).slice());
  }

  *try<Parameters>(
    id: string,
    method: SystemAlgorithm<Parameters>,
    from: Point,
    maxIterations: number,
    changes?: Partial<Parameters>,
    system: System = this.system,
  ): Work<Ending> {
    const path = method.path(system, from, { ...defaultsOf<Parameters>(method), ...changes }, this.run);
    return yield* this.run.attempt(id, this.watch(path, id === 'homotopy' ? Infinity : WINDOW), {
      maxIterations,
      patience: Infinity,
    });
  }

  *newton(from: Point, maxIterations: number): Work<void> {
    if (this.isSquare) yield* this.try('newton', newton, from, maxIterations);
  }

  /** Levenberg–Marquardt with every equation divided by the size of its terms. */
  *equilibrated(from: Point, maxIterations: number, scaling: 'jacobian' | 'relative'): Work<void> {
    const J = this.system.jacobian(from);
    if (!J) return;
    const weights = termsOf(J, { x: sizesOf(from.x), F: from.F }).map((size) => 1 / nearestPowerOfTwo(size || 1));
    const system = weighted(this.system, weights, from);
    yield* this.try('levenberg-marquardt', levenbergMarquardt, system.start, maxIterations, { scaling }, system);
  }

  *matrixFree(): Work<void> {
    if (!this.isSquare) return;
    yield* this.try('newton-krylov', newtonKrylov, this.system.start, 200);
    if (!this.isAtRounding(false)) yield* this.try('tensor', tensor, this.system.start, 1000);
  }

  isAtRounding(withJacobian: boolean = true): boolean {
    return roundingLimit(this.system, this.best(), this.run.tolerance, withJacobian) !== undefined;
  }

  private *watch(path: Path<Point>, window: number): Steps {
    let mark = Infinity;
    let since = 0;
    try {
      for (const point of path) {
        yield point;
        if (point && point.norm < 0.9 * mark) [mark, since] = [point.norm, 0];
        else if (point && ++since > window) return;
      }
    } catch (error) {
      if (error instanceof CapacityError) this.fits = false;
      throw error;
    }
  }
}

/** Bisects between x0 and a point where F points the other way. That finds a steep front between two plateaus. */
function crossing(system: System, beyond: Point): Point {
  let near = system.start;
  let far = beyond;
  for (let round = 0; round < 50; round++) {
    const middle = system.at(combine(0.5, near.x, 0.5, far.x));
    [near, far] = dot(middle.F, system.start.F) > 0 ? [middle, far] : [near, middle];
  }
  return near;
}

/** The attempts in order. Each is a method of another kind, or the same from another start. */
function* plan(search: Search, system: System): Generator<Work<unknown>, void, void> {
  const { x0, start } = system;
  const n = system.x0.length;
  if (start.norm < Infinity) {
    yield search.newton(start, 1000);
    if (!search.isSquare) yield search.try('levenberg-marquardt', levenbergMarquardt, start, 500, { scaling: 'none' });
    yield search.try('dogleg', dogleg, start, 500, { radiusRule: 'step' });
    yield search.equilibrated(start, 500, 'jacobian');
    yield search.newton(search.best(), 200);
    if (n <= DENSE_ORDER) yield search.try('curvilinear', curvilinear, start, 300);
    yield search.equilibrated(start, 300, 'relative');
    if (search.isSquare) {
      const stuck = search.best();
      const maxSteps = n <= DENSE_ORDER ? 150 : 40;
      for (const from of [start, stuck]) yield search.try('homotopy', homotopy, from, 1000, { maxSteps });
    }
  }
  // A nudge leaves a stationary point that is no minimum, and breaks any symmetry that has held the iterates.
  const random = signedRandom();
  const { x } = search.best();
  const nudged = sizesOf(x, x0).map((size, j) => x[j] + 1e-3 * size * (x[j] === 0 ? Math.abs(random()) : random()));
  let crossings = 0;
  for (const other of [nudged, ...otherStarts(x0, n <= 12 ? 64 : n <= 100 ? 24 : n <= 500 ? 4 : 2)]) {
    const from = system.at(other);
    if (!(from.norm < Infinity)) continue;
    yield search.newton(from, 200);
    yield search.equilibrated(from, 100, 'jacobian');
    if (dot(from.F, start.F) < 0 && crossings++ < CROSSINGS) yield search.newton(crossing(system, from), 50);
  }
  yield search.try('levenberg-marquardt', levenbergMarquardt, search.best(), 200, { scaling: 'none' });
}

/** At the level of rounding, F differs from one floating-point neighbour of the root to the next. */
function* tryNeighbours(search: Search, system: System): Work<void> {
  const random = signedRandom();
  const { x } = search.best();
  for (let k = 0; k < (x.length <= 100 ? 20 : 0); k++) {
    yield* search.newton(system.at(x.map((value) => value * (1 + 1e-13 * random()))), 4);
  }
}

export function* solveByAnyMeans(system: System, run: Run): Steps {
  const search = new Search(system, run);
  const { start } = system;
  yield start.norm < Infinity ? start : undefined;
  const triesMatrixFree = start.norm < Infinity && system.x0.length > DENSE_ORDER && system.isDense();
  if (triesMatrixFree) yield* search.matrixFree();
  if (triesMatrixFree && search.isAtRounding(false)) return diagnose(system, search.best(), run.tolerance, false);
  search.fits = ifItFits(() => (system.jacobian(start), true)) ?? false;
  const hasJacobian = search.fits;

  let examined = Infinity;
  for (const attempt of hasJacobian ? plan(search, system) : []) {
    yield* attempt;
    if (!search.fits) break;
    if (!(run.best && run.best.residual < examined)) continue;
    examined = run.best.residual;
    if (!search.isAtRounding()) continue;
    yield* tryNeighbours(search, system);
    break;
  }
  if (!search.fits && !triesMatrixFree) yield* search.matrixFree();
  if (!search.fits && hasJacobian) yield* search.try('curvilinear', curvilinear, search.best(), 200);

  const best = search.best();
  if (!(best.norm < Infinity))
    return { status: 'non-finite', message: 'f is not finite at x0, nor at any other start tried.' };
  const tooLarge =
    'The Jacobian or its factors do not fit in memory, and the methods that need neither made no more progress.';
  return (
    diagnose(system, best, run.tolerance, hasJacobian) ??
    (search.fits
      ? {
          status: 'stalled',
          message: 'No method found a root, from x0 or from other starts.',
          advice: 'Check that f is continuous and has a root, and check any Jacobian that you give with checkJacobian.',
        }
      : { status: 'stalled', message: tooLarge, advice: 'Give sparsity, or precondition the equations.' })
  );
}
