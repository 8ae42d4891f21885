import { finish } from '@orthant/core/internal';
import fc from 'fast-check';
import { EigenvalueDecomposition, inverse, Matrix as MlMatrix } from 'ml-matrix';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  entriesOf,
  flip,
  gap,
  gramRows,
  image,
  largest,
  list,
  product,
  rowsOf,
  stencil,
  uniform,
  type AnyMatrix,
} from '../../../tooling/test/arithmetic';
import { analyze, factorize, factorizeQr, kernelBackend, multiply, toDense, toSparse } from '../src';
import { LinearSolver } from '../src/factor/linear-solver';
import { selectKernels } from '../src/kernels/workspace';
import { AnalysisCache } from '../src/sparse/analysis';

function backwardError(A: AnyMatrix, solve: (b: number[]) => ArrayLike<number>) {
  const entries = entriesOf(A);
  const b = image(
    entries,
    list(entries.cols, (i) => 2 + Math.cos(i)),
  );
  const x = solve(b);
  const size = largest(
    image(
      { ...entries, value: Array.from(entries.value, Math.abs) },
      list(entries.cols, () => 1),
    ),
  );
  return gap(image(entries, x), b) / (size * largest(x) + largest(b));
}

/** Without refinement, which would hide a slightly wrong factor. */
function rawError(A: AnyMatrix, options = {}, sparse = !Array.isArray(A)) {
  const solver = new LinearSolver(undefined, options);
  expect(solver.factor(sparse ? toSparse(entriesOf(A)) : toDense(entriesOf(A)))).toBe(true);
  return backwardError(A, (b) => solver.solve(Float64Array.from(b)));
}

function shuffled(n: number, next: () => number) {
  return list(n, (i) => [next(), i])
    .sort((a, b) => a[0] - b[0])
    .map(([, i]) => i);
}

describe.each(['simd', 'portable'] as const)('on the %s kernels', (backend) => {
  beforeAll(() => selectKernels(backend));
  afterAll(() => selectKernels('simd'));
  test('they are in use', () => expect(kernelBackend()).toBe(backend));

  test.each([
    [1, 1, 1],
    [3, 5, 2],
    [7, 1, 9],
    [131, 130, 133],
    [5, 517, 3],
  ])('product of %i by %i by %i', (m, n, k) => {
    const next = uniform(m);
    const [A, B] = [rowsOf(m, k, next), rowsOf(k, n, next)];
    expect(gap(multiply(A, B).toArray().flat(), product(A, B).flat())).toBeLessThan(k * 1e-15);
  });

  test.each([1, 2, 3, 5, 47, 48, 49, 97, 150])('dense factors of order %i', (n) => {
    const next = uniform(n);
    const A = rowsOf(n, n, next);
    const symmetric = rowsOf(n, n, (i, j) => (i === j && n > 1 && i % 3 > 0 ? 0 : A[i][j] + A[j][i]));
    expect(rawError(A, { method: 'lu' })).toBeLessThan(n * 1e-15);
    expect(rawError(gramRows(n, n, 0.1, next), { method: 'cholesky' })).toBeLessThan(n * 1e-15);
    expect(rawError(symmetric, { method: 'ldl' })).toBeLessThan(n * 1e-15);
    expect(backwardError(flip(A), factorize(A).solveTransposed)).toBeLessThan(1e-15);
    const { realEigenvalues } = new EigenvalueDecomposition(symmetric);
    expect(factorize(symmetric, { method: 'ldl' }).negativeEigenvalues).toBe(
      realEigenvalues.filter((value) => value < 0).length,
    );
  });

  test('grids', () => {
    for (const A of [
      stencil(40, 2, -1, 4, -1),
      stencil(11, 3, -1, 6, -1),
      stencil(40, 2, -1.5, 4, -0.5),
      stencil(30, 2, -1, 1e-3, -1),
    ]) {
      expect(rawError(A)).toBeLessThan(1e-12);
    }
  });

  test('random sparse matrices with empty diagonals and wild scales', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 120 }), fc.nat(), fc.constantFrom(0.005, 0.03, 0.2), (n, seed, density) => {
        const next = uniform(seed);
        const [order, scales] = [shuffled(n, next), list(n, () => 10 ** (8 * next()))];
        const A = rowsOf(
          n,
          n,
          (i, j) => scales[i] * (order[i] === j ? 2 + next() : Math.abs(next()) < density ? next() : 0),
        );
        const factors = factorize(entriesOf(A));
        expect(backwardError(A, factors.solve)).toBeLessThan(1e-15);
        expect(backwardError(flip(A), factors.solveTransposed)).toBeLessThan(1e-14);
        expect(rawError(A, { method: 'lu' }, true)).toBeLessThan(1e-11);
      }),
      { numRuns: 60 },
    );
  });

  test('random quasi-definite matrices', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 90 }), fc.nat(), (n, seed) => {
        const next = uniform(seed);
        const signs = Int8Array.from(list(n, () => (next() < 0 ? -1 : 1)));
        const half = rowsOf(n, n, (i, j) => (signs[i] !== signs[j] && next() > 0.9 ? next() : 0));
        const K = rowsOf(n, n, (i, j) => (i === j ? signs[i] : half[i][j] + half[j][i]));
        expect(rawError(K, { method: 'ldl', signs }, true)).toBeLessThan(1e-13);
        expect(factorize(entriesOf(K), { method: 'ldl' }).negativeEigenvalues).toBe(
          signs.filter((sign) => sign < 0).length,
        );
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    [9, 5, 5],
    [30, 21, 7],
    [6, 13, 6],
    [5, 5, 1],
  ])('QR of %i by %i with rank %i', (m, n, rank) => {
    const next = uniform(m);
    const A = product(rowsOf(m, rank, next), rowsOf(rank, n, next));
    const [qr, b] = [factorizeQr(A), list(m, next)];
    expect(qr.rank).toBe(rank);
    const residual = image(A, qr.solve(b)).map((entry, i) => entry - b[i]);
    expect(largest(image(flip(A), residual))).toBeLessThan(1e-12);
    flip(qr.r().toArray()).forEach((column, k) => {
      expect(gap(qr.applyQ(list(m, (i) => column[i] ?? 0)), flip(A)[qr.permutation[k]])).toBeLessThan(1e-13);
    });
  });
});

test('both kernels give the same bits', () => {
  const A = rowsOf(101, 101, uniform(1));
  const answers = (['portable', 'simd'] as const).map((backend) => {
    selectKernels(backend);
    const solver = new LinearSolver();
    solver.factor(toSparse(stencil(10, 3, -1, 6, -1)));
    return [factorize(A).solve(A[0]), factorizeQr(A).solve(A[0]), solver.solve(new Float64Array(1000).fill(1))];
  });
  expect(answers[0]).toEqual(answers[1]);
});

describe('failures', () => {
  const forms = [
    ['dense', (A: number[][]) => A],
    ['sparse', entriesOf],
  ] as const;
  test.each(forms)('%s: singular and indefinite matrices are reported', (_, form) => {
    expect(
      factorize(
        form([
          [1, 0, 2],
          [3, 0, 4],
          [5, 0, 7],
        ]),
      ).failure,
    ).toEqual({ reason: 'singular', pivot: expect.any(Number) });
    expect(
      factorize(
        form([
          [2, 0, 0],
          [0, -1, 0],
          [0, 0, 3],
        ]),
        { method: 'cholesky' },
      ).failure,
    ).toEqual({ reason: 'not-definite', pivot: 1 });
    const nearly = factorize(
      form([
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ]),
    );
    expect(nearly.failure?.reason).toBe('singular');
    expect(() => nearly.solve([1, 0, 0])).toThrow(/singular to working precision/);
    expect(
      factorize(
        form([
          [1, 2],
          [2, 1],
        ]),
      ).method,
    ).toBe('lu');
  });

  test('rank-deficient products are singular at every size', () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 60 }), fc.nat(), (n, seed) => {
        const next = uniform(seed);
        expect(factorize(product(rowsOf(n, n - 1, next), rowsOf(n - 1, n, next))).failure?.reason).toBe('singular');
        expect(factorize(gramRows(n, n - 1, 0, next)).failure?.reason).toBe('singular');
      }),
    );
  });

  test('ill conditioning without a small pivot is found, and bad scaling is not mistaken for it', () => {
    expect(factorize(rowsOf(70, 70, (i, j) => (i === j ? 1 : i < j ? -1 : 0))).failure?.reason).toBe('singular');
    expect(
      gap(
        factorize([
          [1e-200, 1e-200],
          [1e200, -1e200],
        ]).solve([3e-200, 1e200]),
        [2, 1],
      ),
    ).toBeLessThan(1e-15);
  });

  test('a malformed call names its cause', () => {
    expect(() => factorize([[1, 2]])).toThrow(/square/);
    expect(() =>
      factorize(
        [
          [1, 2],
          [0, 1],
        ],
        { method: 'cholesky' },
      ),
    ).toThrow(/symmetric/);
    expect(() => factorize([[1]]).solve([1, 2])).toThrow(/b must have 1 entry/);
    expect(() => factorize([[1]], { method: 'qr' as never })).toThrow(/'cholesky'/);
  });

  test('a factor that cannot fit is foreseen', () => {
    expect(() =>
      new LinearSolver(undefined, {}, new AnalysisCache(1e5)).factor(toSparse(stencil(12, 3, -1, 6, -1))),
    ).toThrow(/would need/);
  });
});

test('the condition estimate is near the true value', () => {
  const A = rowsOf(40, 40, uniform(3));
  const norm1 = (rows: number[][]) =>
    largest(flip(rows).map((column) => column.reduce((sum, entry) => sum + Math.abs(entry), 0)));
  const ratio = factorize(A).condition() / (norm1(A) * norm1(inverse(new MlMatrix(A)).to2DArray()));
  expect(ratio).toBeGreaterThan(1 / 3);
  expect(ratio).toBeLessThan(1.001);
});

describe('fill', () => {
  const n = 3000;
  const withDiagonal = (pairs: number[][]) => {
    const all = [...list(n, (i) => [i, i]), ...pairs];
    return {
      rows: n,
      cols: n,
      row: all.map(([i]) => i),
      col: all.map(([, j]) => j),
      value: all.map(([i, j]) => (i === j ? n : 1)),
    };
  };

  test('a grid fills far less than its band', () =>
    expect(factorize(stencil(100, 2, -1, 4, -1)).entries).toBeLessThan(0.33 * 100 ** 3));

  test('dense rows are eliminated last', () => {
    const A = withDiagonal(
      list(n - 2, (i) => [
        [0, i + 2],
        [i + 2, 0],
        [1, i + 2],
        [i + 2, 1],
      ]).flat(),
    );
    const factors = factorize(A);
    expect(factors.entries).toBeLessThan(4 * n);
    expect(backwardError(A, factors.solve)).toBeLessThan(1e-14);
  });

  test('a triangular matrix has none', () => {
    const next = uniform(1);
    const A = withDiagonal(list(4 * n, (k) => [k % n, Math.floor(Math.abs(next()) * (k % n))]));
    expect(factorize(A).entries).toBeLessThanOrEqual(5 * n);
  });

  test('shuffling the rows of a grid adds none', () => {
    const A = stencil(50, 2, -1.5, 4, -0.5);
    const order = shuffled(A.rows, uniform(2));
    expect(factorize({ ...A, row: Array.from(A.row, (i) => order[i]) }).entries).toBeLessThan(
      1.3 * factorize(A).entries,
    );
  });
});

test('an analysis serves new values, and each factorization stays valid', () => {
  const matrices = [stencil(20, 2, -1, 4, -1), stencil(20, 2, -2, 1e-9, 1), stencil(20, 2, 1, 9, 1)];
  const analysis = analyze(matrices[0]);
  const all = matrices.map(analysis.factor);
  all.forEach((factors, k) => expect(backwardError(matrices[k], factors.solve)).toBeLessThan(1e-15));
  expect(all[2].entries).toBe(analysis.entries);
});

test.each([
  [40, 300],
  [50, 1200],
])('the rows of a nearly dense block of %i columns and %i rows are eliminated in groups', (n, m) => {
  const next = uniform(m);
  const block = rowsOf(m, n, () => (next() > -0.8 ? next() : 0));
  const K = toSparse(rowsOf(n + m, n + m, (i, j) => (i === j ? 2 * m : (block[i - n]?.[j] ?? block[j - n]?.[i] ?? 0))));
  expect(finish(new AnalysisCache().renew(K, true)).tree.childCount.length).toBeLessThan(m / 8);
  for (const method of ['cholesky', 'lu'] as const) {
    const factors = factorize(K, { method });
    expect(backwardError(K, (b) => factors.solve(b))).toBeLessThan(1e-13);
  }
});
