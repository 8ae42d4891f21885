import { InputError, type VectorInput } from '@orthant/core';
import { clamp, isAbsent, show, toBounds, toVector, toVectorOr, type Bounds } from '@orthant/core/internal';
import { SparseMatrix, toMatrix, toSparse, type MatrixInput } from '@orthant/linalg';
import { axpy, concatenate, scaled, SparseBuilder, sum } from '@orthant/linalg/internal';
import { Cones, toConeSizes } from '@orthant/steps/internal';
import { toHessian } from './hessian';
import type { Names, Statement } from './statement';

/** Minimize or maximize cᵀx + constant subject to A x = b, G x ≤ h and lower ≤ x ≤ upper. */
export interface LpProblem extends Names {
  readonly c: VectorInput;
  readonly constant?: number | null;
  /** The default is `'min'`. */
  readonly sense?: 'min' | 'max' | null;
  readonly A?: MatrixInput | null;
  readonly b?: VectorInput | null;
  readonly G?: MatrixInput | null;
  /** `Infinity` switches a row off, or as the first entry of a cone, that cone. */
  readonly h?: VectorInput | null;
  /** A vector, or one number for all. Without them, x is free: there is no default of x ≥ 0. */
  readonly lower?: VectorInput | number | null;
  readonly upper?: VectorInput | number | null;
  /** A warm start: the `x`, `y` and `z` of an earlier result. */
  readonly x0?: VectorInput | null;
  readonly y0?: VectorInput | null;
  readonly z0?: VectorInput | null;
}

/** The same with ½ xᵀP x in the objective. */
export interface QpProblem extends LpProblem {
  /** Symmetric, with both triangles given: positive semidefinite for a minimum, and negative for a maximum. */
  readonly P?: MatrixInput | null;
}

/** The same with h − G x in a product of cones. */
export interface SocpProblem extends QpProblem {
  /** The sizes of the blocks (t, v) with ‖v‖ ≤ t. Size 1 is a nonnegative scalar, the default for every row. */
  readonly cones?: VectorInput | null;
}

/**
 * Minimize ½ xᵀP x + cᵀx subject to d − M x being zero on the free coordinates of the cones, and in the cones after
 * them. The multipliers are w. A bound is a row with one entry, which the methods keep out of their matrices.
 */
export interface Data {
  readonly P: SparseMatrix;
  readonly c: Float64Array;
  readonly M: SparseMatrix;
  readonly d: Float64Array;
  readonly cones: Cones;
}

export interface Point {
  readonly x: Float64Array;
  readonly w: Float64Array;
}

/** A checked problem in the caller's units, as a minimum. Its rows are A, fixed unknowns, G, and the other bounds. */
export interface CheckedProgram extends Data {
  readonly x0: Float64Array;
  readonly w0: Float64Array;
  /** Whether the caller gave multipliers to start from. */
  readonly warm: boolean;
  readonly statement: Statement;
}

function toConstraints(
  problem: SocpProblem,
  left: 'A' | 'G',
  right: 'b' | 'h',
  n: number,
): [SparseMatrix, Float64Array] {
  if (isAbsent(problem[left]) !== isAbsent(problem[right])) {
    const [given, missing] = isAbsent(problem[left]) ? [right, left] : [left, right];
    throw new InputError(`${given} is given, so the problem needs ${missing} too.`);
  }
  if (isAbsent(problem[left])) return [new SparseBuilder(0, n).build(), new Float64Array(0)];
  const matrix = toSparse(toMatrix(problem[left] as MatrixInput, left));
  if (matrix.cols !== n) {
    throw new InputError(`${left} must have ${n} columns, one for each entry of c, but has ${matrix.cols}.`);
  }
  return [matrix, toVector(problem[right], right, matrix.rows, right === 'h')];
}

/** The rows of G in the cones whose first entry of h is finite, and the sizes of those cones. */
function keepFinite(input: SocpProblem['cones'], h: Float64Array): { rows: number[]; sizes: number[] } {
  const given = isAbsent(input) ? h.map(() => 1) : toConeSizes(input);
  if (sum(given) !== h.length) {
    throw new InputError(`The sizes in cones must add up to the ${h.length} rows of G, but add up to ${sum(given)}.`);
  }
  const rows: number[] = [];
  const sizes: number[] = [];
  for (let k = 0, head = 0; k < given.length; head += given[k++]) {
    if (h[head] === Infinity) continue;
    sizes.push(given[k]);
    for (let i = head; i < head + given[k]; i++) {
      if (!Number.isFinite(h[i]))
        throw new InputError(
          `h[${i}] is ${h[i]}, which no x can satisfy. Only the first entry of a cone may be Infinity.`,
        );
      rows.push(i);
    }
  }
  return { rows, sizes };
}

/** The place of each row of M: see `Statement`. */
function placeRows(
  equalities: number,
  ofG: readonly number[],
  rows: number,
  bounds?: Bounds,
): [Int32Array, free: number] {
  const places: number[] = [];
  for (let i = 0; i < equalities; i++) places.push(i);
  bounds?.lower.forEach((lower, j) => lower === bounds.upper[j] && places.push(rows + j));
  const free = places.length;
  for (const i of ofG) places.push(equalities + i);
  bounds?.lower.forEach((lower, j) => {
    if (lower === bounds.upper[j]) return;
    if (lower > -Infinity) places.push(~(rows + j));
    if (bounds.upper[j] < Infinity) places.push(rows + j);
  });
  return [new Int32Array(places), free];
}

function stack(
  A: SparseMatrix,
  G: SparseMatrix,
  sides: Float64Array,
  { places, rows, bounds }: Statement,
): Pick<Data, 'M' | 'd'> {
  const rowStart = new Int32Array(places.length + 1);
  const col = new Int32Array(A.col.length + G.col.length + 2 * A.cols);
  const value = new Float64Array(col.length);
  const d = new Float64Array(places.length);
  let count = 0;
  for (let i = 0; i < places.length; rowStart[++i] = count) {
    const place = places[i];
    if (place >= 0 && place < rows) {
      const from = place < A.rows ? A : G;
      const row = place < A.rows ? place : place - A.rows;
      for (let p = from.rowStart[row]; p < from.rowStart[row + 1]; p++) {
        col[count] = from.col[p];
        if ((value[count] = from.value[p]) !== 0) count++;
      }
      d[i] = sides[place];
    } else if (bounds) {
      const j = (col[count] = (place < 0 ? ~place : place) - rows);
      value[count++] = place < 0 ? -1 : 1;
      d[i] = place < 0 ? 0 - bounds.lower[j] : bounds.upper[j];
    }
  }
  return { M: new SparseMatrix(d.length, A.cols, rowStart, col.slice(0, count), value.slice(0, count)), d };
}

/** The caller's y0 and z0 on the rows of M. A bound that x0 lies on takes what they leave of the gradient. */
function startingMultipliers(
  { P, c, M, d, cones }: Data,
  { places, rows }: Statement,
  x0: Float64Array,
  given: Float64Array,
): Float64Array {
  const w = cones.project(Float64Array.from(places, (place) => (place >= 0 && place < rows ? given[place] : 0)));
  const gradient = axpy(1, c, axpy(1, P.apply(x0), M.applyTransposed(w)));
  places.forEach((place, i) => {
    const p = M.rowStart[i];
    if ((place < 0 || place >= rows) && M.value[p] * x0[M.col[p]] === d[i]) w[i] = -M.value[p] * gradient[M.col[p]];
  });
  return cones.project(w, w);
}

function toSign(sense: unknown): number {
  if (isAbsent(sense) || sense === 'min' || sense === 'max') return sense === 'max' ? -1 : 1;
  throw new InputError(`sense must be 'min' or 'max', but is ${show(sense)}.`);
}

/** Checks and converts the caller's problem. */
export function checkProgram(problem: SocpProblem): CheckedProgram {
  const sign = toSign(problem.sense);
  const c = scaled(sign, toVector(problem.c, 'c'));
  const n = c.length;
  const constant = problem.constant ?? 0;
  if (!Number.isFinite(constant)) throw new InputError(`constant must be a finite number, but is ${show(constant)}.`);
  const [A, b] = toConstraints(problem, 'A', 'b', n);
  const [G, h] = toConstraints(problem, 'G', 'h', n);
  const kept = keepFinite(problem.cones, h);
  const bounds = isAbsent(problem.lower) && isAbsent(problem.upper) ? undefined : toBounds(problem, n);
  const rows = b.length + h.length;
  const [places, free] = placeRows(b.length, kept.rows, rows, bounds);
  const { names, equalityNames, inequalityNames } = problem;
  const statement = {
    sign,
    constant,
    equalities: b.length,
    rows,
    bounds,
    places,
    names,
    equalityNames,
    inequalityNames,
  };
  const sizes = new Int32Array(kept.sizes.length + places.length - free - kept.rows.length).fill(1);
  sizes.set(kept.sizes);
  const data = {
    P: toHessian(problem.P, n, sign),
    c,
    ...stack(A, G, concatenate(b, h), statement),
    cones: new Cones(sizes, free),
  };
  const x0 = clamp(toVectorOr(problem.x0, 'x0', n, 0), bounds);
  const given = concatenate(toVectorOr(problem.y0, 'y0', b.length, 0), toVectorOr(problem.z0, 'z0', h.length, 0));
  const warm = !isAbsent(problem.y0) || !isAbsent(problem.z0);
  const w0 = warm ? startingMultipliers(data, statement, x0, given) : new Float64Array(places.length);
  return { ...data, x0, w0, warm, statement };
}
