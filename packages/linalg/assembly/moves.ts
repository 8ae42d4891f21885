// AssemblyScript. The data movement of the factorizations; src/kernels/kernels.ts says what each function does.
// `list` is the address, in bytes, of a list of 32-bit indices. All other arguments count doubles.

export function extendAdd(list: usize, order: usize, from: usize, start: usize, size: usize, symmetric: bool): void {
  const end: usize = list + 4 * order;
  let source: usize = 8 * from;
  for (let j: usize = list; j < end; j += 4) {
    const column: usize = 8 * (start + load<u32>(j) * size);
    let i: usize = symmetric ? j : list;
    for (; i + 8 <= end; i += 8, source += 16) {
      const first: usize = column + 8 * load<u32>(i);
      const second: usize = column + 8 * load<u32>(i, 4);
      store<f64>(first, load<f64>(first) + load<f64>(source));
      store<f64>(second, load<f64>(second) + load<f64>(source, 8));
    }
    if (i === end) continue;
    const last: usize = column + 8 * load<u32>(i);
    store<f64>(last, load<f64>(last) + load<f64>(source));
    source += 8;
  }
}

export function packRest(start: usize, size: usize, done: usize, to: usize, symmetric: bool): usize {
  let target: usize = 8 * to;
  for (let j: usize = done; j < size; j++) {
    const end: usize = 8 * (start + (j + 1) * size);
    let source: usize = end - 8 * (size - (symmetric ? j : done));
    for (; source + 16 <= end; source += 16, target += 16) v128.store(target, v128.load(source));
    if (source === end) continue;
    store<f64>(target, load<f64>(source));
    target += 8;
  }
  return target / 8;
}

export function gatherRows(
  list: usize,
  first: usize,
  count: usize,
  n: usize,
  c: usize,
  stride: usize,
  to: usize,
): void {
  for (let j: usize = 0; j < n; j++) {
    const column: usize = 8 * (c + j * stride);
    for (let k: usize = 0; k < count; k++) {
      const other: usize = column + 8 * load<u32>(list + 4 * k);
      const entry: f64 = load<f64>(other);
      store<f64>(other, load<f64>(column + 8 * (first + k)));
      store<f64>(8 * (to + k * stride + j), entry);
    }
  }
}
