import { analyze, factorize, isSymmetric, SparseMatrix, toSparse } from '@orthant/linalg';
import { LinearSolver } from '../src/factor/linear-solver';
import { RowView } from '../src/matrix/row-view';
import { finish } from '@orthant/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flip, gap, image, list, rowsOf, stencil, uniform, type Entries } from '../../../tooling/test/arithmetic';
import { dissect } from '../src/sparse/dissection';

const triplets = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.integer({ min: -1, max: 1 })), { maxLength: 14 });
const typed = (items: number[][]) => ({
  rows: 4,
  cols: 4,
  row: Int32Array.from(items, ([i]) => i),
  col: Int32Array.from(items, ([, j]) => j),
  value: Float64Array.from(items, ([, , entry]) => entry),
});
const summed = (items: number[][]) =>
  rowsOf(4, 4, (i, j) => items.reduce((sum, [a, b, entry]) => sum + (a === i && b === j ? entry : 0), 0));

test('sparse symmetry agrees with the definition, whatever zeros are stored', () => {
  fc.assert(
    fc.property(triplets, triplets, (mirrored, extra) => {
      const items = [...mirrored, ...mirrored.map(([i, j, entry]) => [j, i, entry]), ...extra.slice(0, 2)];
      expect(isSymmetric(typed(items))).toBe(gap(summed(items).flat(), flip(summed(items)).flat()) === 0);
    }),
    { numRuns: 500 },
  );
});

test('a view of rows multiplies like the matrix, and exists only for valid triplets in row order', () => {
  const x = Float64Array.of(1, 10, 100, 1000);
  fc.assert(
    fc.property(triplets, (given) => {
      const items = [...given, ...list(4, () => [given[0]?.[0] ?? 1, 2, 1])].sort(([a], [b]) => a - b);
      const [input, expected] = [typed(items), image(summed(items), x)];
      const view = RowView.of(input)!;
      expect([gap(view.apply(x, x.slice()), expected), gap(view.sorted().apply(x), expected)]).toEqual([0, 0]);
      expect(input).toEqual(typed(items));
      for (const bad of [
        [3, 4, 1],
        [3, -1, 1],
        [4, 0, 1],
        [-1, 0, 1],
        [3, 0, NaN],
      ])
        expect(RowView.of(typed([...items, bad]))).toBeUndefined();
    }),
  );
});

test('dissection cuts a grid with few nodes, and leaves only small parts', () => {
  const m = 60;
  const { rowStart, col } = toSparse(stencil(m, 2, 1, 0, 1));
  const stage = finish(dissect({ start: rowStart, neighbours: col }));
  expect(stage.filter((value) => value === 255).length).toBeLessThanOrEqual(m);
  const seen = Array.from(stage, Boolean);
  for (let root = 0; root < m * m; root++) {
    const part = seen[root] ? [] : [root];
    for (const v of part)
      for (const u of col.subarray(rowStart[v], rowStart[v + 1])) if (!seen[u] && (seen[u] = true)) part.push(u);
    expect(part.length).toBeLessThanOrEqual(201);
  }
});

test('a solid grid is solved with the fill of nested dissection', () => {
  const [A, x] = [stencil(26, 3, -1, 6, -1), list(26 ** 3, Math.sin)];
  // Minimum degree alone needs about 7 m⁴ entries.
  expect(analyze(A).entries).toBeLessThan(5.5 * 26 ** 4);
  expect(gap(factorize(A).solve(image(A, x)), x)).toBeLessThan(1e-11);
});

test.each([1, 2, 3])('an analysis is dropped when new values would delay its pivots (seed %d)', (seed) => {
  const [n, next] = [1500, uniform(seed)];
  const cycle = (diagonal: number, beside: number): Entries => ({
    rows: n,
    cols: n,
    // Stored zeros in the first column keep it from being a band.
    row: list(3 * n, (k) => k % n),
    col: list(3 * n, (k) => (k < n ? k : k < 2 * n ? (k + 1) % n : 0)),
    value: list(3 * n, (k) => (k < n ? diagonal : k < 2 * n ? beside : 0) * (2 + next())),
  });
  const [solver, second, x] = [new LinearSolver(), cycle(1e-9, 1), list(n, Math.cos)];
  solver.factor(toSparse(cycle(1, 0.1)));
  solver.factor(toSparse(second));
  expect(gap(solver.solve(Float64Array.from(image(second, x))), x)).toBeLessThan(1e-12);
  expect(solver.factors.entries).toBeLessThan(10 * n);
});

test.each(['lu', 'cholesky'] as const)('an analysis for %s notices a pattern that was rewritten in place', (method) => {
  const [chain, other] = [
    [0, 1, 0, 1, 2, 3, 2, 3],
    [0, 2, 1, 3, 0, 2, 1, 3],
  ];
  const A = new SparseMatrix(
    4,
    4,
    Int32Array.of(0, 2, 4, 6, 8),
    Int32Array.from(chain),
    Float64Array.of(3, 1, 1, 3, 3, 1, 1, 3),
  );
  const analysis = analyze(A, { method });
  analysis.factor(A);
  A.col.set(other);
  A.value.set([3, 1, 3, 1, 1, 3, 1, 3]);
  expect(gap(image(A, analysis.factor(A).solve([1, 2, 3, 4])), [1, 2, 3, 4])).toBeLessThan(1e-14);
});
