import { norm2, normInf, type Matrix } from '@orthant/linalg';
import { axpy, combine, probeVector, rowSums, times } from '@orthant/linalg/internal';
import { largestInPart } from './parts';
import type { Inequality } from './problem';

/** F, g and Gy at a point of Ω. */
export interface Values {
  readonly x: Float64Array;
  readonly f: Float64Array;
  readonly g: Float64Array;
  readonly Gy: Matrix;
}

/** How fast F changes, and the same for each row of g, equal within a cone. */
export interface Slopes {
  readonly f: number;
  readonly g: Float64Array;
}

export interface KktErrors {
  readonly stationarity: number;
  readonly residual: number;
  readonly slopes: Slopes;
}

/** A value is never asked to be more exact than the tolerance times this share of its terms. */
const CANCELLATION = 1e-5;
/** The relative distance over which the slope of F is taken. */
const PROBE = 1e-4;
/** A move of this share of x keeps five digits. */
export const RESOLVED: number = 1e5 * Number.EPSILON;

export function valuesAt({ f, g, partialJacobian }: Inequality, x: Float64Array, central: boolean = true): Values {
  const gx = g(x);
  return { x, f: f(x), g: gx, Gy: partialJacobian(x, gx, central) };
}

/** A point of Ω near x, in no special direction. */
export function nearby({ domain, parts, lengthAt }: Inequality, x: Float64Array, distance: number): Float64Array {
  const sizes = largestInPart(parts, x);
  const lengths = lengthAt(x).map((length, j) => Math.max(distance * length, RESOLVED * sizes[j]));
  const move = times(probeVector(x.length), lengths);
  const [ahead, behind] = [1, -1].map((sign) => domain.project(combine(1, x, sign, move)));
  return norm2(combine(1, ahead, -1, x)) >= norm2(combine(1, behind, -1, x)) ? ahead : behind;
}

function slopesAt(problem: Inequality, { x, f, Gy }: Values): Slopes {
  const near = nearby(problem, x, PROBE);
  const slope = normInf(axpy(-1, f, problem.f(near))) / normInf(combine(1, near, -1, x));
  return { f: Number.isFinite(slope) ? slope : 0, g: problem.cones.spreadLargest(rowSums(Gy)) };
}

/** The convergence test: the natural residuals of the KKT conditions, with F and g each divided by its size. */
export class KktTest {
  /** 1, or the size of F or of a cone's g at the start if that is less: small data must not pass for solved. */
  readonly units: Slopes;

  constructor(
    private readonly problem: Inequality,
    start: Values,
  ) {
    const slopes = slopesAt(problem, start);
    const unit = (slope: number, value: number): number => Math.min(1, Math.max(slope, value)) || 1;
    const sizes = problem.cones.spreadLargest(start.g.map(Math.abs));
    this.units = { f: unit(slopes.f, normInf(start.f)), g: slopes.g.map((slope, i) => unit(slope, sizes[i])) };
  }

  at(values: Values, p: Float64Array): KktErrors {
    const { problem, units } = this;
    const { x, f, g, Gy } = values;
    const slopes = slopesAt(problem, values);
    const force = Gy.applyTransposed(p);
    const sizeOfX = normInf(x);
    const gradient = combine(1, f, 1, force);
    const stationarityIn = (size: number): number => {
      const v = combine(1, x, -1 / size, gradient);
      const projected = problem.domain.project(v);
      // x − Π(v), in a form in which a huge x cannot absorb the gradient.
      return norm2(v.map((value, j) => (value === projected[j] ? gradient[j] / size : x[j] - projected[j])));
    };
    const fSize = Math.max(units.f, normInf(force), CANCELLATION * Math.max(normInf(f), slopes.f * sizeOfX));
    const gSizes = units.g.map((unit, i) => Math.max(unit, CANCELLATION * slopes.g[i] * sizeOfX));
    const relativeG = g.map((value, i) => value / gSizes[i]);
    // Multipliers count by the force that they exert.
    const relativeP = p.map((value, i) => (value * Math.max(units.g[i] / Math.max(1, sizeOfX), slopes.g[i])) / fSize);
    const complementarity = norm2(axpy(-1, relativeP, problem.cones.project(combine(1, relativeP, 1, relativeG))));
    const residual = Math.max(stationarityIn(fSize), complementarity, norm2(problem.cones.project(relativeG)));
    return { stationarity: stationarityIn(1), residual, slopes };
  }
}
