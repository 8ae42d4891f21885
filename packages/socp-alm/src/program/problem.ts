import { InputError, type VectorInput } from '@orthant/core';
import {
  clamp,
  isAbsent,
  show,
  toBounds,
  toVector,
  toVectorOr,
  type Candidate,
  type Run,
} from '@orthant/core/internal';
import { toMatrix, type Matrix, type MatrixInput, type SparseMatrix } from '@orthant/linalg';
import { axpy, concatenate, isMatrix, scaled, sum, toCoefficient } from '@orthant/linalg/internal';
import { toConeSizes, type Cones } from '@orthant/steps/internal';
import { matricesOf, placeRows, sidesOf } from './stacking';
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

function toEntries(problem: SocpProblem, name: 'P' | 'A' | 'G', run?: Run): Matrix | undefined {
  if (isAbsent(problem[name])) return undefined;
  const given = toCoefficient(problem[name] as MatrixInput, name, run);
  return isMatrix(given) ? given : toMatrix(problem[name] as MatrixInput, name);
}

function toConstraints(
  problem: SocpProblem,
  left: 'A' | 'G',
  right: 'b' | 'h',
  n: number,
  run?: Run,
): [Matrix | undefined, Float64Array] {
  if (isAbsent(problem[left]) !== isAbsent(problem[right])) {
    const [given, missing] = isAbsent(problem[left]) ? [right, left] : [left, right];
    throw new InputError(`${given} is given, so the problem needs ${missing} too.`);
  }
  const matrix = toEntries(problem, left, run);
  if (!matrix) return [undefined, new Float64Array(0)];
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
export function checkProgram(problem: SocpProblem, run?: Run): CheckedProgram {
  const sign = toSign(problem.sense);
  const c = scaled(sign, toVector(problem.c, 'c'));
  const n = c.length;
  const constant = problem.constant ?? 0;
  if (!Number.isFinite(constant)) throw new InputError(`constant must be a finite number, but is ${show(constant)}.`);
  const [A, b] = toConstraints(problem, 'A', 'b', n, run);
  const [G, h] = toConstraints(problem, 'G', 'h', n, run);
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
  const { P, M, cones } = matricesOf({ P: toEntries(problem, 'P', run), A, G, n, sizes, free, statement }, run);
  const data = { P, c, M, d: sidesOf(concatenate(b, h), statement), cones };
  const x0 = clamp(toVectorOr(problem.x0, 'x0', n, 0), bounds);
  const given = concatenate(toVectorOr(problem.y0, 'y0', b.length, 0), toVectorOr(problem.z0, 'z0', h.length, 0));
  const warm = !isAbsent(problem.y0) || !isAbsent(problem.z0);
  const w0 = warm ? startingMultipliers(data, statement, x0, given) : new Float64Array(places.length);
  return { ...data, x0, w0, warm, statement };
}

/** The program started at a workspace's last answer and its multipliers. */
export function resumeProgram(
  program: CheckedProgram,
  { x, companion }: Candidate,
  { x0 }: SocpProblem,
): CheckedProgram | undefined {
  if (program.warm || !isAbsent(x0) || x.length !== program.c.length || companion?.length !== program.d.length)
    return undefined;
  return {
    ...program,
    x0: clamp(x.slice(), program.statement.bounds),
    w0: program.cones.project(companion),
    warm: true,
  };
}
