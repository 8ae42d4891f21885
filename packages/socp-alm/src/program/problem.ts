import { InputError, type VectorInput } from '@orthant/core';
import { isAbsent, show, toVector, toVectorOr, type Work } from '@orthant/core/internal';
import {
  add,
  blockMatrix,
  diagonalOf,
  normInf,
  shift,
  submatrix,
  toMatrix,
  toSparse,
  transpose,
  type MatrixInput,
  type SparseMatrix,
} from '@orthant/linalg';
import {
  checkShape,
  concatenate,
  forEachEntry,
  isDefinite,
  linearSolver,
  range,
  SparseBuilder,
  sum,
} from '@orthant/linalg/internal';
import { Cones, toConeSizes } from '@orthant/steps/internal';

/** Minimize ½ xᵀP x + cᵀx + constant subject to A x = b and h − G x in a product of cones. */
export interface SocpProblem {
  /** Symmetric and positive semidefinite, with both triangles given. */
  readonly P?: MatrixInput | null;
  readonly c: VectorInput;
  readonly constant?: number | null;
  readonly A?: MatrixInput | null;
  readonly b?: VectorInput | null;
  readonly G?: MatrixInput | null;
  /** `Infinity` as the first entry of a cone switches that cone off. */
  readonly h?: VectorInput | null;
  /** The sizes of the blocks (t, v) with ‖v‖ ≤ t. Size 1 is a nonnegative scalar, the default for every row. */
  readonly cones?: VectorInput | null;
  /** A warm start: the `x`, `y` and `z` of an earlier result. */
  readonly x0?: VectorInput | null;
  readonly y0?: VectorInput | null;
  readonly z0?: VectorInput | null;
}

/** The data with the constraints stacked: M = [A; G] and d = [b; h]. The multipliers are w = (y, z). */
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

/** A checked problem in the caller's units, without the cones that are switched off. */
export interface CheckedProgram extends Data {
  readonly constant: number;
  readonly x0: Float64Array;
  readonly w0: Float64Array;
  /** Whether the caller gave multipliers to start from. */
  readonly warm: boolean;
  /** The row of the caller's [A; G] for each row of M, and the number of the caller's rows. */
  readonly keptRows: readonly number[];
  readonly givenRows: number;
}

/** Asymmetry and negative eigenvalues of this size, relative to the diagonal, are put down to rounding. */
const ROUNDING = 1e-8;

const noiseOf = (P: SparseMatrix): number => 4 * Number.EPSILON * normInf(P.value);

function toHessian(input: MatrixInput | null | undefined, n: number): SparseMatrix {
  if (isAbsent(input)) return new SparseBuilder(n, n).build();
  const given = toSparse(toMatrix(input as MatrixInput, 'P'));
  checkShape(given, 'P', n, n);
  const diagonal = diagonalOf(given);
  const noise = noiseOf(given);
  forEachEntry(given, (i, j, value) => {
    const mirror = given.get(j, i);
    const size = Math.max(Math.abs(value), Math.sqrt(Math.abs(diagonal[i])) * Math.sqrt(Math.abs(diagonal[j])));
    if (Math.abs(value - mirror) <= ROUNDING * size + noise) return;
    throw new InputError(
      `P must be symmetric, with both triangles given, but P[${i}][${j}] is ${value} and P[${j}][${i}] is ${mirror}.`,
    );
  });
  return add(given, transpose(given), 0.5, 0.5);
}

export function* checkConvexity({ P }: Data): Work<void> {
  const noise = noiseOf(P);
  const solver = linearSolver(undefined, { method: 'cholesky', illConditioned: true });
  const allowance = diagonalOf(P).map((entry) => ROUNDING * Math.abs(entry) + noise);
  if (noise === 0 || (yield* isDefinite(shift(P, allowance), solver))) return;
  const place = solver.factors?.failure ? ` (found at row ${solver.factors.failure.pivot})` : '';
  throw new InputError(
    `P must be positive semidefinite, but has a negative eigenvalue${place}: the objective is not convex.`,
  );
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

/** The cones whose first entry of h is finite, and their rows of [A; G] after those of the equalities. */
function keepFinite(all: Cones, d: Float64Array): { rows: number[]; cones: Cones } {
  const rows: number[] = Array.from(range(all.free));
  const sizes: number[] = [];
  for (let k = 0; k < all.count; k++) {
    const head = all.start[k];
    const end = all.start[k + 1];
    if (d[head] === Infinity) continue;
    sizes.push(end - head);
    for (let i = head; i < end; i++) {
      if (!Number.isFinite(d[i])) {
        throw new InputError(
          `h[${i - all.free}] is ${d[i]}, which no x can satisfy. Only the first entry of a cone may be Infinity.`,
        );
      }
      rows.push(i);
    }
  }
  return { rows, cones: new Cones(sizes, all.free) };
}

/** Checks and converts the caller's problem. */
export function checkProgram(problem: SocpProblem): CheckedProgram {
  const c = toVector(problem.c, 'c');
  const n = c.length;
  const constant = problem.constant ?? 0;
  if (!Number.isFinite(constant)) throw new InputError(`constant must be a finite number, but is ${show(constant)}.`);
  const [A, b] = toConstraints(problem, 'A', 'b', n);
  const [G, h] = toConstraints(problem, 'G', 'h', n);
  const sizes = problem.cones == null ? h.map(() => 1) : toConeSizes(problem.cones);
  if (sum(sizes) !== h.length) {
    throw new InputError(`The sizes in cones must add up to the ${h.length} rows of G, but add up to ${sum(sizes)}.`);
  }
  const d = concatenate(b, h);
  const { rows, cones } = keepFinite(new Cones(sizes, b.length), d);
  const M = A.rows === 0 ? G : G.rows === 0 ? A : blockMatrix([[A], [G]]);
  const w0 = concatenate(toVectorOr(problem.y0, 'y0', b.length, 0), toVectorOr(problem.z0, 'z0', h.length, 0));
  const kept = (all: Float64Array): Float64Array => new Float64Array(rows.map((i) => all[i]));
  return {
    x0: toVectorOr(problem.x0, 'x0', n, 0),
    w0: cones.project(kept(w0)),
    warm: !isAbsent(problem.y0) || !isAbsent(problem.z0),
    P: toHessian(problem.P, n),
    c,
    constant,
    M: rows.length === d.length ? M : submatrix(M, rows, range(n)),
    d: kept(d),
    cones,
    keptRows: rows,
    givenRows: d.length,
  };
}

/** Multipliers for all the caller's rows, with zeros for the cones that are switched off. */
export function onGivenRows({ keptRows, givenRows }: CheckedProgram, w: Float64Array): Float64Array {
  const all = new Float64Array(givenRows);
  keptRows.forEach((row, i) => (all[row] = w[i]));
  return all;
}
