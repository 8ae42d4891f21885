// D. Goldfarb and A. Idnani, "A numerically stable dual method for solving strictly convex quadratic programs", 1983.
import type { Work } from '@orthant/core/internal';
import { addTerms, DATA_ROUNDING } from '@orthant/linalg/internal';
import { transpose } from '@orthant/linalg';
import { DualPoint, type RowQp } from './dual-point';

/** `stalled` means that rounding kept the method from an answer and from a proof that there is none. */
export type QpStatus = 'solved' | 'infeasible' | 'not-definite' | 'stalled';

export interface RowQpResult {
  readonly status: QpStatus;
  readonly x: Float64Array;
  /** Not negative on inequalities. If solved, P x + c + Mᵀw = 0. If infeasible, Mᵀw = 0 and dᵀw < 0. */
  readonly w: Float64Array;
  /** The changes of the working set. */
  readonly steps: number;
}

/** A part of a sum below this share of its terms is rounding. Lengths are those of P⁻¹, and so free of units. */
const NEGLIGIBLE: number = 1e-13;
/** The share of its terms that each entry of Mᵀw may keep in a proof, after the solve with R. */
const PROOF_ERROR: number = 1e-9;
/** A row seldom enters more than twice. This many steps for each row and unknown mean that rounding has made a cycle. */
const STEPS_PER_ROW: number = 10;
/** The first refinement removes the errors of the path, and the second those of the first. */
const REFINEMENTS: number = 2;

class DualMethod {
  steps: number = 0;
  readonly point: DualPoint;
  /** For the entering row a: J a, its weights r on the members' normals, and the direction z against which x moves. */
  private readonly image: Float64Array;
  private readonly weights: Float64Array;
  private readonly direction: Float64Array;

  constructor(private readonly qp: RowQp) {
    this.point = new DualPoint(qp);
    [this.image, this.weights, this.direction] = [0, 1, 2].map(() => new Float64Array(qp.c.length));
  }

  *solve(): Work<QpStatus> {
    const { point, qp } = this;
    if (!(yield* point.set.start(qp.P))) return 'not-definite';
    point.refine();
    const mostSteps = STEPS_PER_ROW * (qp.c.length + qp.d.length + 1);
    while (this.steps < mostSteps) {
      let row = point.nextRow();
      if (row < 0) {
        for (let pass = 0; pass < REFINEMENTS; pass++) point.refine();
        if (this.dropNegative()) continue;
        row = point.nextRow();
        if (row < 0) return point.x.every(Number.isFinite) ? 'solved' : 'stalled';
      }
      const failure = yield* this.enter(row);
      if (failure) return failure;
    }
    return 'stalled';
  }

  /** Raises the multiplier of a row until the row holds. Members whose multipliers reach zero on the way leave. */
  private *enter(row: number): Work<QpStatus | undefined> {
    const { point, image, weights, direction } = this;
    const { x, w, set } = point;
    for (;;) {
      yield;
      const beyond = this.split(row);
      const { gap, terms } = beyond > 0 ? { gap: point.excess(row), terms: 0 } : this.impliedExcess(row);
      // An equality may be approached from below, by a falling multiplier.
      const sign = row < this.qp.equalities && gap < 0 ? -1 : 1;
      const leaving = this.firstToLeave(sign);
      if (beyond === 0 && sign * gap <= (leaving < 0 ? DATA_ROUNDING : NEGLIGIBLE) * terms) {
        for (let k = 0; k < set.size; k++) w[set.rows[k]] += w[row] * weights[k];
        w[row] = 0;
        point.isSettled[row] = 1;
        return undefined;
      }
      if (beyond === 0 && leaving < 0) return this.proveConflict(row, sign);

      this.steps++;
      const full = beyond > 0 ? Math.max(0, sign * gap) / beyond / beyond : Infinity;
      const partial = leaving < 0 ? Infinity : Math.max(0, w[set.rows[leaving]]) / (sign * weights[leaving]);
      const step = sign * Math.min(full, partial);
      if (!Number.isFinite(step)) return 'stalled';
      if (beyond > 0) {
        set.combine(image, set.size, direction);
        for (let j = 0; j < x.length; j++) x[j] -= step * direction[j];
      }
      for (let k = 0; k < set.size; k++) w[set.rows[k]] -= step * weights[k];
      w[row] += step;
      if (full <= partial) {
        set.add(row, image, beyond, direction);
        point.isSettled[row] = 1;
        return undefined;
      }
      point.drop(leaving);
    }
  }

  /** Splits a row into N r and a rest, and returns the length of the rest: 0 if the row depends on the members. */
  private split(row: number): number {
    const { image, weights } = this;
    const { set } = this.point;
    set.transformRow(this.qp.M, row, image);
    weights.set(image);
    set.solve(weights);
    let squares = 0;
    for (let k = set.size; k < image.length; k++) squares += image[k] * image[k];
    let terms = 0;
    for (let k = 0; k < set.size; k++) terms += Math.abs(weights[k]) * set.lengths[k];
    const noise = NEGLIGIBLE * terms;
    if (Math.sqrt(squares) > noise) return Math.sqrt(squares);
    for (let k = 0; k < set.size; k++) if (Math.abs(weights[k]) * set.lengths[k] <= noise) weights[k] = 0;
    return 0;
  }

  /** The excess of a dependent row wherever the members hold. It comes from the sides, and so has no error from x. */
  private impliedExcess(row: number): { gap: number; terms: number } {
    const { d } = this.qp;
    const { set } = this.point;
    let gap = -d[row];
    let terms = Math.abs(gap);
    for (let k = 0; k < set.size; k++) {
      gap += this.weights[k] * d[set.rows[k]];
      terms += Math.abs(this.weights[k] * d[set.rows[k]]);
    }
    return { gap, terms };
  }

  /** The inequality in the set whose multiplier reaches zero first, or −1. */
  private firstToLeave(sign: number): number {
    const { w, set } = this.point;
    let first = -1;
    let least = Infinity;
    for (let k = 0; k < set.size; k++) {
      const rate = sign * this.weights[k];
      if (set.rows[k] < this.qp.equalities || !(rate > 0) || !(w[set.rows[k]] / rate < least)) continue;
      least = w[set.rows[k]] / rate;
      first = k;
    }
    return first;
  }

  /** Refinement may show that a multiplier is negative. Its member leaves, unless that is only rounding. */
  private dropNegative(): boolean {
    const { point } = this;
    const { w, set } = point;
    let terms = 0;
    for (let k = 0; k < set.size; k++) terms += Math.abs(w[set.rows[k]]) * set.lengths[k];
    for (let k = 0; k < set.size; k++) {
      const row = set.rows[k];
      if (row < this.qp.equalities || w[row] >= 0) continue;
      if (-w[row] * set.lengths[k] > NEGLIGIBLE * terms) {
        point.drop(k);
        this.steps++;
        return true;
      }
      w[row] = 0;
    }
    return false;
  }

  /** Leaves the Farkas vector (−r, 1) in w, and checks it against the data. */
  private proveConflict(row: number, sign: number): QpStatus {
    const { w, set } = this.point;
    w.fill(0)[row] = sign;
    for (let k = 0; k < set.size; k++) w[set.rows[k]] = 0 - sign * this.weights[k];
    const columns = transpose(this.qp.M);
    const terms = addTerms(columns, w, new Float64Array(columns.rows));
    return columns.apply(w).every((error, j) => Math.abs(error) <= PROOF_ERROR * terms[j]) ? 'infeasible' : 'stalled';
  }
}

/**
 * From the free minimum, takes in one violated row after another while the multipliers stay feasible. A step costs
 * O(n²) and a product with M. It pauses before each step.
 */
export function* dualActiveSet(qp: RowQp): Work<RowQpResult> {
  const method = new DualMethod(qp);
  const status = yield* method.solve();
  return { status, x: method.point.x, w: method.point.w, steps: method.steps };
}
