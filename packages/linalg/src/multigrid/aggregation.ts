// Smoothed aggregation, for a matrix with a positive diagonal whose smoothest vector is constant
// (P. Vaněk, J. Mandel and M. Brezina, "Algebraic multigrid by smoothed aggregation for second and fourth order
// elliptic problems", 1996).
import type { Work } from '@orthant/core/internal';
import type { CompressedRows } from '../matrix/sparse-matrix';
import type { RowKernels } from './kernels';
import { entriesOf, inBlocks } from './rows';

/** A row depends on the couplings above this share of its strongest. Stretched bilinear elements have false ones of ¼. */
const STRONG = 0.27;
/** A row whose couplings sum to less than this share of its diagonal is settled by the sweeps alone. */
const DOMINANT = 0.5;
/** The Jacobi step that best damps the upper part of a spectrum in [0, 2]. */
export const DAMPING: number = 2 / 3;

const OPEN = -1;
const LEFT_OUT = -2;

/** A partition of the unknowns into groups along the strong couplings. */
export interface Aggregates {
  count: number;
  /** The group of each unknown. It is negative for one that needs no coarse correction. */
  readonly group: Int32Array;
  /** Row i depends on the unknowns whose entries lie below this. */
  readonly limit: Float64Array;
}

function measureRows({ rowStart, col, value }: CompressedRows, into: Aggregates, from: number, to: number): void {
  const { group, limit } = into;
  for (let i = from, p = rowStart[from]; i < to; i++) {
    let diagonal = 0;
    let least = 0;
    let total = 0;
    for (const end = rowStart[i + 1]; p < end; p++) {
      const entry = value[p];
      if (col[p] === i) diagonal = entry;
      else if (entry < 0) {
        total -= entry;
        if (entry < least) least = entry;
      }
    }
    limit[i] = STRONG * least;
    group[i] = total > DOMINANT * diagonal ? OPEN : LEFT_OUT;
  }
}

/**
 * Makes a group of each unknown and its neighbours, if they are all open. The coupling must be strong for both of its
 * ends, so that no group reaches across a soft layer between two stiff regions.
 */
function seedGroups({ rowStart, col, value }: CompressedRows, into: Aggregates, from: number, to: number): void {
  const { group, limit } = into;
  for (let i = from; i < to; i++) {
    if (group[i] !== OPEN) continue;
    const end = rowStart[i + 1];
    let members = 0;
    let p = rowStart[i];
    for (; p < end; p++) {
      if (!(value[p] < limit[i] && value[p] < limit[col[p]])) continue;
      if (group[col[p]] >= 0) break;
      members++;
    }
    if (p < end || members === 0) continue;
    for (p = rowStart[i]; p < end; p++) if (value[p] < limit[i] && value[p] < limit[col[p]]) group[col[p]] = into.count;
    group[i] = into.count++;
  }
}

/** Each open unknown joins the group in `known` on which it depends most. If that is the partition itself, it may found one. */
function joinGroups(
  { rowStart, col, value }: CompressedRows,
  into: Aggregates,
  known: Int32Array,
  from: number,
  to: number,
): void {
  const { group, limit } = into;
  for (let i = from; i < to; i++) {
    if (group[i] !== OPEN) continue;
    for (let p = rowStart[i], least = limit[i]; p < rowStart[i + 1]; p++) {
      if (!(value[p] < least && known[col[p]] >= 0)) continue;
      least = value[p];
      group[i] = known[col[p]];
    }
    if (group[i] === OPEN && known === group) group[i] = into.count++;
  }
}

export function* aggregating(A: CompressedRows): Work<Aggregates> {
  const aggregates: Aggregates = { count: 0, group: new Int32Array(A.rows), limit: new Float64Array(A.rows) };
  yield* inBlocks(A, (from, to) => measureRows(A, aggregates, from, to));
  yield* inBlocks(A, (from, to) => seedGroups(A, aggregates, from, to));
  // The first round sees only the seeded groups, which keeps them round.
  for (const known of [aggregates.group.slice(), aggregates.group])
    yield* inBlocks(A, (from, to) => joinGroups(A, aggregates, known, from, to));
  return aggregates;
}

/** A sample takes one row in so many: a prime, so that it does not follow the lines of a grid. */
const STRIDE = 127;

/** The mean number of groups on which a row depends, its own included, from a sample. */
export function reachOf({ rows, rowStart, col, value }: CompressedRows, { group, limit }: Aggregates): number {
  let total = 0;
  for (let i = 0; i < rows; i += STRIDE) {
    const groups = new Set([group[i]]);
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) if (value[p] < limit[i]) groups.add(group[col[p]]);
    total += groups.size;
  }
  return total / Math.ceil(rows / STRIDE);
}

/** P = (I − ω D⁻¹S) T, where T is 1 on each group, and S is A with its weak couplings moved to its diagonal D. */
export function* interpolating(
  A: CompressedRows,
  aggregates: Aggregates,
  omega: number,
  kernels: RowKernels,
): Work<CompressedRows> {
  const P = kernels.rows(A.rows, entriesOf(A));
  const place = new Int32Array(aggregates.count).fill(-1);
  yield* inBlocks(A, (from, to) => interpolateRows(A, aggregates, omega, P, place, from, to));
  return P;
}

function interpolateRows(
  { rowStart, col, value }: CompressedRows,
  { group, limit }: Aggregates,
  omega: number,
  { rowStart: start, col: coarse, value: weight }: CompressedRows,
  place: Int32Array,
  from: number,
  to: number,
): void {
  for (let i = from, count = start[from]; i < to; start[++i] = count) {
    const first = count;
    const own = group[i];
    if (own >= 0) coarse[(place[own] = count++)] = own;
    let strong = 0;
    let diagonal = 0;
    for (let p = rowStart[i], end = rowStart[i + 1], below = limit[i]; p < end && omega > 0; p++) {
      const entry = value[p];
      if (!(entry < below)) {
        diagonal += entry;
        continue;
      }
      strong -= entry;
      const k = group[col[p]];
      if (k < 0) continue;
      if (place[k] < first) coarse[(place[k] = count++)] = k;
      weight[place[k]] -= entry;
    }
    const factor = strong && omega / Math.max(diagonal, strong);
    for (let q = first; q < count; q++) weight[q] *= factor;
    if (own >= 0) weight[first] += 1 - omega;
  }
}
