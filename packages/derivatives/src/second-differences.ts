// Hessians from values alone.
import { clampEntry, type Bounds, type Evaluator } from '@orthant/core/internal';
import { submatrix, type DenseMatrix, type SparseMatrix } from '@orthant/linalg';
import { addTerms, allocateDense, forEachEntry, magnitudes, SparseBuilder } from '@orthant/linalg/internal';
import { greedyColours } from './colouring';
import { confined, profileOf, type Profile } from './scalar';
import type { ScalarFunction } from './types';

/** The relative step of a forward second difference, near the cube root of the precision. */
const SECOND_STEP = 1e-5;
/** A second difference below this share of the terms is their rounding. */
const ROUNDING = 8 * Number.EPSILON;

/** ∂²f / ∂xᵢ∂xⱼ for i ≠ j, from two opposite corners, after the terms along the axes are taken off. */
function mixedTerms(
  f: ScalarFunction,
  x: Float64Array,
  fx: number,
  profile: Profile,
): (i: number, j: number) => number {
  const { gradient, curvature, steps, oneSided } = profile;
  const point = x.slice();
  return (i, j) => {
    const corner = (sign: number): number => {
      const a = sign * steps[i];
      const b = sign * steps[j];
      point[i] = x[i] + a;
      point[j] = x[j] + b;
      const axial = gradient[i] * a + gradient[j] * b + (curvature[i] * a * a + curvature[j] * b * b) / 2;
      return (f(point) - fx - axial) / a / b;
    };
    const corners = (oneSided[i] || oneSided[j] ? [1] : [1, -1]).map(corner).filter(Number.isFinite);
    point[i] = x[i];
    point[j] = x[j];
    return corners.reduce((mean, value) => mean + value / corners.length, 0);
  };
}

/** It takes n (n − 1) evaluations. Unknowns that are `held` get no mixed terms. */
export function hessianOf(
  f: ScalarFunction,
  x: Float64Array,
  fx: number,
  profile: Profile,
  held?: Uint8Array,
): DenseMatrix {
  const n = x.length;
  const H = allocateDense(n, n);
  const mixed = mixedTerms(f, x, fx, profile);
  for (let i = 0; i < n; i++) {
    H.data[i * n + i] = profile.curvature[i];
    for (let j = 0; j < i && !held?.[i]; j++) if (!held?.[j]) H.data[i * n + j] = H.data[j * n + i] = mixed(i, j);
  }
  return H;
}

/**
 * Hessians on a `pattern` on and below the diagonal, for functions whose values have errors of size `noise`. An entry takes
 * two evaluations, and an unknown that the pattern lacks takes none.
 */
export function sparseHessians(
  pattern: SparseMatrix,
  bounds?: Bounds,
): (f: ScalarFunction, x: Float64Array, noise: number) => SparseMatrix {
  const isCurved = new Uint8Array(pattern.rows);
  forEachEntry(pattern, (i, j) => (isCurved[i] = isCurved[j] = 1));
  const curved = [...isCurved.keys()].filter((j) => isCurved[j]);
  const pick = (values: Float64Array): Float64Array => Float64Array.from(curved, (j) => values[j]);
  const box = bounds && { lower: pick(bounds.lower), upper: pick(bounds.upper) };
  const couplings = submatrix(pattern, curved, curved);
  let profile: Profile | undefined;
  return (f, x, noise) => {
    const point = x.slice();
    const ofCurved = confined((values) => {
      for (let k = 0; k < values.length; k++) point[curved[k]] = values[k];
      return f(point);
    }, box);
    const values = pick(x);
    const fx = f(x);
    profile = profileOf(ofCurved, values, fx, profile, noise, box);
    const mixed = mixedTerms(ofCurved, values, fx, profile);
    const H = new SparseBuilder(x.length, x.length);
    profile.curvature.forEach((entry, k) => H.add(curved[k], curved[k], entry));
    forEachEntry(couplings, (i, j) => {
      const entry = i === j ? 0 : mixed(i, j);
      H.add(curved[i], curved[j], entry);
      H.add(curved[j], curved[i], entry);
    });
    return H.build();
  };
}

/**
 * Σ wᵢ∇²Fᵢ for a vector function with the sparse Jacobian J. A row reads at most one unknown of each colour, so moving two
 * colours at once gives one second derivative of every row: k colours take k (k + 3) / 2 evaluations.
 */
export function weightedHessian(
  F: Evaluator,
  x: Float64Array,
  J: SparseMatrix,
  weights: Float64Array,
  units: Float64Array,
  bounds?: Bounds,
): SparseMatrix {
  const colours = greedyColours(J);
  const steps = x.map((value, j) => {
    const [up, down] = [1, -1].map(
      (sign) => (clampEntry(value + 2 * sign * SECOND_STEP * units[j], j, bounds) - value) / 2,
    );
    return value + (up >= -0.99 * down ? up : down) - value;
  });
  const known = new Map<string, Float64Array>();
  const moved = (...which: number[]): Float64Array => {
    const key = String(which.sort());
    const stepOf = (j: number): number =>
      steps[j] * (Number(colours[j] === which[0]) + Number(colours[j] === which[1]));
    if (!known.has(key)) known.set(key, F(x.map((value, j) => clampEntry(value + stepOf(j), j, bounds))));
    return known.get(key) as Float64Array;
  };
  const count = colours.reduce((most, colour) => Math.max(most, colour + 1), 0);
  const differences = Array.from({ length: count * count }, (_, pair) => {
    const a = Math.floor(pair / count);
    const b = pair % count;
    const both = moved(a, b);
    const first = moved(a);
    const second = moved(b);
    return moved().map((value, i) => both[i] - first[i] - (second[i] - value));
  });
  const terms = addTerms(J, x, magnitudes(moved()));
  const H = new SparseBuilder(x.length, x.length);
  forEachEntry(J, (i, j) => {
    for (const k of J.col.subarray(J.rowStart[i], J.rowStart[i + 1])) {
      const difference = differences[colours[j] * count + colours[k]][i];
      H.add(j, k, Math.abs(difference) > ROUNDING * terms[i] ? (weights[i] * difference) / steps[j] / steps[k] : 0);
    }
  });
  return H.build();
}
