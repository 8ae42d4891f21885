import { InputError, limits } from '@orthant/core';
import type { SparseMatrix } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';
import type { Picture } from '../types';

/** The weights of the previous and the next grid point along one axis. */
export type Axis = readonly [lower: number, upper: number];

/** A constant stencil on a grid with m points along each axis. The first axis varies fastest; `null` is uncoupled. */
export function stencil(m: number, diagonal: number, ...axes: readonly (Axis | null)[]): SparseMatrix {
  const n = m ** axes.length;
  if (n > limits.dimension) throw new InputError(`m = ${m} gives ${n} unknowns; the limit is ${limits.dimension}.`);
  const builder = new SparseBuilder(n, n, n * (1 + 2 * axes.length));
  for (let i = 0; i < n; i++) builder.add(i, i, diagonal);
  axes.forEach((axis, dimension) => {
    if (!axis) return;
    const stride = m ** dimension;
    for (let i = 0; i < n; i++) {
      if (Math.floor(i / stride) % m === 0) continue;
      builder.add(i, i - stride, axis[0]);
      builder.add(i - stride, i, axis[1]);
    }
  });
  return builder.build();
}

/** The same stencil along both axes of an m by m grid. */
export function fivePoint(m: number, lower: number, diagonal: number, upper: number): SparseMatrix {
  return stencil(m, diagonal, [lower, upper], [lower, upper]);
}

/** Central differences for −u″ + q u′ on m interior points of [0, 1], times h². */
export function convection(m: number, q: number): Axis {
  const reynolds = q / (2 * (m + 1));
  return [-1 - reynolds, -1 + reynolds];
}

/** A band matrix. `row(i)` lists the entries from column i − `below` on; those outside the matrix are dropped. */
export function band(n: number, below: number, row: (i: number) => readonly number[]): SparseMatrix {
  const builder = new SparseBuilder(n, n, n * row(0).length);
  for (let i = 0; i < n; i++) {
    row(i).forEach((value, k) => {
      const j = i - below + k;
      if (j >= 0 && j < n) builder.add(i, j, value);
    });
  }
  return builder.build();
}

export function squareGrid(m: number): Picture & { type: 'grid' } {
  return { type: 'grid', rows: m, cols: m };
}
