import { finish } from '@orthant/core/internal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { entriesOf, gap, image, largest, list, uniform } from '../../../tooling/test/arithmetic';
import { analyze, factorize, SparseBuilder, toDense, transpose, type SparseMatrix } from '../src';
import { LinearSolver } from '../src/factor/linear-solver';
import { accumulate } from '../src/matrix/assemble';
import { dissect } from '../src/sparse/dissection';
import { minimumDegree } from '../src/sparse/minimum-degree';
import { operations } from '../src/sparse/ordering';

type Put = (i: number, j: number, value: number) => void;
type Shape = (put: Put, n: number, draw: () => number) => void;

const shuffled = (n: number, draw: () => number) =>
  list(n, (i) => [draw(), i])
    .sort((a, b) => a[0] - b[0])
    .map(([, i]) => i);

const band =
  (lower: number, upper: number): Shape =>
  (put, n, draw) => {
    // Pairs of rows are dominant off the diagonal, so they must be interchanged.
    for (let i = 0; i < n; i++)
      for (let j = Math.max(0, i - lower); j <= Math.min(n - 1, i + upper); j++)
        put(i, j, j === (i ^ 1) ? 9 : 0.5 + draw() / 4);
  };
const ring =
  (skew: number): Shape =>
  (put, n, draw) => {
    const at = shuffled(n, draw);
    for (let i = 0; i < n; i++)
      [-1 - skew, 2.5, skew - 1].forEach((value, k) => put(at[i], at[(i + n + k - 1) % n], value));
  };
/** Units of several equations that feed later ones, with rows and columns numbered at random. */
const plant =
  (unit: number, isPaired: boolean): Shape =>
  (put, n, draw) => {
    const rows = shuffled(n, draw);
    const cols = isPaired ? rows : shuffled(n, draw);
    for (let i = 0; i < n; i++) {
      put(rows[i], cols[i], 4);
      const end = Math.min(n, unit * (Math.floor(i / unit) + 1));
      for (const reach of [unit, unit, end])
        put(rows[i], cols[Math.max(0, end - 1 - Math.floor(Math.abs(draw()) * reach))], draw());
    }
  };
const shapes: [string, string, Shape][] = [
  ['tridiagonal', 'BandFactors', band(1, 1)],
  ['lopsided band', 'BandFactors', band(4, 2)],
  [
    'definite band',
    'BandFactors',
    (put, n) =>
      band(3, 3)(
        (i, j) => put(i, j, i === j ? 7 : Math.cos(i + j)),
        n,
        () => 0,
      ),
  ],
  ['shuffled ring', 'BandFactors', ring(0.3)],
  ['shuffled definite ring', 'BandFactors', ring(0)],
  ['shuffled triangle', 'RowFactors', plant(1, false)],
  ['circuit', 'RowFactors', plant(25, true)],
  ['chemical plant', 'RowFactors', plant(25, false)],
  ['recycling plant', 'RowFactors', plant(1000, false)],
];

function make(shape: Shape, n: number, seed: number, change = (_i: number, _j: number, value: number) => value) {
  const builder = new SparseBuilder(n);
  shape((i, j, value) => builder.add(i, j, change(i, j, value)), n, uniform(seed));
  return builder.build();
}

/** Without refinement, which would hide a slightly wrong factor. */
function expectSolves(solver: LinearSolver, A: SparseMatrix) {
  expect(solver.factor(A)).toBe(true);
  const b = list(A.rows, Math.cos);
  for (const transposed of [false, true]) {
    const x = solver.solve(Float64Array.from(b), undefined, transposed);
    expect(gap(image(entriesOf(transposed ? transpose(A) : A), x), b)).toBeLessThan(1e-10 * largest(x));
  }
}

describe.each(shapes)('%s', (_, storage, shape) => {
  test('is solved both ways, also with new values in the same solver', () => {
    const solver = new LinearSolver();
    fc.assert(
      fc.property(fc.integer({ min: 30, max: 100 }), fc.integer({ min: 1, max: 1e6 }), (half, seed) => {
        expectSolves(solver, make(shape, 2 * half, seed));
        expect(solver.factors.constructor.name).toBe(storage);
        expectSolves(
          solver,
          make(shape, 2 * half, seed, (i, j, value) => value * (2 + Math.sin(i * j + 2 * i))),
        );
      }),
      { seed: 2, numRuns: 8 },
    );
  });

  test('reports what the dense factorization does, with few entries', () => {
    const A = make(shape, 60, 5);
    const [sparse, dense] = [factorize(A), factorize(toDense(A))];
    expect([sparse.method, sparse.negativeEigenvalues]).toEqual([dense.method, dense.negativeEigenvalues]);
    expect(sparse.condition() / dense.condition()).toBeCloseTo(1, 6);
    expect(sparse.entries).toBeLessThan(3 * A.value.length);
    expect(analyze(A).entries).toBeLessThan(2 * sparse.entries);
  });

  test('is singular without one of its rows or columns', () => {
    for (const side of [0, 1])
      expect(factorize(make(shape, 60, 5, (...entry) => (entry[side] === 17 ? 0 : entry[2]))).failure?.reason).toBe(
        'singular',
      );
  });
});

test('a band that is not definite names the pivot, and goes on to LU', () => {
  const A = make(ring(0), 80, 3, (i, j, value) => (i === 31 && j === 31 ? -1 : value));
  expect(factorize(A, { method: 'cholesky' }).failure).toEqual({ reason: 'not-definite', pivot: 31 });
  expectSolves(
    new LinearSolver(),
    make(ring(0), 80, 3, (i, j, value) => (i === j ? 0.7 : value)),
  );
});

test('an irregular mesh with three unknowns at each point is dissected better than by minimum degree', () => {
  const draw = uniform(1);
  const points = list(2500, () => list(3, draw));
  const links = points.map((a) =>
    points.flatMap((b, k) =>
      a !== b && (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 < 0.06 ? [k] : [],
    ),
  );
  const lists = list(3 * points.length, (v) =>
    [Math.floor(v / 3), ...links[Math.floor(v / 3)]]
      .flatMap((k) => [3 * k, 3 * k + 1, 3 * k + 2])
      .filter((u) => u !== v),
  );
  const graph = {
    start: accumulate(Int32Array.from([0, ...lists.map(({ length }) => length)])),
    neighbours: Int32Array.from(lists.flat()),
  };
  const stage = finish(dissect(graph));
  expect(stage.every((value, v) => value === stage[v - (v % 3)])).toBe(true);
  const cost = (stages: Uint8Array) => operations(finish(minimumDegree(graph, stages, () => {})), graph);
  expect(cost(stage)).toBeLessThan(0.85 * cost(new Uint8Array(stage.length)));
});
