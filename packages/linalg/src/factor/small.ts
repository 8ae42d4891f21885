/**
 * Solves a small system by elimination with partial pivoting, in place and with no allocation. Row i of `table` holds
 * n coefficients and then the right side, which the solution replaces. It returns false at a pivot below `floor`.
 */
export function solveSmall(n: number, table: Float64Array, floor: number): boolean {
  const width = n + 1;
  for (let k = 0, top = 0; k < n; k++, top += width) {
    let best = top;
    for (let row = top + width; row < n * width; row += width) {
      if (Math.abs(table[row + k]) > Math.abs(table[best + k])) best = row;
    }
    if (!(Math.abs(table[best + k]) > floor)) return false;
    for (let j = k; best !== top && j < width; j++) {
      const kept = table[top + j];
      table[top + j] = table[best + j];
      table[best + j] = kept;
    }
    const inverse = (table[top + k] = 1 / table[top + k]);
    let row = top + width;
    // Two rows at a time share each load of the pivot row.
    for (; row + width < n * width; row += 2 * width) {
      const first = table[row + k] * inverse;
      const second = table[row + width + k] * inverse;
      for (let j = k + 1; j < width; j++) {
        const entry = table[top + j];
        table[row + j] -= first * entry;
        table[row + width + j] -= second * entry;
      }
    }
    if (row === n * width) continue;
    const factor = table[row + k] * inverse;
    for (let j = k + 1; j < width; j++) table[row + j] -= factor * table[top + j];
  }
  for (let k = n - 1, top = k * width; k >= 0; k--, top -= width) {
    let value = table[top + n];
    for (let j = k + 1; j < n; j++) value -= table[top + j] * table[j * width + n];
    table[top + n] = value * table[top + k];
  }
  return true;
}
