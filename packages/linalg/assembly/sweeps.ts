// AssemblyScript. The twin of `sweep` in src/kernels/row-sweeps.ts, with the same bits. Arrays are addresses in bytes.

export function sweepRows(
  first: usize,
  last: usize,
  rowStart: usize,
  col: usize,
  value: usize,
  weighted: bool,
  weights: usize,
  side: usize,
  lowerSums: usize,
  x: usize,
  next: usize,
  omega: f64,
  r: f64,
  sigma: f64,
  unit: f64,
  squares: f64,
): f64 {
  let previous: f64 = first > 0 ? load<f64>(next + 8 * first - 8) : 0;
  for (let i: usize = first, p: usize = load<u32>(rowStart + 4 * first); i < last; i++) {
    let lower: f64 = 0,
      near: f64 = 0,
      diagonal: f64 = 0,
      upper: f64 = 0;
    for (const end: usize = load<u32>(rowStart + 4 * i, 4); p < end; p++) {
      const j: usize = load<u32>(col + 4 * p);
      const entry: f64 = load<f64>(value + 8 * p);
      if (j > i) upper += entry * load<f64>(x + 8 * j);
      else if (j + 1 < i) lower += entry * load<f64>(next + 8 * j);
      else if (j < i) near += entry;
      else diagonal += entry;
    }
    const before: f64 = load<f64>(lowerSums + 8 * i);
    const old: f64 = load<f64>(x + 8 * i);
    const linear: f64 = before + diagonal * old - load<f64>(side + 8 * i) + upper;
    const weight: f64 = weighted ? load<f64>(weights + 8 * i) : 1.0;
    const error: f64 = (linear - weight * abs(old)) * unit;
    squares += error * error;
    store<f64>(lowerSums + 8 * i, lower + near * previous);
    const inverse: f64 = 1 / (diagonal + sigma);
    const rho: f64 = omega * weight * inverse;
    if (!(rho * rho < 1)) return -1.0 - f64(i);
    const gain: f64 = 1 / (1 - rho * rho);
    const u: f64 = old + (r * (before - lower) - omega * linear) * inverse - r * inverse * near * previous;
    previous = gain * u + gain * rho * abs(u);
    store<f64>(next + 8 * i, previous);
  }
  return squares;
}
