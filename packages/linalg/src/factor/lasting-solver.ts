import type { Work } from '@orthant/core/internal';
import { DenseMatrix } from '../matrix/dense-matrix';
import { valuesOf } from '../matrix/input';
import { copyOf, haveSamePattern } from '../matrix/kept';
import { transpose } from '../matrix/structure';
import type { Matrix } from '../matrix/types';
import { axpy, dot, normInf } from '../vector';
import { LinearSolver } from './linear-solver';
import { PivotedQr } from './qr';

/** Each changed row costs a solve, and a vector in every later solve. */
const MOST_CHANGED = 16;
/** A factorization takes about as long as this many solves, times the square root of the factors' entries per row. */
const SOLVES_PER_FACTORIZATION = 2;
/** An update that magnifies errors by more than this is given up for new factors. */
const MOST_GROWTH = 1e4;

/** A = A₀ + E D, where the columns of E pick the changed rows. By Woodbury, A⁻¹ = (I − Z C⁻¹ D) A₀⁻¹. */
interface Update {
  /** The rows of D, and the columns of Z = A₀⁻¹ E. */
  readonly changes: readonly Float64Array[];
  readonly images: readonly Float64Array[];
  /** C = I + D Z, and its transpose. */
  readonly capacitance: readonly [PivotedQr, PivotedQr];
}

/** A workspace's solver. It factors no matrix twice, and updates its factors for one that differs in a few rows. */
export class LastingSolver extends LinearSolver {
  /** A copy of the matrix of the factors. */
  private factored?: Matrix;
  private update?: Update;
  /** The columns of A₀⁻¹ that the last update needed. */
  private images: Map<number, Float64Array> = new Map();

  override *factoring(A: Matrix): Work<boolean> {
    const { factored } = this;
    this.update = undefined;
    const rows = factored && !this.failure && haveSamePattern(A, factored) ? this.changedRows(A, factored) : undefined;
    if (rows && factored && (rows.length === 0 || this.updateFor(A, factored, rows))) {
      this.matrix = A;
      return true;
    }
    // Should the work be interrupted, nothing is left that looks finished.
    this.factored = undefined;
    this.images.clear();
    const succeeded = yield* super.factoring(A);
    this.factored = copyOf(A);
    return succeeded;
  }

  override solve(
    b: Float64Array,
    out: Float64Array = new Float64Array(b.length),
    transposed: boolean = false,
  ): Float64Array {
    if (!this.update) return super.solve(b, out, transposed);
    const { changes, images, capacitance } = this.update;
    const correct = (v: Float64Array, tests: Update['changes'], parts: Update['changes']): Float64Array => {
      capacitance[Number(transposed)]
        .solve(tests.map((test) => dot(test, v)))
        .forEach((weight, k) => axpy(-weight, parts[k], v));
      return v;
    };
    return transposed
      ? super.solve(correct(b.slice(), images, changes), out, true)
      : correct(super.solve(b, out), changes, images);
  }

  /** Nothing if they are too many. Only `auto` and LU promise no more than a solution, and so may be updated. */
  private changedRows(A: Matrix, factored: Matrix): number[] | undefined {
    const { method = 'auto', regularization } = this.options;
    const worthwhile =
      SOLVES_PER_FACTORIZATION * Math.sqrt((this.factors.entries / A.rows - 1) / (this.method === 'lu' ? 2 : 1)) - 2;
    const most = regularization || !(method === 'auto' || method === 'lu') ? 0 : Math.min(MOST_CHANGED, worthwhile);
    const next = valuesOf(A);
    const last = valuesOf(factored);
    const rows: number[] = [];
    for (let i = 0, p = 0; i < A.rows; i++) {
      const end = A instanceof DenseMatrix ? p + A.cols : A.rowStart[i + 1];
      while (p < end && next[p] === last[p]) p++;
      if (p < end && rows.push(i) > most) return undefined;
      p = end;
    }
    return rows;
  }

  private updateFor(A: Matrix, factored: Matrix, rows: readonly number[]): boolean {
    const unit = (i: number): Float64Array => new Float64Array(A.rows).fill(1, i, i + 1);
    const images = rows.map((i) => this.images.get(i) ?? super.solve(unit(i)));
    this.images = new Map(rows.map((i, k) => [i, images[k]]));
    const changes = rows.map((i) => axpy(-1, factored.applyTransposed(unit(i)), A.applyTransposed(unit(i))));
    const { row } = this.scaling;
    const C = new DenseMatrix(rows.length, rows.length);
    const balanced = new DenseMatrix(rows.length, rows.length);
    rows.forEach((i, a) =>
      rows.forEach((j, b) => {
        C.data[a * rows.length + b] = Number(a === b) + dot(changes[a], images[b]);
        balanced.data[a * rows.length + b] = (C.data[a * rows.length + b] * row[i]) / row[j];
      }),
    );
    const least = Math.abs(new PivotedQr(balanced, 0).r().data.at(-1) as number);
    if (!(Math.max(1, normInf(balanced.data)) < MOST_GROWTH * Math.min(1, least))) return false;
    this.update = { changes, images, capacitance: [new PivotedQr(C, 0), new PivotedQr(transpose(C), 0)] };
    return true;
  }
}
