// L D Lᵀ column by column, for factors so sparse that building fronts would cost more than the arithmetic.
import type { Work } from '@orthant/core/internal';
import type { Elimination } from '../factor/front';
import { takePivot } from '../factor/symmetric-front';
import { accumulate } from '../matrix/assemble';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import type { AssemblyTree } from './assembly-tree';

/** The pattern of L as the panels of a `TriangularFactor`, and what each column is made from. */
export interface ColumnPlan {
  /** The width and height of each panel, its rows, and where its rows and its values start. */
  readonly shapes: Int32Array;
  readonly indices: Int32Array;
  readonly indexStart: Int32Array;
  readonly valueStart: Int32Array;
  /** Column k takes the pairs (position in A's values, row) from `entryStart[k]` on. */
  readonly entryStart: Int32Array;
  readonly entries: Int32Array;
  /** It is updated by the pairs (earlier panel, position of row k in that) from `updateStart[k]` on. */
  readonly updateStart: Int32Array;
  readonly updates: Int32Array;
}

/** Multiplications between two pauses, which take about a millisecond. */
const PAUSE_EFFORT = 2e6;

export function planColumns({ rows: n, rowStart, col }: SparseMatrix, tree: AssemblyTree): ColumnPlan {
  const { nodeAt, placeOf, pivotStart, borderStart, border } = tree;
  const panels = pivotStart.length - 1;
  const shapes = new Int32Array(2 * panels);
  const indices = new Int32Array(n + borderStart[panels]);
  const indexStart = new Int32Array(panels + 1);
  const valueStart = new Int32Array(panels + 1);
  // Counts go two places ahead, so that filling moves each start into place.
  const updateStart = new Int32Array(n + 2);
  for (let q = 0; q < borderStart[panels]; q++) updateStart[border[q] + 2] += 2;
  const updates = new Int32Array(accumulate(updateStart)[n + 1]);
  for (let f = 0, next = 0; f < panels; indexStart[++f] = next) {
    const width = (shapes[2 * f] = pivotStart[f + 1] - pivotStart[f]);
    const height = (shapes[2 * f + 1] = width + borderStart[f + 1] - borderStart[f]);
    valueStart[f + 1] = valueStart[f] + width * height - (width * (width + 1)) / 2;
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) indices[next++] = nodeAt[k];
    for (let q = borderStart[f]; q < borderStart[f + 1]; q++) {
      const slot = (updateStart[border[q] + 1] += 2) - 2;
      updates[slot] = f;
      updates[slot + 1] = next - indexStart[f];
      indices[next++] = nodeAt[border[q]];
    }
  }
  const entryStart = new Int32Array(n + 2);
  for (let i = 0; i < n; i++)
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++)
      if (col[p] >= i) entryStart[Math.min(placeOf[i], placeOf[col[p]]) + 2] += 2;
  const entries = new Int32Array(accumulate(entryStart)[n + 1]);
  for (let i = 0; i < n; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const j = col[p];
      if (j < i) continue;
      const slot = (entryStart[Math.min(placeOf[i], placeOf[j]) + 1] += 2) - 2;
      entries[slot] = p;
      entries[slot + 1] = placeOf[i] < placeOf[j] ? j : i;
    }
  }
  return { shapes, indices, indexStart, valueStart, entryStart, entries, updateStart, updates };
}

/** The state of one factorization. `column` gathers the column at hand, by the rows of A. */
class Columns {
  private readonly column: Float64Array;
  private readonly pivots: Float64Array;
  private readonly L: Float64Array;

  constructor(
    private readonly values: Float64Array,
    private readonly plan: ColumnPlan,
    private readonly elimination: Elimination,
  ) {
    const { factors } = elimination;
    this.L = factors.lower.layOut(plan.shapes, plan.indices, plan.valueStart[plan.shapes.length / 2]);
    this.column = factors.scratch.subarray(0, factors.order).fill(0);
    this.pivots = factors.scratch.subarray(factors.order);
  }

  /** Eliminates panels from `first` on until it is time to pause, and returns the next. */
  eliminate(first: number): number {
    const { values, column, pivots, L, elimination } = this;
    const { shapes, indices, indexStart, valueStart, entryStart, entries, updateStart, updates } = this.plan;
    let f = first;
    for (let effort = 0, k = elimination.factors.count; 2 * f < shapes.length && effort < PAUSE_EFFORT; f++) {
      const height = shapes[2 * f + 1];
      const top = indexStart[f];
      for (let c = 0, q = valueStart[f]; c < shapes[2 * f]; c++, k++) {
        for (let e = entryStart[k]; e < entryStart[k + 1]; e += 2) column[entries[e + 1]] = values[entries[e]];
        for (let u = updateStart[k]; u < updateStart[k + 1]; u += 2)
          effort += this.subtract(updates[u], shapes[2 * updates[u]], updates[u + 1]);
        if (c > 0) effort += this.subtract(f, c, c);
        const row = indices[top + c];
        const inverse = takePivot(column[row], row, elimination);
        if (inverse === 0) return shapes.length;
        pivots[row] = 1 / inverse;
        column[row] = 0;
        for (let p = top + c + 1; p < top + height; p++) {
          L[q++] = column[indices[p]] * inverse;
          column[indices[p]] = 0;
        }
      }
    }
    return f;
  }

  /** column −= L D (row r of L)ᵀ over the first `width` columns of panel f, from row r down. It returns the work. */
  private subtract(f: number, width: number, r: number): number {
    const { column, pivots, L } = this;
    const { indices } = this.plan;
    const height = this.plan.shapes[2 * f + 1];
    const top = this.plan.indexStart[f];
    // Each offset plus a row's position gives that row's entry.
    let p0 = this.plan.valueStart[f] - 1;
    let c = 0;
    for (; c + 3 < width; c += 4) {
      const p1 = p0 + height - c - 2;
      const p2 = p1 + height - c - 3;
      const p3 = p2 + height - c - 4;
      const t0 = L[p0 + r] * pivots[indices[top + c]];
      const t1 = L[p1 + r] * pivots[indices[top + c + 1]];
      const t2 = L[p2 + r] * pivots[indices[top + c + 2]];
      const t3 = L[p3 + r] * pivots[indices[top + c + 3]];
      for (let i = r; i < height; i++)
        column[indices[top + i]] -= L[p0 + i] * t0 + L[p1 + i] * t1 + (L[p2 + i] * t2 + L[p3 + i] * t3);
      p0 = p3 + height - c - 5;
    }
    for (; c < width; p0 += height - c++ - 2) {
      const t = L[p0 + r] * pivots[indices[top + c]];
      for (let i = r; i < height; i++) column[indices[top + i]] -= L[p0 + i] * t;
    }
    return width * (height - r);
  }
}

export function* factorByColumns(values: Float64Array, plan: ColumnPlan, elimination: Elimination): Work<void> {
  elimination.factors.reset(true, 0);
  const columns = new Columns(values, plan, elimination);
  for (let f = columns.eliminate(0); 2 * f < plan.shapes.length; f = columns.eliminate(f)) yield;
}
