// Differences along the axes of x bury the curvature of a narrow valley under the errors of its walls. Along the
// Hessian's own principal axes, each curvature is measured with a step that suits it.
import type { Evaluator } from '@orthant/core/internal';
import type { ScalarFunction } from '@orthant/derivatives';
import { hessianOf, profileOf, symmetricPart } from '@orthant/derivatives/internal';
import {
  DenseMatrix,
  diagonalOf,
  multiply,
  norm2,
  normInf,
  scale,
  toDense,
  transpose,
  type Matrix,
} from '@orthant/linalg';
import { combine, dot, PivotedQr, scaled, times } from '@orthant/linalg/internal';

/** Orthogonal axes in units that give the Hessian a unit diagonal, from the steepest to the flattest. */
export interface PrincipalAxes {
  /** In the caller's units. */
  readonly directions: readonly Float64Array[];
  /** About the curvature along each, which is 1 for an axis of x. */
  readonly curvatures: Float64Array;
  readonly units: Float64Array;
}

/** The relative step of a gradient's difference along the steepest axis: about √ε. */
const STEP = 2 ** -26;
/** Flatter axes than this get no longer a step. */
const FLATTEST = 1e-10;
/** The first step that `profileOf` tries at the origin. */
const PROFILE_STEP = 2 ** -13;

/** One step of the QR iteration with pivoting, which is enough to part curvatures of very different sizes. */
export function principalAxesOf(H: Matrix, sizes: Float64Array): PrincipalAxes {
  const units = diagonalOf(H).map((entry, j) => (entry === 0 ? sizes[j] : 1 / Math.sqrt(Math.abs(entry))));
  const qr = new PivotedQr(toDense(scale(H, units, units)), 0);
  const directions = Array.from(units, (_, k) => times(qr.applyQ(units.map((_, j) => Number(j === k))), units));
  return { directions, curvatures: diagonalOf(qr.r()).map(Math.abs), units };
}

/** H from M = SᵀH S, where the columns of S are `moves`. */
function fromMoves(moves: readonly Float64Array[], M: DenseMatrix, units: Float64Array): Matrix {
  const n = units.length;
  const lengths = moves.map((move) => norm2(move.map((entry, j) => entry / units[j])));
  const S = new DenseMatrix(n, n);
  moves.forEach((move, k) => move.forEach((entry, j) => (S.data[j * n + k] = entry / units[j] / lengths[k])));
  const qr = new PivotedQr(S);
  // Row j is column j of S⁻¹.
  const dual = new DenseMatrix(n, n);
  units.forEach((unit, j) => {
    const column = qr.solve(units.map((_, i) => Number(i === j)));
    column.forEach((entry, k) => (dual.data[j * n + k] = entry / lengths[k] / unit));
  });
  return symmetricPart(multiply(multiply(dual, M), transpose(dual)));
}

/** n gradients. `lengths` are the distances in each unknown over which f changes. */
export function hessianByGradients(
  g: Evaluator,
  x: Float64Array,
  gradient: Float64Array,
  { directions, curvatures, units }: PrincipalAxes,
  lengths: Float64Array,
): Matrix {
  const n = x.length;
  // Errors are worth a move of ε‖x‖, and the Hessian changes over the lengths: the best step is their geometric mean.
  const extentOf = (v: Float64Array): number => norm2(v.map((entry, j) => entry / units[j]));
  const step = STEP * (Math.sqrt(extentOf(lengths)) * Math.sqrt(extentOf(x)) || 1);
  const ends = directions.map((v, k) => combine(1, x, step / Math.sqrt(Math.max(curvatures[k], FLATTEST)), v));
  const moves = ends.map((end) => combine(1, end, -1, x));
  const M = new DenseMatrix(n, n);
  ends.forEach((end, k) => {
    // A mixed term comes from the steeper of its two axes, whose shorter step errs less.
    const change = combine(1, g(end), -1, gradient);
    for (let i = k; i < n; i++) M.data[i * n + k] = M.data[k * n + i] = dot(moves[i], change);
  });
  return fromMoves(moves, M, units);
}

/** About n² + 3n values. `steps` are those that suit second differences along the axes of x. */
export function hessianByValues(
  f: ScalarFunction,
  x: Float64Array,
  value: number,
  { directions, curvatures, units }: PrincipalAxes,
  steps: Float64Array,
  noise: number,
): Matrix {
  const step = steps.map((entry, j) => Math.abs(entry) / units[j]).sort()[x.length >> 1];
  const moves = directions.map((v, k) => scaled(step / PROFILE_STEP / Math.max(curvatures[k], FLATTEST) ** 0.25, v));
  const along = (u: Float64Array): number => f(moves.reduce((y, move, k) => (u[k] ? combine(1, y, u[k], move) : y), x));
  const origin = new Float64Array(x.length);
  // The slope within a step of the floor is about √(f H), and a move off the axes of x is rounded.
  const blur = Number.EPSILON * Math.sqrt(Math.abs(value)) * normInf(x.map((entry, j) => entry / units[j]));
  const profile = profileOf(along, origin, value, undefined, Math.max(noise, blur));
  return fromMoves(moves, hessianOf(along, origin, value, profile), units);
}
