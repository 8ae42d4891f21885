/** xᵀy. */
export function dot(x: Float64Array, y: Float64Array): number {
  const n = x.length;
  let even = 0;
  let odd = 0;
  for (let i = 1; i < n; i += 2) {
    even += x[i - 1] * y[i - 1];
    odd += x[i] * y[i];
  }
  return n % 2 === 1 ? even + odd + x[n - 1] * y[n - 1] : even + odd;
}

/** y ← y + αx. */
export function axpy(alpha: number, x: Float64Array, y: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += alpha * x[i];
  return y;
}

/** αx + βy, written to `out`, which may be x or y. */
export function combine(
  alpha: number,
  x: Float64Array,
  beta: number,
  y: Float64Array,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = alpha * x[i] + beta * y[i];
  return out;
}

/** αx, written to `out`, which may be x. */
export function scaled(alpha: number, x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = alpha * x[i];
  return out;
}

/** The entrywise product, written to `out`, which may be x or y. */
export function times(x: Float64Array, y: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = x[i] * y[i];
  return out;
}

/** |x|, entry by entry. */
export function magnitudes(x: Float64Array): Float64Array {
  const out = new Float64Array(x.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(x[i]);
  return out;
}

/** The entries of the parts, one after another. */
export function concatenate(...parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

export function sum(x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  return total;
}

/** The largest magnitude of an entry; NaN if any entry is NaN. */
export function normInf(x: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]);
    if (size <= largest) continue;
    if (size !== size) return NaN;
    largest = size;
  }
  return largest;
}

/** Whether a plain sum of squares has lost nothing to underflow or overflow. */
export function isSafeSquare(squares: number): boolean {
  return squares > 1e-270 && squares < 1e300;
}

/** The Euclidean norm, free of overflow and underflow in the squares. */
export function norm2(x: ArrayLike<number>): number {
  const v = x instanceof Float64Array ? x : Float64Array.from(x);
  const squares = dot(v, v);
  if (isSafeSquare(squares)) return Math.sqrt(squares);
  const largest = normInf(v);
  if (!(largest > 0 && largest < Infinity)) return largest;
  let relative = 0;
  for (let i = 0; i < v.length; i++) relative += (v[i] / largest) ** 2;
  return largest * Math.sqrt(relative);
}

const bits: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The power of two nearest to x > 0 in ratio, kept inside the normal range. Scaling by it is exact. */
export function nearestPowerOfTwo(x: number): number {
  bits.setFloat64(0, x * Math.SQRT2);
  bits.setInt32(0, Math.max(3, Math.min(2043, (bits.getInt32(0) >> 20) & 0x7ff)) << 20);
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}

/** Signs and sizes with no pattern, so that no structured null vector is orthogonal to it. */
export function probeVector(n: number): Float64Array {
  const x = new Float64Array(n);
  for (let i = 0, state = 1; i < n; i++) x[i] = (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
  return x;
}
