import type { Monitor, Work } from '@orthant/core/internal';
import { LinearSolver } from '../factor/linear-solver';
import type { Precondition } from '../krylov/krylov';
import { fromUnsortedRows } from '../matrix/assemble';
import type { CompressedRows, SparseMatrix } from '../matrix/sparse-matrix';
import { diagonalOf } from '../matrix/structure';
import { scale, shift } from '../matrix/sums';
import type { Operator } from '../matrix/types';
import { axpy, scaled, times } from '../vector';
import { aggregating, DAMPING, interpolating, reachOf, type Aggregates } from './aggregation';
import { RowKernels } from './kernels';
import { Level } from './level';
import { entriesOf, projecting, transposing } from './rows';
import { smoothUnits } from './units';

/** Up to this order, a level is factored. */
const COARSEST = 500;
/** Added to that level in proportion to its diagonal, so that a floating potential does not make it singular. */
const RIDGE = 1e-11;
/** The most that the couplings of a row may outweigh its diagonal. Beyond it, convection has taken over the level. */
const MOST_COUPLING = 1.4;
/** A level that keeps more than this share of the unknowns is no coarser. */
const LEAST_COARSENING = 0.8;
/** A level with at most this share of the entries of the one above is cheap enough to visit twice. */
const CHEAP = 0.3;

/** The room that a hierarchy reserves, in copies of A. Most is for the worst case of each product, and stays untouched. */
const COPIES = 24;

/** Where smoothing would tie the mean unknown to more groups than this, as in a solid, it costs more than it saves. */
const WIDEST_REACH = 3.2;
/** Plain groups are too stiff, so their correction falls short by about half. Below 2, the cycle stays definite. */
const OVERCORRECTION = 1.7;

interface Coarsening {
  /** What the coarse correction is multiplied by. */
  readonly weight: number;
  readonly P: CompressedRows;
  /** Pᵀ. */
  readonly R: CompressedRows;
  /** R A P. */
  readonly coarse: CompressedRows;
}

function* coarsening(
  A: CompressedRows,
  aggregates: Aggregates,
  omega: number,
  kernels: RowKernels,
): Work<Coarsening | undefined> {
  const P = yield* interpolating(A, aggregates, omega, kernels);
  const R = yield* transposing(P, aggregates.count, kernels);
  const coarse = yield* projecting(R, A, P, kernels);
  return coarse && { weight: 1, P, R, coarse };
}

/** Whether the couplings of the mean row are small enough for sweeps to converge without symmetry. */
function isNearlyDominant({ rows, rowStart, col, value }: CompressedRows): boolean {
  let total = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    let sizes = 0;
    let diagonal = 0;
    for (const end = rowStart[i + 1]; p < end; p++) {
      if (col[p] === i) diagonal = value[p];
      else sizes += Math.abs(value[p]);
    }
    total += sizes / Math.abs(diagonal);
  }
  return total <= MOST_COUPLING * rows;
}

function* factoring(A: CompressedRows, monitor: Monitor): Work<Precondition | undefined> {
  const { rows, rowStart, col, value } = A;
  if (rows === 0) return (_, x) => x;
  const count = entriesOf(A);
  const sorted = fromUnsortedRows(rows, rows, rowStart.slice(), col.slice(0, count), value.slice(0, count));
  // A workspace would lend its own solvers again while a kept hierarchy still needs this one.
  const solver = new LinearSolver(monitor, { illConditioned: true });
  const isRegular = yield* solver.factoring(shift(sorted, scaled(RIDGE, diagonalOf(sorted))));
  return isRegular ? (b, x) => solver.solve(b, x) : undefined;
}

/** Two steps of the iteration x ← x + cycle(b − A x), from zero. */
function twice(cycle: Precondition, A: CompressedRows, kernels: RowKernels): Precondition {
  const r = kernels.floats(A.rows);
  const step = kernels.floats(A.rows);
  return (b, x) => axpy(1, cycle(kernels.subtract(A, cycle(b, x), b, 1, r), step), x);
}

/** A sweep, a correction by `solve` on the coarse level, and the sweep in reverse. */
function around(level: Level, { weight, P, R }: Coarsening, solve: Precondition, kernels: RowKernels): Precondition {
  // Both hold the negatives of the coarse residual and correction.
  const side = kernels.floats(R.rows);
  const correction = kernels.floats(R.rows);
  return (b, x) => {
    kernels.subtract(R, level.sweepDown(b, x), undefined, weight, side);
    return level.sweepUp(b, kernels.subtract(P, solve(side, correction), x, 1, x));
  };
}

/** The cycle from this level down. */
function* cycleFor(
  A: CompressedRows,
  symmetric: boolean,
  kernels: RowKernels,
  monitor: Monitor,
  isFinest: boolean = false,
): Work<Precondition | undefined> {
  if (A.rows <= COARSEST) return yield* factoring(A, monitor);
  const level = yield* Level.of(A, kernels);
  const aggregates = level && (yield* aggregating(A));
  if (!aggregates || aggregates.count > LEAST_COARSENING * A.rows) return undefined;
  // What one plain level loses does not grow with the size of the problem.
  const isPlain = isFinest && reachOf(A, aggregates) > WIDEST_REACH;
  let next = yield* coarsening(A, aggregates, isPlain ? 0 : DAMPING, kernels);
  if (next && isPlain) next = { ...next, weight: OVERCORRECTION };
  // Plain aggregation converges more slowly, but adds no entries, and keeps upwind differences upwind.
  if (!next || !(symmetric || isNearlyDominant(next.coarse))) next = yield* coarsening(A, aggregates, 0, kernels);
  if (!next) return undefined;
  const { coarse } = next;
  const below = yield* cycleFor(coarse, symmetric, kernels, monitor);
  if (!below) return undefined;
  const isCheap = coarse.rows > COARSEST && entriesOf(coarse) <= CHEAP * entriesOf(A);
  return around(level, next, isCheap ? twice(below, coarse, kernels) : below, kernels);
}

/** One cycle of algebraic multigrid. */
export interface Multigrid {
  /** A fixed linear map near to A⁻¹, and symmetric definite if A is. */
  readonly precondition: Precondition;
  /** A itself, with quick products, if the hierarchy holds it as it was given. */
  readonly operator?: Operator;
}

function* settingUp(A: SparseMatrix, symmetric: boolean, monitor: Monitor): Work<Multigrid | undefined> {
  const units = yield* smoothUnits(A, symmetric);
  const kernels = new RowKernels(A, COPIES);
  const b = kernels.floats(A.rows);
  const x = kernels.floats(A.rows);
  const finest = kernels.copy(units ? scale(A, units.row, units.col) : A);
  yield;
  const cycle = yield* cycleFor(finest, symmetric, kernels, monitor, true);
  if (!cycle) return undefined;
  if (units) return { precondition: (r, out) => times(cycle(times(r, units.row, b), x), units.col, out) };
  const precondition: Precondition = (r, out) => {
    b.set(r);
    out.set(cycle(b, x));
    return out;
  };
  return { precondition, operator: kernels.operator(finest) };
}

/** There is none if A has a zero on its diagonal, does not coarsen, or shows itself indefinite. A workspace keeps it. */
export function* multigridFor(A: SparseMatrix, symmetric: boolean, monitor: Monitor): Work<Multigrid | undefined> {
  const { structure } = monitor;
  const kept: { multigrid?: Multigrid } = structure.isLasting ? structure.derive(A, settingUp, () => ({})) : {};
  return (kept.multigrid ??= yield* settingUp(A, symmetric, monitor));
}
