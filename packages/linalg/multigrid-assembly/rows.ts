// AssemblyScript. The twins of src/multigrid/kernels.ts, with the same bits. Arrays are addresses in bytes; 0 is none.

export function subtractRows(
  rows: usize,
  rowStart: usize,
  col: usize,
  value: usize,
  x: usize,
  side: usize,
  factors: usize,
  sign: f64,
  out: usize,
): void {
  for (let i: usize = 0, p: usize = 0; i < rows; i++) {
    let sum: f64 = side ? load<f64>(side + 8 * i) : 0;
    const end: usize = load<u32>(rowStart + 4 * i, 4);
    if (p < end) {
      // The build unrolls this loop.
      do {
        sum -= load<f64>(value + 8 * p) * load<f64>(x + 8 * load<u32>(col + 4 * p));
      } while (++p < end);
    }
    store<f64>(out + 8 * i, sum * (factors ? load<f64>(factors + 8 * i) : sign));
  }
}

export function substituteBack(
  rows: usize,
  rowStart: usize,
  col: usize,
  value: usize,
  side: usize,
  factors: usize,
  x: usize,
): void {
  for (let i: usize = rows, p: usize = load<u32>(rowStart + 4 * rows); i-- > 0;) {
    let sum: f64 = load<f64>(side + 8 * i);
    const first: usize = load<u32>(rowStart + 4 * i);
    if (p > first) {
      // The build unrolls this loop.
      do {
        p--;
        sum -= load<f64>(value + 8 * p) * load<f64>(x + 8 * load<u32>(col + 4 * p));
      } while (p > first);
    }
    store<f64>(x + 8 * i, sum * load<f64>(factors + 8 * i));
  }
}

/** Adds `factor` times a row to the list of `count` entries. `place` holds one more than where each column is in it. */
function addRow(
  factor: f64,
  start: usize,
  col: usize,
  value: usize,
  place: usize,
  first: usize,
  count: usize,
  listCol: usize,
  listValue: usize,
): usize {
  for (let q: usize = load<u32>(start), end: usize = load<u32>(start, 4); q < end; q++) {
    const j: usize = load<u32>(col + 4 * q);
    const term: f64 = factor * load<f64>(value + 8 * q);
    const known: usize = load<u32>(place + 4 * j);
    if (known > first) store<f64>(listValue + 8 * known - 8, load<f64>(listValue + 8 * known - 8) + term);
    else {
      store<u32>(listCol + 4 * count, j);
      store<f64>(listValue + 8 * count, term);
      store<u32>(place + 4 * j, ++count);
    }
  }
  return count;
}

export function productRows(
  startR: usize,
  colR: usize,
  valueR: usize,
  startA: usize,
  colA: usize,
  valueA: usize,
  startP: usize,
  colP: usize,
  valueP: usize,
  startC: usize,
  colC: usize,
  valueC: usize,
  finePlace: usize,
  listCol: usize,
  listValue: usize,
  coarsePlace: usize,
  from: usize,
  to: usize,
  most: usize,
): bool {
  let count: usize = load<u32>(startC + 4 * from);
  for (let i: usize = from, p: usize = load<u32>(startR + 4 * from); i < to && count <= most; i++) {
    let length: usize = 0;
    for (const end: usize = load<u32>(startR + 4 * i, 4); p < end; p++) {
      const row: usize = startA + 4 * load<u32>(colR + 4 * p);
      length = addRow(load<f64>(valueR + 8 * p), row, colA, valueA, finePlace, 0, length, listCol, listValue);
    }
    for (let k: usize = 0, first: usize = count; k < length; k++) {
      const j: usize = load<u32>(listCol + 4 * k);
      store<u32>(finePlace + 4 * j, 0);
      count = addRow(
        load<f64>(listValue + 8 * k),
        startP + 4 * j,
        colP,
        valueP,
        coarsePlace,
        first,
        count,
        colC,
        valueC,
      );
    }
    store<u32>(startC + 4 * i, count, 4);
  }
  return count <= most;
}

/** Its twin is `sweep` of projected-sor in lcp-ipm. `sums` receives `squares`, `plain` and `scaled`. */
export function projectRows(
  rows: usize,
  rowStart: usize,
  col: usize,
  value: usize,
  q: usize,
  lower: usize,
  upper: usize,
  diagonal: usize,
  x: usize,
  sums: usize,
  omega: f64,
  unit: f64,
): void {
  let squares: f64 = 0,
    plain: f64 = 0,
    scaled: f64 = 0;
  for (let i: usize = 0, p: usize = 0; i < rows; i++) {
    let w: f64 = load<f64>(q + 8 * i);
    // No row is empty, since its diagonal is positive.
    const end: usize = load<u32>(rowStart + 4 * i, 4);
    // The build unrolls this loop.
    do {
      w += load<f64>(value + 8 * p) * load<f64>(x + 8 * load<u32>(col + 4 * p));
    } while (++p < end);
    const old: f64 = load<f64>(x + 8 * i);
    const pivot: f64 = load<f64>(diagonal + 8 * i);
    let next: f64 = old - (omega / pivot) * w;
    if (next < load<f64>(lower + 8 * i)) next = load<f64>(lower + 8 * i);
    else if (next > load<f64>(upper + 8 * i)) next = load<f64>(upper + 8 * i);
    store<f64>(x + 8 * i, next);
    const change: f64 = abs(next - old);
    const square: f64 = change * unit * (change * pivot * unit);
    squares += square;
    if (square > scaled) scaled = square;
    if (change * pivot > plain) plain = change * pivot;
  }
  store<f64>(sums, squares);
  store<f64>(sums, plain, 8);
  store<f64>(sums, scaled, 16);
}
