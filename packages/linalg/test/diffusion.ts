// Matrices of diffusion problems, for the tests of multigrid.
import { toSparse, type SparseMatrix } from '@orthant/linalg';

export function noise(i: number): number {
  const value = Math.sin(12.9898 * i + 1) * 43758.5453;
  return value - Math.floor(value);
}

function assembly(n: number) {
  const [row, col, value]: number[][] = [[], [], []];
  return {
    put: (i: number, j: number, entry: number) => (row.push(i), col.push(j), value.push(entry)),
    build: () => toSparse({ rows: n, cols: n, row, col, value }),
  };
}

export interface Medium {
  /** At a place in the unit cube, along an axis. */
  readonly conductivity?: (place: number[], axis: number, cell: number) => number;
  /** The cell Péclet number of a flow along the diagonal, by upwind differences. */
  readonly flow?: number;
  readonly reaction?: number;
  readonly insulated?: boolean;
}

/** Finite volumes on a grid with m cells a side. */
export function diffusion(m: number, dimension: number, medium: Medium = {}) {
  const { conductivity = () => 1, flow = 0, reaction = 0, insulated } = medium;
  const strides = [1, m, m * m].slice(0, dimension);
  const at = (i: number, axis: number) =>
    conductivity(
      strides.map((stride) => (Math.floor(i / stride) % m) / m),
      axis,
      i,
    );
  const { put, build } = assembly(m ** dimension);
  for (let i = 0; i < m ** dimension; i++) {
    let diagonal = reaction;
    strides.forEach((stride, axis) => {
      for (const side of [-1, 1]) {
        const inside = ((Math.floor(i / stride) % m) + side + m) % m === (Math.floor(i / stride) % m) + side;
        const j = inside ? i + side * stride : i;
        const weight = 2 / (1 / at(i, axis) + 1 / at(j, axis)) + (side < 0 ? flow : 0);
        if (inside) put(i, j, -weight);
        if (inside || !insulated) diagonal += weight;
      }
    });
    put(i, i, diagonal);
  }
  return build();
}

/** Linear elements on jittered triangles, some of them obtuse, numbered out of order and held along one edge. */
export function triangles(m: number) {
  const n = m * m;
  const name = (i: number) => (i * 7919) % n;
  const place = (i: number) => [(i % m) + 0.6 * noise(i), Math.floor(i / m) + 0.6 * noise(i + n)];
  const { put, build } = assembly(n);
  for (let i = 0; i < n - m; i++) {
    if (i < m) put(name(i), name(i), 1);
    if (i % m === m - 1) continue;
    const [a, b, c, d] = noise(i + 2 * n) < 0.5 ? [i, i + 1, i + m + 1, i + m] : [i + 1, i + m + 1, i + m, i];
    for (const corners of [
      [a, b, c],
      [a, c, d],
    ]) {
      const edges = corners.map((_, k) =>
        place(corners[(k + 1) % 3]).map((v, axis) => v - place(corners[(k + 2) % 3])[axis]),
      );
      const area = Math.max(0.05, Math.abs(edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]) / 2);
      edges.forEach((e, k) =>
        edges.forEach((f, l) => put(name(corners[k]), name(corners[l]), (e[0] * f[0] + e[1] * f[1]) / (4 * area))),
      );
    }
  }
  return build();
}

export const checkerboard = (place: number[]) => (place.reduce((sum, v) => sum + Math.floor(5 * v), 0) % 2 ? 1e6 : 1);

/** The largest error of a row of A x = b, over its terms. */
export function rowError({ rowStart, col, value }: SparseMatrix, b: Float64Array, x: Float64Array) {
  return b.reduce((worst, side, i) => {
    let [error, terms] = [side, Math.abs(side)];
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      error -= value[p] * x[col[p]];
      terms += Math.abs(value[p] * x[col[p]]);
    }
    return Math.max(worst, Math.abs(error) / terms);
  }, 0);
}
