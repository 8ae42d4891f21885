// A fit is set up as a system is, by `setUpSystem`. Loading adds its view as a cost.
import { type Run } from '@orthant/core/internal';
import {
  confined,
  profileOf,
  smoothCurvature,
  summarizeJacobian,
  type JacobianStructure,
} from '@orthant/derivatives/internal';
import { allFinite, nearestPowerOfTwo } from '@orthant/linalg/internal';
import { Memory, type Cost, type Slopes } from '../descent/cost';
import { columnNorms } from '../models/linear-model';
import type { CheckedSystem } from '../nonlinear/problem';
import { loadSystem } from '../nonlinear/setup';
import { weighted, type Point, type System } from '../nonlinear/system';
import { isBlocked } from '../starts';
import { gaussNewtonModel, valleyFloor } from './full-model';
import { isDegenerate } from './rank';

/** The residuals, and ‖F‖² as a function to be minimized. */
export interface Fit extends System, Cost<Point> {
  refineDerivatives(): boolean;
  /** Returns to the cheap differences. */
  coarsenDerivatives(): void;
  widenPattern(x: Float64Array): boolean;
  /** The same fit, with slopes that keep one column of a dense differenced Jacobian at a time. */
  withoutStoredJacobian(): Fit;
}

/** Forward differences serve for one more step once the test reads this, which is well above their error. */
const ROUGH = 2e-6;
/** The most unknowns for which the true curvature is worth a few evaluations each. */
const PROFILED_ORDER = 500;
/** The relative error of a column of the Jacobian, by where it comes from. */
const COLUMN_ERROR = { forward: 1e-6, central: 1e-9, given: 1e-14 } as const;
/** Outside these sizes of ‖F(x0)‖, squares of the residuals could underflow or overflow on the way to the fit. */
const LEAST_NORM = 1e-50;
const GREATEST_NORM = 1e100;

function inSafeUnits(system: System): System {
  const { F, norm } = system.start;
  const unit = norm < LEAST_NORM ? norm : norm > GREATEST_NORM ? norm / GREATEST_NORM : 0;
  if (!(unit > 0 && unit < Infinity)) return system;
  const weights = F.map(() => 1 / nearestPowerOfTwo(unit));
  return weighted(system, weights);
}

type FindSlopes = (point: Point) => Slopes | undefined;

function unblocked({ bounds }: System, { x }: Point, gradient: Float64Array, rootCurvature: Float64Array): Slopes {
  return { gradient: gradient.map((slope, j) => (isBlocked(bounds, j, x[j], slope) ? 0 : slope)), rootCurvature };
}

function slopesByJacobian(system: System, point: Point): Slopes | undefined {
  const J = system.jacobian(point);
  return J && unblocked(system, point, J.applyTransposed(point.F), columnNorms(J));
}

function slopesByColumns(system: System, run: Run): FindSlopes {
  let kept: { x: Float64Array; central: boolean; slopes?: Slopes } | undefined;
  return (point) => {
    if (!system.isDense()) return slopesByJacobian(system, point);
    const { x, F } = point;
    const central = system.differences.central === true;
    if (kept?.x === x && kept.central === central) return kept.slopes;
    const summary = summarizeJacobian(system.f, x, F, central, system.bounds);
    run.stats.jacobians++;
    kept = { x, central, slopes: summary.every(allFinite) ? unblocked(system, point, ...summary) : undefined };
    return kept.slopes;
  };
}

export function loadFit(checked: CheckedSystem, run: Run, structure: JacobianStructure): Fit {
  const system = inSafeUnits(loadSystem(checked, run, structure));
  const { differences, bounds } = system;
  const refineDerivatives = (): boolean => differences.central === false && (differences.central = true);
  /** The point after which differences are to be central. */
  let lastRough: Point | undefined;
  const refinedNearTheEnd =
    (find: FindSlopes, isDoubtful?: (point: Point) => boolean): Fit['slopesAt'] =>
    (point, passes) => {
      if (lastRough && lastRough !== point) refineDerivatives();
      const slopes = find(point);
      if (!slopes || point.norm === 0 || differences.central !== false) return slopes;
      if (passes(slopes, ROUGH)) lastRough = point;
      return (passes(slopes, 0) || isDoubtful?.(point)) && refineDerivatives() ? find(point) : slopes;
    };
  const fit: Fit = {
    ...system,
    leastPossible: 0,
    memory: new Memory(run),
    refineDerivatives,
    coarsenDerivatives() {
      differences.central &&= false;
      lastRough = undefined;
    },
    mendDerivatives: ({ x }) => system.widenPattern(x) || (system.adaptToNoise(x) && (fit.memory.isNoisy = true)),
    columnError: () =>
      COLUMN_ERROR[differences.central === undefined ? 'given' : differences.central ? 'central' : 'forward'],
    valueOf: (point) => point.norm ** 2,
    // JᵀJ misses the curvature of the residuals, which is all there is where a column vanishes.
    withTrueCurvature(point, slopes) {
      if (point.x.length > PROFILED_ORDER) return slopes;
      const squares = confined((x) => system.at(x.slice()).norm ** 2, bounds);
      const curvature = smoothCurvature(profileOf(squares, point.x, point.norm ** 2));
      const rootCurvature = slopes.rootCurvature.map((size, j) => Math.max(size, Math.sqrt(curvature[j] / 2) || 0));
      return { ...slopes, rootCurvature };
    },
    fullModel: (point) => gaussNewtonModel(fit, point, run),
    valleyFloor: (point) => valleyFloor(fit, point),
    // Columns that forward differences cannot tell apart may yet differ.
    slopesAt: refinedNearTheEnd(
      (point) => slopesByJacobian(system, point),
      (point) => isDegenerate(system, point),
    ),
    withoutStoredJacobian: () => ({
      ...fit,
      fullModel: undefined,
      slopesAt: refinedNearTheEnd(slopesByColumns(system, run)),
    }),
  };
  return fit;
}
