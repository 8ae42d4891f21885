// The caller's equalities, inequalities and bounds as the rows of one matrix.
import type { Bounds, Run } from '@orthant/core/internal';
import { SparseMatrix, toSparse, type Matrix } from '@orthant/linalg';
import { haveSameEntries, SparseBuilder } from '@orthant/linalg/internal';
import { Cones } from '@orthant/steps/internal';
import { toHessian } from './hessian';
import type { Statement } from './statement';

/** The place of each row of M (see `Statement`), and how many of those rows are equalities. */
export function placeRows(
  equalities: number,
  ofG: readonly number[],
  rows: number,
  bounds?: Bounds,
): [Int32Array, free: number] {
  const { lower, upper } = bounds ?? { lower: [], upper: [] };
  const places = new Int32Array(equalities + ofG.length + 2 * lower.length);
  let count = 0;
  for (let i = 0; i < equalities; i++) places[count++] = i;
  for (let j = 0; j < lower.length; j++) if (lower[j] === upper[j]) places[count++] = rows + j;
  const free = count;
  for (const i of ofG) places[count++] = equalities + i;
  for (let j = 0; j < lower.length; j++) {
    if (lower[j] === upper[j]) continue;
    if (lower[j] > -Infinity) places[count++] = ~(rows + j);
    if (upper[j] < Infinity) places[count++] = rows + j;
  }
  return [places.subarray(0, count), free];
}

/** d, from the caller's b and h in one vector, and the bounds. */
export function sidesOf(sides: Float64Array, { places, rows, bounds }: Statement): Float64Array {
  const d = new Float64Array(places.length);
  for (let i = 0; i < d.length; i++) {
    const place = places[i];
    if (place >= 0 && place < rows) d[i] = sides[place];
    else if (bounds) d[i] = place < 0 ? 0 - bounds.lower[~place - rows] : bounds.upper[place - rows];
  }
  return d;
}

function stack(A: SparseMatrix, G: SparseMatrix, { places, rows }: Statement): SparseMatrix {
  const rowStart = new Int32Array(places.length + 1);
  const col = new Int32Array(A.col.length + G.col.length + 2 * A.cols);
  const value = new Float64Array(col.length);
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
    } else {
      col[count] = (place < 0 ? ~place : place) - rows;
      value[count++] = place < 0 ? -1 : 1;
    }
  }
  return new SparseMatrix(places.length, A.cols, rowStart, col.slice(0, count), value.slice(0, count));
}

/** All of a program but its vectors, as the caller gave it. */
interface Given {
  readonly P?: Matrix;
  readonly A?: Matrix;
  readonly G?: Matrix;
  readonly n: number;
  readonly sizes: Int32Array;
  readonly free: number;
  readonly statement: Statement;
}

interface Matrices {
  readonly P: SparseMatrix;
  readonly M: SparseMatrix;
  readonly cones: Cones;
}

function isSame(a: Given, b: Given): boolean {
  return (
    (['P', 'A', 'G', 'n', 'free'] as const).every((field) => a[field] === b[field]) &&
    a.statement.sign === b.statement.sign &&
    haveSameEntries(a.sizes, b.sizes) &&
    haveSameEntries(a.statement.places, b.statement.places)
  );
}

/** In a workspace, M is the same object as last time if only c, the sides or the values of the bounds have changed. */
export function matricesOf(given: Given, run?: Run): Matrices {
  const kept = run?.structure.keep<{ last?: readonly [Given, Matrices] }>(matricesOf, () => ({})) ?? {};
  if (kept.last && isSame(kept.last[0], given)) return kept.last[1];
  const { P, A, G, n, sizes, free, statement } = given;
  const rowsOf = (matrix?: Matrix): SparseMatrix => (matrix ? toSparse(matrix) : new SparseBuilder(0, n).build());
  const made = {
    P: toHessian(P, n, statement.sign),
    M: stack(rowsOf(A), rowsOf(G), statement),
    cones: new Cones(sizes, free),
  };
  kept.last = [given, made];
  return made;
}
