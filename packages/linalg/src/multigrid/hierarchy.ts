import type { Monitor, Work } from '@orthant/core/internal';
import { LinearSolver } from '../factor/linear-solver';
import type { Precondition } from '../krylov/krylov';
import { fromUnsortedRows } from '../matrix/assemble';
import { multiplyRows, type CompressedRows, type SparseMatrix } from '../matrix/sparse-matrix';
import { diagonalOf } from '../matrix/structure';
import { scale, shift } from '../matrix/sums';
import { axpy, combine, scaled, times } from '../vector';
import { aggregating, DAMPING, interpolating, type Aggregates } from './aggregation';
import { Level } from './level';
import { entriesOf, multiplying, transposing } from './rows';
import { smoothUnits } from './units';

/** Up to this order, a level is factored. */
const COARSEST = 500;
/** Added to that level in proportion to its diagonal, so that a floating potential does not make it singular. */
const RIDGE = 1e-11;
/** The multiplications that a product may take for each entry of A. Meshes need under ten; a hub needs far more. */
const PRODUCT_WORK = 30;
/** A level that keeps more than this share of the unknowns is no coarser. */
const LEAST_COARSENING = 0.8;
/** A level with at most this share of the entries of the one above is cheap enough to visit twice. */
const CHEAP = +(process.env.W ?? 0.3);

interface Coarsening {
  readonly P: CompressedRows;
  /** Pᵀ A P. */
  readonly coarse: CompressedRows;
}

function* coarsening(A: CompressedRows, aggregates: Aggregates, omega: number): Work<Coarsening | undefined> {
  const { count } = aggregates;
  const budget = PRODUCT_WORK * entriesOf(A);
  const P = yield* interpolating(A, aggregates, omega);
  const image = yield* multiplying(A, P, count, budget);
  const coarse = image && (yield* multiplying(yield* transposing(P, count), image, count, budget));
  return coarse && entriesOf(coarse) <= 1.5 * entriesOf(A) ? { P, coarse } : undefined;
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
function twice(cycle: Precondition, A: CompressedRows): Precondition {
  const r = new Float64Array(A.rows);
  const step = new Float64Array(A.rows);
  return (b, x) => axpy(1, cycle(combine(1, b, -1, multiplyRows(A, cycle(b, x), r), r), step), x);
}

/** The cycle from this level down. */
function* cycleFor(A: CompressedRows, monitor: Monitor): Work<Precondition | undefined> {
  if (A.rows <= COARSEST) return yield* factoring(A, monitor);
  const level = yield* Level.of(A);
  const aggregates = level && (yield* aggregating(A));
  if (!aggregates || aggregates.count > LEAST_COARSENING * A.rows) return undefined;
  // Without smoothing, the coarse matrix never has more entries than A.
  const next = (yield* coarsening(A, aggregates, DAMPING)) ?? (yield* coarsening(A, aggregates, 0));
  if (process.env.V) console.log(A.rows, entriesOf(A), next && entriesOf(next.P));
  const below = next && (yield* cycleFor(next.coarse, monitor));
  if (!below) return undefined;
  const { coarse } = next;
  const isCheap = coarse.rows > COARSEST && entriesOf(coarse) <= CHEAP * entriesOf(A);
  return around(level, next.P, coarse.rows, isCheap ? twice(below, coarse) : below);
}

function around(level: Level, P: CompressedRows, order: number, solve: Precondition): Precondition {
  const side = new Float64Array(order);
  const correction = new Float64Array(order);
  return (b, x) => {
    level.descend(b, x, P, side);
    level.ascend(b, x, P, solve(side, correction));
    return x;
  };
}

function* cycleInUnits(A: SparseMatrix, symmetric: boolean, monitor: Monitor): Work<Precondition | undefined> {
  const units = yield* smoothUnits(A, symmetric);
  const cycle = yield* cycleFor(units ? scale(A, units.row, units.col) : A, monitor);
  if (!cycle || !units) return cycle;
  const side = new Float64Array(A.rows);
  return (r, out) => times(cycle(times(r, units.row, side), out), units.col, out);
}

/**
 * One cycle of algebraic multigrid: a fixed linear map near to A⁻¹, and symmetric definite if A is. There is none if A
 * has a zero on its diagonal, does not coarsen, or shows itself indefinite.
 */
export function* multigridPreconditioner(
  A: SparseMatrix,
  symmetric: boolean,
  monitor: Monitor,
): Work<Precondition | undefined> {
  const { structure } = monitor;
  const kept: { cycle?: Precondition } = structure.isLasting ? structure.derive(A, cycleInUnits, () => ({})) : {};
  return (kept.cycle ??= yield* cycleInUnits(A, symmetric, monitor));
}
