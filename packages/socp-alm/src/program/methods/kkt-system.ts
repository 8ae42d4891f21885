import type { Monitor, Work } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import {
  findEntry,
  forEachEntry,
  linearSolver,
  SparseBuilder,
  withValues,
  type LinearSolver,
} from '@orthant/linalg/internal';
import type { ConeOperator } from '@orthant/steps/internal';
import type { Data } from '../problem';

/** A cone up to this size is turned to the eigenvectors of its block. A larger one gets two more unknowns. */
const SMALL_CONE = 6;

/** A small cone's rows of M, by columns: `entries` has a run of the cone's size for each of `columns`. */
interface SmallCone {
  readonly cone: number;
  readonly columns: number[];
  readonly entries: Float64Array;
}

type Put = (i: number, j: number, value: number) => void;

/**
 * The matrix [P Mᵀ; M −H] of both methods, for a positive semidefinite `ConeOperator` H. A block of H is never formed,
 * since its eigenvalues may differ by more than 1/ε: small cones are turned so that it is diagonal, and large ones
 * keep it as a diagonal with a border of two. `lift` and `lower` go to and from these coordinates.
 */
export class KktSystem {
  /** Without regularization. */
  readonly matrix: SparseMatrix;
  private readonly small: SmallCone[] = [];
  private readonly large: number[] = [];
  /** Where each changing entry and its mirror image are stored, in the order of `changingEntries`. */
  private readonly places: Int32Array;
  private readonly diagonal: Int32Array;
  private readonly signs: Int8Array;
  private readonly regularized: SparseMatrix;
  private readonly solver: LinearSolver;

  /** H takes its eigenvectors from `operator`, and its eigenvalues from that operator's through `factor`. */
  constructor(
    private readonly data: Data,
    private readonly operator: ConeOperator,
    monitor: Monitor,
  ) {
    const { P, M, cones } = data;
    const n = P.rows;
    const turned = new Uint8Array(M.rows);
    for (let k = 0; k < cones.count; k++) {
      const size = cones.start[k + 1] - cones.start[k];
      if (size > SMALL_CONE) this.large.push(k);
      else if (size > 1) this.small.push(this.gather(k, turned));
    }
    const order = n + M.rows + 2 * this.large.length;
    const builder = new SparseBuilder(order, order, order + P.value.length + 2 * M.value.length);
    const put: Put = (i, j, value) => {
      builder.add(i, j, value);
      builder.add(j, i, value);
    };
    builder.addBlock(0, 0, P);
    for (let i = 0; i < order; i++) builder.add(i, i, 0);
    forEachEntry(M, (i, j, value) => turned[i] || put(n + i, j, value));
    this.changingEntries(Math.abs, put);
    const matrix = (this.matrix = builder.build());

    const places: number[] = [];
    this.changingEntries(Math.abs, (i, j) => places.push(findEntry(matrix, i, j), findEntry(matrix, j, i)));
    this.places = new Int32Array(places);
    this.diagonal = new Int32Array(order).map((_, i) => findEntry(matrix, i, i));
    this.signs = new Int8Array(order).map((_, i) => (i < n || (i >= n + M.rows && (order - i) % 2 === 0) ? 1 : -1));
    this.regularized = withValues(matrix, matrix.value.slice());
    const regularization = { threshold: 1e-14, replacement: 1e-6 };
    this.solver = linearSolver(monitor, { method: 'ldl', signs: this.signs, regularization });
  }

  /** Whether rounding gave a pivot the wrong sign, so that it was replaced. */
  get damaged(): boolean {
    return this.solver.factors.regularizedPivots > 0;
  }

  /** Factors with `primal` added to the diagonal of P and `dual` to that of H. False if the matrix is not finite. */
  factor(eigenvalue: (ofOperator: number) => number, primal: number, dual: number): Work<boolean> {
    const { matrix, regularized, places, diagonal } = this;
    const { rows: m, cols: n } = this.data.M;
    let next = 0;
    this.changingEntries(eigenvalue, (_i, _j, value) => {
      matrix.value[places[next++]] = value;
      matrix.value[places[next++]] = value;
    });
    regularized.value.set(matrix.value);
    for (let i = 0; i < n + m; i++) regularized.value[diagonal[i]] += i < n ? primal : -dual;
    return this.solver.factoring(regularized);
  }

  /** Solves with the regularized matrix, in lifted coordinates. */
  solve(b: Float64Array, out?: Float64Array): Float64Array {
    return this.solver.solve(b, out);
  }

  /** The vector (x, w) in the coordinates of `matrix`. */
  lift(x: Float64Array, w?: Float64Array): Float64Array {
    const v = new Float64Array(this.matrix.rows);
    v.set(x);
    if (!w) return v;
    v.set(w, x.length);
    for (const { cone } of this.small) this.turn(cone, v, x.length + this.data.cones.start[cone], false);
    return v;
  }

  /** The part w of a lifted vector. Its part x is its leading entries. */
  lower(v: Float64Array): Float64Array {
    const { rows: m, cols: n } = this.data.M;
    const w = v.slice(n, n + m);
    for (const { cone } of this.small) this.turn(cone, w, this.data.cones.start[cone], true);
    return w;
  }

  private gather(cone: number, turned: Uint8Array): SmallCone {
    const { M, cones } = this.data;
    const head = cones.start[cone];
    const end = cones.start[cone + 1];
    const columns = [...new Set(M.col.subarray(M.rowStart[head], M.rowStart[end]))];
    const entries = new Float64Array(columns.length * (end - head));
    let p = 0;
    for (const j of columns) for (let i = head; i < end; i++) entries[p++] = M.value[findEntry(M, i, j)] ?? 0;
    turned.fill(1, head, end);
    return { cone, columns, entries };
  }

  /** Turns the block of v at `at` to the basis (a, b, the rest), or back. A reflection takes q to the first axis. */
  private turn(cone: number, v: Float64Array, at: number, back: boolean): void {
    const { axis, cones } = this.operator;
    const head = cones.start[cone];
    const size = cones.start[cone + 1] - head;
    const sign = axis[head + 1] < 0 ? -1 : 1;
    const t = v[at];
    if (back) {
      v[at] = Math.SQRT1_2 * (t + v[at + 1]);
      v[at + 1] = -sign * Math.SQRT1_2 * (t - v[at + 1]);
    }
    let along = 0;
    for (let i = 1; i < size; i++) along += axis[head + i] * v[at + i];
    const share = (along + sign * v[at + 1]) / (1 + sign * axis[head + 1]);
    for (let i = 2; i < size; i++) v[at + i] -= share * axis[head + i];
    if (!back) v[at] = Math.SQRT1_2 * (t + along);
    v[at + 1] = back ? -sign * along : Math.SQRT1_2 * (t - along);
  }

  /** Visits one triangle of the entries that depend on H, always in the same order. */
  private changingEntries(eigenvalue: (ofOperator: number) => number, put: Put): void {
    const { rest, plus, minus, axis, cones } = this.operator;
    const { rows: m, cols: n } = this.data.M;
    for (let i = 0; i < m; i++) put(n + i, n + i, i < cones.free ? 0 : -eigenvalue(rest[i]));
    const column = new Float64Array(SMALL_CONE);
    for (const { cone, columns, entries } of this.small) {
      const top = n + cones.start[cone];
      const size = cones.start[cone + 1] - cones.start[cone];
      put(top, top, -eigenvalue(plus[cone]));
      put(top + 1, top + 1, -eigenvalue(minus[cone]));
      for (let k = 0; k < columns.length; k++) {
        for (let i = 0; i < size; i++) column[i] = entries[k * size + i];
        this.turn(cone, column, 0, false);
        for (let i = 0; i < size; i++) put(top + i, columns[k], column[i]);
      }
    }
    // H = middle I + u uᵀ − v vᵀ, where middle I − v vᵀ is still definite: the bordered matrix is quasi-definite.
    this.large.forEach((cone, k) => {
      const head = cones.start[cone];
      const extra = n + m + 2 * k;
      const [alongA, alongB, middle] = [plus[cone], minus[cone], rest[head]].map(eigenvalue);
      const sign = alongA >= alongB ? 1 : -1;
      const u = Math.sqrt(Math.max(0, Math.max(alongA, alongB) - middle) / 2);
      const v = Math.sqrt(Math.max(0, middle - Math.min(alongA, alongB)) / 2);
      put(extra, extra, 1);
      put(extra + 1, extra + 1, -1);
      for (let i = head; i < cones.start[cone + 1]; i++) {
        put(n + i, extra, u * (i === head ? 1 : sign * axis[i]));
        put(n + i, extra + 1, v * (i === head ? 1 : -sign * axis[i]));
      }
    });
  }
}
