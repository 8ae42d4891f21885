import { choice, clamp, flag, positive, type Work } from '@orthant/core/internal';
import { norm2, scale, type Matrix } from '@orthant/linalg';
import { allFinite, axpy, combine, dot, scaled, times } from '@orthant/linalg/internal';
import { standardRule, stepOnBall, TrustRegion, type Trial } from '@orthant/steps/internal';
import { nonFiniteDerivative } from '../../algorithm';
import { columnNorms, LinearModels } from '../../models/linear-model';
import { ResidualCurvature } from '../../models/residual-curvature';
import { references } from '../../references';
import { isBlocked, isSame, sizesOf } from '../../starts';
import { actualDecrease, modelDecrease, termsOf, type Point, type System, type SystemAlgorithm } from '../system';

export interface LevenbergMarquardt {
  readonly scaling: 'jacobian' | 'relative' | 'none';
  readonly initialRadius: number;
  readonly secondOrder: boolean;
}

/** Rounds in which unknowns that reach a bound are held there, and the step of the others is found again. */
const ROUNDS = 4;
/** Near a root the model promises nearly everything, and rounding may excuse a failure only up to this share. */
const MAX_ROUNDING = 1e-6;
/** A start with ‖D x0‖ below this share of ‖F‖ says nothing about the distance to go. */
const NEAR_ZERO = 1e-4;
/** With relative scaling, an unknown keeps this share of its first size, so that it can pass through zero. */
const LEAST_UNIT = 0.01;
/** A step has left the reach of the model if the bend of F along it is above this share of it, in x or in F. */
const MAX_BEND = 0.5;
const MAX_CORRECTIONS = 8;

/** Proposes x + units ∘ p with ‖p‖ ≤ radius, inside the bounds. */
function* proposals(
  system: System,
  from: Point,
  J: Matrix,
  units: Float64Array,
  models: LinearModels,
  curvature?: ResidualCurvature,
): Work<(radius: number) => Work<Trial<Point> | undefined>> {
  const { bounds } = system;
  const { x, F } = from;
  const g = J.applyTransposed(F);
  const free = units.map((unit, j) => (isBlocked(bounds, j, x[j], g[j]) ? 0 : unit));
  const model = yield* models.of(scale(J, 1, free), F, system.columnError?.());
  const rounding = (4 * Number.EPSILON * norm2(termsOf(J, from))) / from.norm;
  const decreaseAt = (y: Float64Array): number => modelDecrease(from, J.apply(combine(1, y, -1, x)));

  const trialAt = (y: Float64Array, length: number, predicted: number): Trial<Point> => {
    const point = predicted > 0 ? system.at(y) : from;
    const actual = actualDecrease(from, point);
    return { point, length, predicted, actual, rounding: Math.min(rounding, MAX_ROUNDING) };
  };

  /** The step of JᵀJ + S in place of the Gauss–Newton step, if that was not cut short and this one works. */
  const quasiNewtonTrial = (radius: number): Trial<Point> | undefined => {
    const updates = curvature?.updatesOf(J, free);
    if (!updates?.pairs.length) return undefined;
    const p = scaled(-1, updates.solve(model.gradient, model.solve));
    if (!(norm2(p) <= radius)) return undefined;
    const trial = trialAt(
      clamp(axpy(1, x, times(p, free)), bounds),
      norm2(p),
      -dot(p, model.gradient) / from.norm ** 2,
    );
    if (trial.actual >= trial.predicted / 4 - rounding && !isSame(trial.point.x, x)) return trial;
    curvature?.forget();
    return undefined;
  };

  /**
   * F(x + p) − F − J p is about ½ F″(p, p), so the step that cancels it bends p along a curved valley. A long one shows
   * that the model does not reach so far, as across a pole, even if the cost has fallen (Transtrum and Sethna, 2012).
   */
  const bent = (trial: Trial<Point>): Trial<Point> => {
    const { point, length, predicted } = trial;
    if (!(predicted > rounding && point.norm < Infinity)) return trial;
    const change = J.apply(combine(1, point.x, -1, x));
    const departure = combine(1, point.F, -1, combine(1, F, 1, change));
    const correction = model.stepFor(departure);
    const unexplained = axpy(1, departure, J.apply(times(correction, free)));
    if (!(norm2(correction) <= MAX_BEND * length && norm2(unexplained) <= MAX_BEND * norm2(change)))
      return { ...trial, actual: NaN };
    let best = trial;
    for (
      let round = 0, next = correction;
      round < MAX_CORRECTIONS && best.actual < standardRule.expandRatio * predicted;
      round++
    ) {
      const corrected = trialAt(clamp(combine(1, best.point.x, 1, times(next, free)), bounds), length, predicted);
      if (!(corrected.actual > best.actual)) break;
      const isClosingIn = predicted - corrected.actual < (predicted - best.actual) / 2;
      best = corrected;
      if (!isClosingIn) break;
      next = model.stepFor(combine(1, best.point.F, -1, combine(1, F, 1, change)));
    }
    return best;
  };

  return function* (radius) {
    const p = yield* stepOnBall(model, radius);
    const quasiNewton = norm2(p) < 0.9 * radius ? quasiNewtonTrial(radius) : undefined;
    if (quasiNewton) return quasiNewton;
    let wanted = axpy(1, x, times(p, free));
    if (isSame(wanted, x) || !allFinite(p)) return undefined;
    let best = clamp(wanted.slice(), bounds);
    for (let round = 0, moving = free, reached = best; round < ROUNDS && !isSame(reached, wanted); round++) {
      moving = moving.map((unit, j) => (reached[j] === wanted[j] ? unit : 0));
      const base = reached.map((value, j) => (moving[j] === 0 ? value : x[j]));
      const rest = yield* models.of(
        scale(J, 1, moving),
        axpy(1, F, J.apply(combine(1, base, -1, x))),
        system.columnError?.(),
      );
      wanted = axpy(1, base, times(yield* stepOnBall(rest, radius), moving));
      reached = clamp(wanted.slice(), bounds);
      if (decreaseAt(reached) > decreaseAt(best)) best = reached;
    }
    const trial = trialAt(best, norm2(p), decreaseAt(best));
    return curvature ? bent(trial) : trial;
  };
}

export const levenbergMarquardt: SystemAlgorithm<LevenbergMarquardt> = {
  summary: 'Gauss–Newton steps in a scaled trust region, for any shape and rank of J.',
  recurrence: String.raw`(J^T J + \lambda D^2)\,d = -J^T F,\quad \|D d\| \le R`,
  converges: 'To a stationary point of ‖F‖ from any start; quadratically where F vanishes and J has full rank.',
  reference: references.levenbergMarquardt,
  parameters: {
    scaling: choice(['jacobian', 'relative', 'none'], 'Dⱼ is the largest norm that column j has had, 1 / |xⱼ|, or 1.'),
    initialRadius: positive(1, 'The first radius, as a multiple of ‖D x0‖.'),
    secondOrder: flag(false, 'Bend steps along curved valleys, and learn the curvature of the residuals from secants.'),
  },
  *path(system, start, { scaling, initialRadius, secondOrder }, run) {
    const curvature = secondOrder ? new ResidualCurvature() : undefined;
    const models = new LinearModels(run);
    const largest = new Float64Array(start.x.length);
    const floor = sizesOf(start.x).map((size) => LEAST_UNIT * size);
    let region: TrustRegion | undefined;
    for (let point: Point | undefined = start; point;) {
      yield point;
      const { x, norm }: Point = point;
      const J = system.jacobian(point);
      if (!J) return nonFiniteDerivative;
      if (norm === 0) return;
      curvature?.update(point, J, system.columnError?.() ?? 0);
      columnNorms(J).forEach((size, j) => (largest[j] = Math.max(largest[j], size)));
      const units: Float64Array =
        scaling === 'jacobian'
          ? largest.map((size) => (size > 1e-300 ? 1 / size : 0))
          : scaling === 'relative'
            ? sizesOf(x, floor)
            : x.map(() => 1);
      if (!region) {
        const extent = norm2(x.map((value, j) => units[j] && value / units[j]));
        const size: number = scaling === 'jacobian' ? (extent > NEAR_ZERO * norm ? extent : norm) : Math.max(extent, 1);
        // Steps that only follow the errors of a rank-deficient J must die away.
        region = new TrustRegion(initialRadius * size, { ...standardRule, faintFactor: 0.7 });
      }
      point = yield* region.advance(yield* proposals(system, point, J, units, models, curvature));
    }
  },
};
