// Whether multigrid should be tried before a factorization, from one or two passes over A.
import type { Monitor } from '@orthant/core/internal';
import { SparseMatrix } from '../matrix/sparse-matrix';
import type { Operator } from '../matrix/types';

/** Below this many entries, a factorization takes a few hundredths of a second at most. */
const FEWEST_ENTRIES = 50_000;
/** The cubed widths, for each entry of A, at which factors take about twice as long as a solve by multigrid. */
const BREAK_EVEN = 50;
/** A workspace keeps factors, so they are taken to serve this many solves. */
const SOLVES_IN_A_WORKSPACE = 20;
/** The most weight that couplings with the sign of the diagonal may have. Quadratic elements have 0.2, elasticity 0.3. */
const MOST_ALIKE = 0.25;

/** Whether the diagonal has no zero, and the couplings mostly oppose it, as in diffusion and in networks. */
function isLikeDiffusion({ rows, rowStart, col, value }: SparseMatrix): boolean {
  let alike = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    let diagonal = 0;
    let sizes = 0;
    let signed = 0;
    for (const end = rowStart[i + 1]; p < end; p++) {
      if (col[p] === i) diagonal = value[p];
      else {
        sizes += Math.abs(value[p]);
        signed += value[p];
      }
    }
    if (diagonal === 0) return false;
    if (sizes > 0) alike += (1 + (Math.sign(diagonal) * signed) / sizes) / 2;
  }
  return alike <= MOST_ALIKE * rows;
}

/**
 * Each level of a breadth-first search cuts the graph in two, and a cut of w unknowns ends as a dense block that costs
 * about w³. This is that cost for the level that halves each connected part, summed over the parts.
 */
function costOfCuts({ rows, rowStart, col }: SparseMatrix): number {
  const seen = new Uint8Array(rows);
  const queue = new Int32Array(rows);
  const widths: number[] = [];
  let cost = 0;
  for (let root = 0; root < rows; root++) {
    if (seen[root]) continue;
    seen[(queue[0] = root)] = 1;
    let tail = 1;
    widths.length = 0;
    for (let head = 0; head < tail;) {
      widths.push(tail - head);
      for (const last = tail; head < last; head++) {
        for (let p = rowStart[queue[head]], end = rowStart[queue[head] + 1]; p < end; p++)
          if (!seen[col[p]]) seen[(queue[tail++] = col[p])] = 1;
      }
    }
    let middle = 0;
    for (let passed = widths[0]; 2 * passed < tail;) passed += widths[++middle];
    cost += widths[middle] ** 3;
  }
  return cost;
}

/** Whether A suits multigrid, and its factors would cost more than this many solves by it. */
export function prefersMultigrid(A: Operator, { structure }: Monitor, solves: number = 1): boolean {
  if (!(A instanceof SparseMatrix) || A.rows !== A.cols || A.col.length < FEWEST_ENTRIES) return false;
  const cost = structure.derive(A, costOfCuts, () => (isLikeDiffusion(A) ? costOfCuts(A) : 0));
  return cost > BREAK_EVEN * (structure.isLasting ? SOLVES_IN_A_WORKSPACE : solves) * A.col.length;
}
