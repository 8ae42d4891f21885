import { clamp, finish, type Bounds, type Work } from '@orthant/core/internal';
import { SparseMatrix } from '@orthant/linalg';
import { dualActiveSet, type QpStatus } from './dual-active-set';

/** Minimize ½ xᵀP x + cᵀx subject to A x = b, G x ≤ h and the bounds. Matrices are stored row by row. */
export interface DenseQp {
  /** Symmetric and positive definite, with both triangles. */
  readonly P: Float64Array;
  readonly c: Float64Array;
  readonly A?: Float64Array;
  readonly b?: Float64Array;
  readonly G?: Float64Array;
  readonly h?: Float64Array;
  /** They may be infinite, or equal. */
  readonly bounds?: Bounds;
}

/**
 * If solved, P x + c + Aᵀy + Gᵀz + boundMultipliers = 0 with z ≥ 0, and x is within its bounds exactly. If infeasible,
 * the multipliers are a Farkas vector: the same sum vanishes without P x + c, and that over the sides is negative.
 */
export interface DenseQpResult {
  readonly status: QpStatus;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Positive at an upper bound that binds, and negative at a lower one. */
  readonly boundMultipliers: Float64Array;
  readonly steps: number;
}

const NONE: Float64Array = /* @__PURE__ */ new Float64Array(0);

/** `solveDenseQp`, with a pause before each step. */
export function* denseQpWork({ P, c, A = NONE, b = NONE, G = NONE, h = NONE, bounds }: DenseQp): Work<DenseQpResult> {
  const n = c.length;
  const general = b.length + h.length;
  const most = general + 2 * n;
  const rowStart = new Int32Array(most + 1);
  const col = new Int32Array(A.length + G.length + 2 * n);
  const value = new Float64Array(col.length);
  const d = new Float64Array(most);
  let rows = 0;
  let count = 0;
  const put = (j: number, entry: number): void => {
    col[count] = j;
    value[count++] = entry;
  };
  const endRow = (side: number): void => {
    d[rows] = side;
    rowStart[++rows] = count;
  };
  const putRows = (matrix: Float64Array, sides: Float64Array): void => {
    for (let i = 0; i < sides.length; endRow(sides[i++]))
      for (let j = 0; j < n; j++) if (matrix[i * n + j] !== 0) put(j, matrix[i * n + j]);
  };
  const putBounds = (sides: Float64Array, sign: number): void => {
    for (let j = 0; j < n; j++) {
      if (!Number.isFinite(sides[j])) continue;
      put(j, sign);
      endRow(sign * sides[j]);
    }
  };
  putRows(A, b);
  putRows(G, h);
  if (bounds) putBounds(bounds.lower, -1);
  if (bounds) putBounds(bounds.upper, 1);

  const M = new SparseMatrix(rows, n, rowStart.subarray(0, rows + 1), col.subarray(0, count), value.subarray(0, count));
  const { status, x, w, steps } = yield* dualActiveSet({ P, c, M, d: d.subarray(0, rows), equalities: b.length });
  const boundMultipliers = new Float64Array(n);
  for (let i = general; i < rows; i++) boundMultipliers[col[rowStart[i]]] += value[rowStart[i]] * w[i];
  return {
    status,
    x: clamp(x, bounds),
    y: w.subarray(0, b.length),
    z: w.subarray(b.length, general),
    boundMultipliers,
    steps,
  };
}

/** Solves a small, strictly convex quadratic program by the dual active-set method. The data are not checked or changed. */
export function solveDenseQp(qp: DenseQp): DenseQpResult {
  return finish(denseQpWork(qp));
}
