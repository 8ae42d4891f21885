// The pattern of the KKT matrix, which no step changes.
import { SparseMatrix } from '@orthant/linalg';
import { accumulate } from '@orthant/linalg/internal';
import type { Data } from '../problem';

/** A cone up to this size is turned to the eigenvectors of its block. A larger one gets two more unknowns. */
export const SMALL_CONE: number = 6;

/**
 * The coordinates are x, the rows that are no bounds, two for each large cone, and last the bounds. Those are
 * eliminated by hand, so the matrix ends before them.
 */
export interface KktLayout {
  /** The upper triangle, with each row's diagonal entry first. */
  readonly upper: SparseMatrix;
  /** The coordinate of each row of M. */
  readonly placeOf: Int32Array;
  /** The rows of M that are bounds: scalar inequalities with one entry. */
  readonly bounds: Int32Array;
  readonly small: Int32Array;
  readonly large: Int32Array;
  /** Small cone k meets the unknowns from `runStart[k]` on. For each, its entries lie side by side from `runs[…]` on. */
  readonly runStart: Int32Array;
  readonly runs: Int32Array;
}

/** The layout, with the values of P and M in place, and zeros where H belongs. */
export function layOutKkt({ P, M, cones }: Data): KktLayout {
  const n = P.rows;
  const { rowStart, col, value } = M;
  const sizeOf = (k: number): number => cones.start[k + 1] - cones.start[k];
  const bounds = cones.scalars.filter((i) => rowStart[i + 1] === rowStart[i] + 1);
  const small = cones.curved.filter((k) => sizeOf(k) <= SMALL_CONE);
  const large = cones.curved.filter((k) => sizeOf(k) > SMALL_CONE);
  const firstExtra = n + M.rows - bounds.length;
  const order = firstExtra + 2 * large.length;
  const placeOf = new Int32Array(M.rows);
  for (let k = 0; k < bounds.length; k++) placeOf[bounds[k]] = order + k;
  for (let i = 0, next = n; i < M.rows; i++) placeOf[i] ||= next++;
  // The rows of a small cone are mixed when it turns, so they form one block with the columns of all.
  const blockSize = new Int32Array(M.rows).fill(1);
  for (const k of small) blockSize[cones.start[k]] = sizeOf(k);

  const start = new Int32Array(order + 2).fill(1, 2);
  const lastBlock = new Int32Array(n).fill(-1);
  for (let j = 0; j < n; j++) for (let p = P.rowStart[j]; p < P.rowStart[j + 1]; p++) if (P.col[p] > j) start[j + 2]++;
  let runCount = 0;
  for (let i = 0; i < M.rows; i += blockSize[i]) {
    for (let p = rowStart[i]; p < rowStart[i + blockSize[i]] && placeOf[i] < order; p++) {
      if (lastBlock[col[p]] === i) continue;
      lastBlock[col[p]] = i;
      start[col[p] + 2] += blockSize[i];
      if (blockSize[i] > 1) runCount++;
    }
  }
  for (const k of large) for (let i = cones.start[k]; i < cones.start[k + 1]; i++) start[placeOf[i] + 2] += 2;

  const columns = new Int32Array(accumulate(start)[order + 1]);
  const values = new Float64Array(columns.length);
  for (let i = 0; i < order; i++) columns[start[i + 1]++] = i;
  for (let j = 0; j < n; j++) {
    const diagonal = start[j + 1] - 1;
    for (let p = P.rowStart[j]; p < P.rowStart[j + 1]; p++) {
      if (P.col[p] === j) values[diagonal] = P.value[p];
      if (P.col[p] <= j) continue;
      values[start[j + 1]] = P.value[p];
      columns[start[j + 1]++] = P.col[p];
    }
  }
  const runs = new Int32Array(runCount);
  const runStart = new Int32Array(small.length + 1);
  lastBlock.fill(-1);
  for (let i = 0, cone = 0, run = 0; i < M.rows; i += blockSize[i]) {
    const size = blockSize[i];
    for (let r = 0; r < size && placeOf[i] < order; r++) {
      for (let p = rowStart[i + r]; p < rowStart[i + r + 1]; p++) {
        const j = col[p];
        if (lastBlock[j] !== i) {
          lastBlock[j] = i;
          if (size > 1) runs[run++] = start[j + 1];
          for (let t = 0; t < size; t++) columns[start[j + 1]++] = placeOf[i] + t;
        }
        values[start[j + 1] - size + r] = value[p];
      }
    }
    if (size > 1) runStart[++cone] = run;
  }
  large.forEach((cone, k) => {
    for (let i = cones.start[cone]; i < cones.start[cone + 1]; i++)
      for (let t = 0; t < 2; t++) columns[start[placeOf[i] + 1]++] = firstExtra + 2 * k + t;
  });
  const upper = new SparseMatrix(order, order, start.subarray(0, order + 1), columns, values);
  return { upper, placeOf, bounds, small, large, runStart, runs };
}
