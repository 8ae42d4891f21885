import type { Monitor, Work } from '@orthant/core/internal';
import { linearSolver, type LinearSolver, type Operator } from '@orthant/linalg/internal';
import type { ConeOperator } from '@orthant/steps/internal';
import type { Data } from '../problem';
import { layOutKkt, type KktLayout } from './kkt-layout';
import { Turns } from './turns';

/**
 * The matrix [P Mᵀ; M −H] of all the methods, for a positive semidefinite `ConeOperator` H. A block of H is never formed,
 * since its eigenvalues may differ by more than 1/ε: small cones are turned so that it is diagonal, and large ones
 * keep it as a diagonal with a border of two. `lift` and `lower` go to and from these coordinates. Products are without
 * regularization, and solves with it.
 */
export class KktSystem implements Operator {
  readonly rows: number;
  readonly cols: number;
  private readonly layout: KktLayout;
  private readonly turns: Turns;
  /** Without regularization, bounds included. */
  private readonly diagonal: Float64Array;
  /** For each bound: its unknown, its entry of M, and the inverse of its regularized H. */
  private readonly bounded: Int32Array;
  private readonly slopes: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly side: Float64Array;
  private readonly solver: LinearSolver;
  /** The regularized diagonal of the factors at hand, bounds included. It starts with NaN while there are none. */
  private readonly factored: Float64Array;

  private constructor(
    private readonly data: Data,
    monitor: Monitor,
  ) {
    const { M } = data;
    const { upper, bounds, large } = (this.layout = layOutKkt(data));
    this.rows = this.cols = upper.rows + bounds.length;
    this.turns = new Turns(data.cones, this.layout);
    this.diagonal = new Float64Array(this.rows);
    for (let j = 0; j < M.cols; j++) this.diagonal[j] = upper.value[upper.rowStart[j]];
    this.bounded = new Int32Array(bounds.length);
    this.slopes = new Float64Array(bounds.length);
    for (let k = 0; k < bounds.length; k++) {
      this.bounded[k] = M.col[M.rowStart[bounds[k]]];
      this.slopes[k] = M.value[M.rowStart[bounds[k]]];
    }
    this.stiffness = new Float64Array(bounds.length);
    this.factored = new Float64Array(this.rows).fill(NaN);
    this.side = new Float64Array(upper.rows);
    const signs = new Int8Array(upper.rows).fill(-1).fill(1, 0, M.cols);
    for (let i = upper.rows - 2 * large.length; i < upper.rows; i++)
      this.diagonal[i] = signs[i] = (upper.rows - i) % 2 === 0 ? 1 : -1;
    const regularization = { threshold: 1e-14, replacement: 1e-6 };
    this.solver = linearSolver(monitor, { method: 'ldl', signs, regularization });
  }

  /** The one system of these matrices. Its users take turns, so each must factor before it solves. */
  static of(data: Data, monitor: Monitor): KktSystem {
    const system = monitor.structure.derive(data.M, data.P, () => new KktSystem(data, monitor));
    system.solver.workFor(monitor);
    return system;
  }

  /** Whether rounding gave a pivot the wrong sign, so that it was replaced. */
  get damaged(): boolean {
    return this.solver.factors.regularizedPivots > 0;
  }

  /**
   * Factors with `primal` added to the diagonal of P and `dual` to that of H. False if the matrix is not finite. H has
   * the eigenvectors of `operator`, and its eigenvalues through `eigenvalue`.
   */
  *factor(
    operator: ConeOperator,
    eigenvalue: (ofOperator: number) => number,
    primal: number,
    dual: number,
  ): Work<boolean> {
    const { diagonal, bounded, slopes, stiffness } = this;
    const { upper, placeOf, small, large } = this.layout;
    const { rowStart, value, rows: order } = upper;
    const { M, cones } = this.data;
    const { rest, plus, minus } = operator;
    for (let i = cones.free; i < M.rows; i++) diagonal[placeOf[i]] = -eigenvalue(rest[i]);
    for (let k = 0; k < small.length; k++) {
      const top = placeOf[cones.start[small[k]]];
      diagonal[top] = -eigenvalue(plus[small[k]]);
      diagonal[top + 1] = -eigenvalue(minus[small[k]]);
    }
    this.turns.follow(operator.axis);
    for (const cone of large) this.border(cone, operator, eigenvalue);
    const firstExtra = order - 2 * large.length;
    for (let i = 0; i < order; i++)
      value[rowStart[i]] = diagonal[i] + (i < M.cols ? primal : i < firstExtra ? -dual : 0);
    for (let k = 0; k < bounded.length; k++) {
      stiffness[k] = 1 / (dual - diagonal[order + k]);
      value[rowStart[bounded[k]]] += slopes[k] * slopes[k] * stiffness[k];
    }
    const { factored } = this;
    let isSame = cones.curved.length === 0;
    for (let i = 0; i < factored.length; i++) {
      const entry = i < order ? value[rowStart[i]] : stiffness[i - order];
      isSame &&= entry === factored[i];
      factored[i] = entry;
    }
    if (isSame) return !this.solver.failure;
    const [first] = factored;
    factored[0] = NaN;
    const isFinite = yield* this.solver.factoring(upper);
    factored[0] = first;
    return isFinite;
  }

  /** `out` may be b. */
  solve(b: Float64Array, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { side, bounded, slopes, stiffness } = this;
    const order = side.length;
    for (let i = 0; i < order; i++) side[i] = b[i];
    for (let k = 0; k < bounded.length; k++) side[bounded[k]] += slopes[k] * stiffness[k] * b[order + k];
    this.solver.solve(side, out);
    for (let k = 0; k < bounded.length; k++)
      out[order + k] = (slopes[k] * out[bounded[k]] - b[order + k]) * stiffness[k];
    return out;
  }

  /** Entries of v and `out` beyond the order of the matrix are left alone. */
  apply(v: Float64Array, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { diagonal, bounded, slopes } = this;
    const { rowStart, col, value, rows: order } = this.layout.upper;
    for (let i = 0; i < diagonal.length; i++) out[i] = diagonal[i] * v[i];
    for (let i = 0; i < order; i++) {
      const t = v[i];
      let sum = 0;
      for (let p = rowStart[i] + 1, end = rowStart[i + 1]; p < end; p++) {
        sum += value[p] * v[col[p]];
        out[col[p]] += value[p] * t;
      }
      out[i] += sum;
    }
    for (let k = 0; k < bounded.length; k++) {
      out[bounded[k]] += slopes[k] * v[order + k];
      out[order + k] += slopes[k] * v[bounded[k]];
    }
    return out;
  }

  /** Writes −H w to `out`, for the part w of a lifted v. Lifted, the large eigenvalues of H magnify no rounding. */
  applyCorner(v: Float64Array, out: Float64Array): Float64Array {
    const { diagonal } = this;
    const { upper, placeOf } = this.layout;
    const { rowStart, col, value } = upper;
    for (let i = 0; i < placeOf.length; i++) {
      const place = placeOf[i];
      const p = place < upper.rows ? rowStart[place] + 1 : 0;
      const border = p > 0 && p < rowStart[place + 1] ? value[p] * v[col[p]] + value[p + 1] * v[col[p + 1]] : 0;
      out[i] = diagonal[place] * v[place] + border;
    }
    return this.turns.back(out);
  }

  /** The vector (x, w) in the coordinates of the matrix. A part that is left out is zero. */
  lift(x?: Float64Array, w?: Float64Array, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { placeOf } = this.layout;
    out.fill(0);
    if (x) out.set(x);
    if (!w) return out;
    for (let i = 0; i < placeOf.length; i++) out[placeOf[i]] = w[i];
    return this.turns.forth(out);
  }

  /** The part w of a lifted vector. Its part x is its leading entries. */
  lower(v: Float64Array, out: Float64Array = new Float64Array(this.data.M.rows)): Float64Array {
    const { placeOf } = this.layout;
    for (let i = 0; i < placeOf.length; i++) out[i] = v[placeOf[i]];
    return this.turns.back(out);
  }

  /** H = middle I + u uᵀ − v vᵀ, where middle I − v vᵀ is still definite: the bordered matrix is quasi-definite. */
  private border(
    cone: number,
    { rest, plus, minus, axis, cones }: ConeOperator,
    eigenvalue: (value: number) => number,
  ): void {
    const { upper, placeOf } = this.layout;
    const head = cones.start[cone];
    const [alongA, alongB, middle] = [plus[cone], minus[cone], rest[head]].map(eigenvalue);
    const sign = alongA >= alongB ? 1 : -1;
    const u = Math.sqrt(Math.max(0, Math.max(alongA, alongB) - middle) / 2);
    const v = Math.sqrt(Math.max(0, middle - Math.min(alongA, alongB)) / 2);
    for (let i = head; i < cones.start[cone + 1]; i++) {
      const p = upper.rowStart[placeOf[i]] + 1;
      upper.value[p] = u * (i === head ? 1 : sign * axis[i]);
      upper.value[p + 1] = v * (i === head ? 1 : -sign * axis[i]);
    }
  }
}
