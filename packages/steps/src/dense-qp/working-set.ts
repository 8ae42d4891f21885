import type { Work } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';

/** A pivot within this many roundings of its diagonal entry, for each unknown, could as well be zero. */
const LEAST_PIVOT: number = 4 * Number.EPSILON;

/**
 * The factors of a working set whose normals are the columns of N: a basis J with J P Jᵀ = I, and an upper triangle R
 * with J N = [R; 0]. The rows of J after the first `size` span the directions that keep the set's constraints.
 */
export class WorkingSet {
  size: number = 0;
  /** For each member: its row of M, and the length of its column of R. */
  readonly rows: Int32Array;
  readonly lengths: Float64Array;
  /** J by rows, and R by columns. */
  private readonly J: Float64Array;
  private readonly R: Float64Array;

  constructor(private readonly n: number) {
    this.rows = new Int32Array(n);
    const storage = new Float64Array(2 * n * n + n);
    this.J = storage.subarray(0, n * n);
    this.R = storage.subarray(n * n, 2 * n * n);
    this.lengths = storage.subarray(2 * n * n);
  }

  /** Starts with no members and J = L⁻¹, where P = L Lᵀ. It returns whether P is positive definite. */
  *start(P: Float64Array): Work<boolean> {
    const { n, J, R: L } = this;
    for (let i = 0; i < n; i++) {
      const row = i * n;
      for (let j = 0; j <= i; j++) {
        let rest = P[row + j];
        for (let k = 0, other = j * n; k < j; k++) rest -= L[row + k] * L[other + k];
        if (j === i && !(rest > n * LEAST_PIVOT * Math.abs(P[row + i]))) return false;
        L[row + j] = j < i ? rest / L[j * n + j] : Math.sqrt(rest);
      }
      J[row + i] = 1 / L[row + i];
      for (let j = 0; j < i; j++) {
        const factor = L[row + j] * J[row + i];
        if (factor !== 0) for (let k = 0, other = j * n; k <= j; k++) J[row + k] -= factor * J[other + k];
      }
      yield;
    }
    return true;
  }

  /** out = J v. */
  transform(v: Float64Array, out: Float64Array): void {
    const { n, J } = this;
    for (let k = 0; k < n; k++) {
      let total = 0;
      for (let j = 0, row = k * n; j < n; j++) total += J[row + j] * v[j];
      out[k] = total;
    }
  }

  /** out = J a, for the row a of M. */
  transformRow({ rowStart, col, value }: SparseMatrix, i: number, out: Float64Array): void {
    const { n, J } = this;
    for (let k = 0; k < n; k++) {
      let total = 0;
      for (let p = rowStart[i], end = rowStart[i + 1], row = k * n; p < end; p++) total += J[row + col[p]] * value[p];
      out[k] = total;
    }
  }

  /** out = Σ yₖ Jₖ, over the rows of J from `first` on. */
  combine(y: Float64Array, first: number, out: Float64Array): void {
    const { n, J } = this;
    out.fill(0);
    for (let k = first; k < n; k++) {
      const weight = y[k];
      if (weight !== 0) for (let j = 0, row = k * n; j < n; j++) out[j] += weight * J[row + j];
    }
  }

  /** v ← R⁻¹ v. */
  solve(v: Float64Array): void {
    const { n, R } = this;
    for (let k = this.size - 1; k >= 0; k--) {
      const entry = (v[k] /= R[k * n + k]);
      for (let i = 0, column = k * n; i < k; i++) v[i] -= entry * R[column + i];
    }
  }

  /** v ← R⁻ᵀ v. */
  solveTransposed(v: Float64Array): void {
    const { n, R } = this;
    for (let k = 0; k < this.size; k++) {
      let rest = v[k];
      for (let i = 0, column = k * n; i < k; i++) rest -= R[column + i] * v[i];
      v[k] = rest / R[k * n + k];
    }
  }

  /**
   * Adds a row a, given v = J a, the length of v beyond the members, and z = `combine(v, size)`; v and z are used up.
   * One reflection gathers that part of v in its largest entry, so rows of J that a does not touch stay as they are.
   */
  add(row: number, v: Float64Array, beyond: number, z: Float64Array): void {
    const { n, J, R, size } = this;
    let pivot = size;
    for (let k = size + 1; k < n; k++) if (Math.abs(v[k]) > Math.abs(v[pivot])) pivot = k;
    const signed = v[pivot] < 0 ? -beyond : beyond;
    const head = v[pivot] + signed;
    v[pivot] = v[size];
    for (let j = 0; j < n; j++) {
      const entry = J[pivot * n + j];
      const gathered = z[j] / signed;
      J[pivot * n + j] = J[size * n + j];
      J[size * n + j] = -gathered;
      z[j] = gathered + entry;
    }
    for (let k = size + 1; k < n; k++) {
      const factor = v[k] / head;
      if (factor !== 0) for (let j = 0, start = k * n; j < n; j++) J[start + j] -= factor * z[j];
    }
    v[size] = -signed;
    let squares = 0;
    for (let k = 0; k <= size; k++) squares += (R[size * n + k] = v[k]) ** 2;
    this.lengths[size] = Math.sqrt(squares);
    this.rows[this.size++] = row;
  }

  /** Removes a member. Plane rotations make R a triangle again. */
  drop(member: number): void {
    const { n, J, R } = this;
    const size = --this.size;
    R.copyWithin(member * n, (member + 1) * n, (size + 1) * n);
    this.rows.copyWithin(member, member + 1, size + 1);
    this.lengths.copyWithin(member, member + 1, size + 1);
    for (let k = member; k < size; k++) {
      const length = Math.hypot(R[k * n + k], R[k * n + k + 1]);
      const cosine = R[k * n + k] / length;
      const sine = R[k * n + k + 1] / length;
      for (let p = k * n + k; p < size * n; p += n) rotate(R, p, p + 1, cosine, sine);
      for (let p = k * n; p < (k + 1) * n; p++) rotate(J, p, p + n, cosine, sine);
    }
  }
}

function rotate(values: Float64Array, p: number, q: number, cosine: number, sine: number): void {
  const first = values[p];
  values[p] = cosine * first + sine * values[q];
  values[q] = cosine * values[q] - sine * first;
}
