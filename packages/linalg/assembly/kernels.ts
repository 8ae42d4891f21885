// AssemblyScript. Matrices are stored by columns; arguments count doubles, and addresses count bytes.
// Sums run in the same order as in src/kernels/portable.ts, so both give the same bits.

const MAX_DEPTH: usize = 128;
const ROW_BLOCK: usize = 128;
const COLUMN_BLOCK: usize = 512;
const EDGE_TILE: usize = 64;
const PACKED_A: usize = 256;
const PACKED_B: usize = PACKED_A + 8 * MAX_DEPTH * ROW_BLOCK;

/** The first double that the caller may use. */
export function firstFree(): usize {
  return PACKED_B / 8 + MAX_DEPTH * COLUMN_BLOCK;
}

/** Copies rows of a matrix into strips four rows high, padded with zeros; column p is scaled by d[p] if d is given. */
function pack(rows: usize, k: usize, source: usize, stride: usize, d: usize, target: usize): void {
  for (let p: usize = 0; p < k; p++) {
    const factor: f64 = d !== 0 ? load<f64>(d + 8 * p) : 1.0;
    const factors: v128 = f64x2.splat(factor);
    let from: usize = source + p * stride;
    let to: usize = target + 32 * p;
    let i: usize = 0;
    for (; i + 4 <= rows; i += 4) {
      v128.store(to, f64x2.mul(v128.load(from), factors));
      v128.store(to, f64x2.mul(v128.load(from, 16), factors), 16);
      from += 32;
      to += 32 * k;
    }
    if (i === rows) continue;
    for (let r: usize = 0; r < 4; r++) store<f64>(to + 8 * r, i + r < rows ? load<f64>(from + 8 * r) * factor : 0.0);
  }
}

function subtractFour(c: usize, top: v128, bottom: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), top));
  v128.store(c, f64x2.sub(v128.load(c, 16), bottom), 16);
}

/** A 4 by 4 tile of C loses the product of two packed strips. The sixteen sums stay in registers. */
function tile(k: usize, a: usize, b: usize, c: usize, stride: usize): void {
  let t0: v128 = f64x2.splat(0),
    t1: v128 = t0,
    t2: v128 = t0,
    t3: v128 = t0;
  let u0: v128 = t0,
    u1: v128 = t0,
    u2: v128 = t0,
    u3: v128 = t0;
  const end: usize = a + 32 * k;
  // The build unrolls this loop. Each copy keeps its exit test, without which V8 hoists the loads and runs out of registers.
  do {
    const top: v128 = v128.load(a);
    const bottom: v128 = v128.load(a, 16);
    let s: v128 = v128.load64_splat(b);
    t0 = f64x2.add(t0, f64x2.mul(top, s));
    u0 = f64x2.add(u0, f64x2.mul(bottom, s));
    s = v128.load64_splat(b, 8);
    t1 = f64x2.add(t1, f64x2.mul(top, s));
    u1 = f64x2.add(u1, f64x2.mul(bottom, s));
    s = v128.load64_splat(b, 16);
    t2 = f64x2.add(t2, f64x2.mul(top, s));
    u2 = f64x2.add(u2, f64x2.mul(bottom, s));
    s = v128.load64_splat(b, 24);
    t3 = f64x2.add(t3, f64x2.mul(top, s));
    u3 = f64x2.add(u3, f64x2.mul(bottom, s));
    a += 32;
    b += 32;
  } while (a < end);
  subtractFour(c, t0, u0);
  subtractFour(c + stride, t1, u1);
  subtractFour(c + 2 * stride, t2, u2);
  subtractFour(c + 3 * stride, t3, u3);
}

function edgeTile(rows: usize, cols: usize, k: usize, a: usize, b: usize, c: usize, stride: usize): void {
  for (let j: usize = 0; j < cols; j++) {
    for (let i: usize = 0; i < rows; i++) store<f64>(EDGE_TILE + 32 * j + 8 * i, load<f64>(c + j * stride + 8 * i));
  }
  tile(k, a, b, EDGE_TILE, 32);
  for (let j: usize = 0; j < cols; j++) {
    for (let i: usize = 0; i < rows; i++) store<f64>(c + j * stride + 8 * i, load<f64>(EDGE_TILE + 32 * j + 8 * i));
  }
}

/** c ← c − A x, for the x at PACKED_B. */
function updateColumn(m: usize, k: usize, a: usize, stride: usize, c: usize): void {
  const end: usize = PACKED_B + 8 * k;
  let i: usize = 0;
  for (; i + 8 <= m; i += 8) {
    let s0: v128 = f64x2.splat(0),
      s1: v128 = s0,
      s2: v128 = s0,
      s3: v128 = s0;
    for (let x: usize = PACKED_B, from: usize = a + 8 * i; x < end; x += 8, from += stride) {
      const s: v128 = v128.load64_splat(x);
      s0 = f64x2.add(s0, f64x2.mul(v128.load(from), s));
      s1 = f64x2.add(s1, f64x2.mul(v128.load(from, 16), s));
      s2 = f64x2.add(s2, f64x2.mul(v128.load(from, 32), s));
      s3 = f64x2.add(s3, f64x2.mul(v128.load(from, 48), s));
    }
    subtractFour(c + 8 * i, s0, s1);
    subtractFour(c + 8 * i + 32, s2, s3);
  }
  for (; i < m; i++) {
    let sum: f64 = 0;
    for (let x: usize = PACKED_B, from: usize = a + 8 * i; x < end; x += 8, from += stride) {
      sum += load<f64>(from) * load<f64>(x);
    }
    store<f64>(c + 8 * i, load<f64>(c + 8 * i) - sum);
  }
}

/** C ← C − A diag(d) Bᵀ, with A m by k, B n by k and k ≤ MAX_DEPTH. With `lower`, tiles above the diagonal are skipped. */
export function update(
  m: usize,
  n: usize,
  k: usize,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  d: usize,
  c: usize,
  ldc: usize,
  lower: bool,
): void {
  if (k === 0) return;
  if (n === 1) {
    for (let p: usize = 0; p < k; p++)
      store<f64>(PACKED_B + 8 * p, load<f64>(8 * (b + p * ldb)) * load<f64>(8 * (d + p)));
    updateColumn(m, k, 8 * a, 8 * lda, 8 * c);
    return;
  }
  for (let left: usize = 0; left < n; left += COLUMN_BLOCK) {
    const cols: usize = min(COLUMN_BLOCK, n - left);
    pack(cols, k, 8 * (b + left), 8 * ldb, 8 * d, PACKED_B);
    for (let top: usize = lower ? left : 0; top < m; top += ROW_BLOCK) {
      const rows: usize = min(ROW_BLOCK, m - top);
      pack(rows, k, 8 * (a + top), 8 * lda, 0, PACKED_A);
      for (let j: usize = 0; j < cols; j += 4) {
        for (let i: usize = lower && left + j > top ? left + j - top : 0; i < rows; i += 4) {
          const stripA: usize = PACKED_A + 8 * i * k;
          const stripB: usize = PACKED_B + 8 * j * k;
          const target: usize = 8 * (c + top + i + (left + j) * ldc);
          if (i + 4 <= rows && j + 4 <= cols) tile(k, stripA, stripB, target, 8 * ldc);
          else edgeTile(min(4, rows - i), min(4, cols - j), k, stripA, stripB, target, 8 * ldc);
        }
      }
    }
  }
}

/** C ← (I − τ v vᵀ) C, with C m by n. */
export function reflect(m: usize, n: usize, v: usize, tau: f64, c: usize, ldc: usize): void {
  const whole: usize = 8 * (m & ~3);
  const from: usize = 8 * v;
  for (let j: usize = 0; j < n; j++) {
    const column: usize = 8 * (c + j * ldc);
    let low: v128 = f64x2.splat(0),
      high: v128 = low;
    for (let i: usize = 0; i < whole; i += 32) {
      low = f64x2.add(low, f64x2.mul(v128.load(from + i), v128.load(column + i)));
      high = f64x2.add(high, f64x2.mul(v128.load(from + i, 16), v128.load(column + i, 16)));
    }
    const pairs: v128 = f64x2.add(low, high);
    let sum: f64 = f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1);
    for (let i: usize = whole; i < 8 * m; i += 8) sum += load<f64>(from + i) * load<f64>(column + i);
    const factor: f64 = tau * sum;
    const factors: v128 = f64x2.splat(factor);
    for (let i: usize = 0; i < whole; i += 32) {
      subtractFour(column + i, f64x2.mul(v128.load(from + i), factors), f64x2.mul(v128.load(from + i, 16), factors));
    }
    for (let i: usize = whole; i < 8 * m; i += 8)
      store<f64>(column + i, load<f64>(column + i) - load<f64>(from + i) * factor);
  }
}
