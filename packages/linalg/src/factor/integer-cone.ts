// Whether a vector lies in the cone of some columns, decided in integers, and so with no tolerance.
import type { Work } from '@orthant/core/internal';

/** A vector of doubles, exactly: `entries` × 2^−shift. */
export interface Integers {
  readonly entries: readonly bigint[];
  readonly shift: number;
}

/** The weights y ≥ 0 with C y = b, rounded; or a w with Cᵀw ≥ 0 and bᵀw < 0, which shows that there are none. */
export type Membership =
  | { readonly weights: Float64Array; readonly separator?: undefined }
  | { readonly weights?: undefined; readonly separator: readonly bigint[] };

/** The values must be finite. */
export function toIntegers(values: ArrayLike<number>): Integers {
  const parts = Array.from(values, (given) => {
    let value = given;
    let doublings = 0;
    for (; value % 1; doublings++) value *= 2;
    return { value, doublings };
  });
  const shift = Math.max(0, ...parts.map(({ doublings }) => doublings));
  return { entries: parts.map(({ value, doublings }) => BigInt(value) << BigInt(shift - doublings)), shift };
}

export function integerDot(x: readonly bigint[], y: readonly bigint[]): bigint {
  return x.reduce((total, entry, i) => total + entry * y[i], 0n);
}

/** top / bottom × 2^exponent, rounded. The power is taken in two halves, since it alone may overflow. */
function toDouble(top: bigint, bottom: bigint, exponent: number): number {
  if (top === 0n) return 0;
  const spare = 64 + 4 * (bottom.toString(16).length - top.toString(16).length);
  const half = (exponent - spare) >> 1;
  return Number((top << BigInt(spare)) / bottom) * 2 ** half * 2 ** (exponent - spare - half);
}

/**
 * Minimizes Σ rᵢ over C y + diag(sign b) r = b with y, r ≥ 0, by the simplex method without fractions (J. Edmonds,
 * "Systems of distinct representatives and linear algebra", 1967) and under the least-index rule, which cannot cycle
 * (R. G. Bland, "New finite pivoting rules for the simplex method", 1977).
 */
export function* findInCone(columns: readonly Integers[], b: Integers): Work<Membership> {
  const n = columns.length;
  const m = b.entries.length;
  const last = n + m;
  // Each row holds a combination of the rows of [C, I, b], over a common denominator. The final one is the cost.
  const rows = b.entries.map((side, i) =>
    [...columns.map(({ entries }) => entries[i]), ...b.entries.map((_, k) => (k === i ? 1n : 0n)), side].map((entry) =>
      side < 0n ? -entry : entry,
    ),
  );
  rows.push(Array.from({ length: last + 1 }, (_, j) => rows.reduce((total, row) => total - row[j], 0n)));
  const basis = b.entries.map((_, i) => i - m);
  let denominator = 1n;
  while (rows[m][last] < 0n) {
    const j = rows[m].findIndex((entry) => entry < 0n);
    if (j >= n) return { separator: rows[m].slice(n, last) };
    let leaving = -1;
    for (let i = 0; i < m; i++) {
      if (rows[i][j] <= 0n) continue;
      const lead = leaving < 0 ? 1n : rows[leaving][last] * rows[i][j] - rows[i][last] * rows[leaving][j];
      if (lead > 0n || (lead === 0n && basis[i] < basis[leaving])) leaving = i;
    }
    const top = rows[leaving];
    rows.forEach((row, i) => {
      if (i !== leaving) rows[i] = row.map((entry, k) => (entry * top[j] - top[k] * row[j]) / denominator);
    });
    denominator = top[j];
    basis[leaving] = j;
    yield;
  }
  const weights = new Float64Array(n);
  basis.forEach((j, i) => j >= 0 && (weights[j] = toDouble(rows[i][last], denominator, columns[j].shift - b.shift)));
  return { weights };
}
