import { InputError } from '@orthant/core';
import { checkFields, checkParameter, fieldsOf } from '@orthant/core/internal';
import { SparseMatrix, type Matrix } from '@orthant/linalg';
import { generate, minpackRuns, problemCatalog, type ProblemId } from '@orthant/testproblems';
import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { distance, ids, largest, residual, small } from './helpers';

type Values = (x: Float64Array) => ArrayLike<number>;

/** Compares each column with central differences, allowing for their rounding. */
function expectDerivative(f: Values, rows: number[][], x: Float64Array) {
  const h = 1e-5;
  expect([rows.length, rows[0].length]).toEqual([f(x).length, x.length]);
  x.forEach((_, j) => {
    const [ahead, behind] = [h, -h].map((step) => f(x.map((value, k) => (k === j ? value + step : value))));
    rows.forEach((row, i) => {
      const allowed = 1e-8 + 1e-6 * Math.abs(row[j]) + (1e-14 * (1 + Math.abs(ahead[i]))) / h;
      expect(Math.abs((ahead[i] - behind[i]) / (2 * h) - row[j])).toBeLessThan(allowed);
    });
  });
}

describe.each(ids)('%s', (id) => {
  const info = problemCatalog[id as ProblemId];
  const generated = small(id);
  const { kind, problem } = generated;

  it('has valid defaults, and the fields of its kind', () => {
    for (const [name, range] of Object.entries(info.parameters)) {
      if (!range.automatic) checkParameter(name, range.default, range);
    }
    const standard = generate(id);
    expect(standard.kind).toBe(info.kind);
    const fields = fieldsOf(info.kind);
    checkFields(standard.problem, fields);
    expect([...fields.required, ...fields.optional]).toEqual(expect.arrayContaining(Object.keys(standard.problem)));
  });

  it('gives finite data at its smallest size', () => {
    const sizes = Object.entries(info.parameters).filter(([, { type }]) => type === 'integer');
    const smallest = generate(id, Object.fromEntries(sizes.map(([name, { atLeast }]) => [name, atLeast])));
    // A bound may be infinite.
    const text = JSON.stringify(smallest.problem, (name, value) =>
      name === 'lower' || name === 'upper' ? Array.from(value).filter(Number.isNaN) : value,
    );
    expect(text).not.toContain('null');
    if (smallest.solution instanceof Float64Array)
      expect(residual(smallest, smallest.solution) ?? 0).toBeLessThan(1e-9);
  });

  if (generated.solution instanceof Float64Array && residual(generated, generated.solution) !== undefined) {
    it('is solved by its solution', () => {
      expect(residual(generated, generated.solution as Float64Array)).toBeLessThan(1e-9);
    });
  }

  if ('seed' in info.parameters) {
    it('repeats with its seed, and changes with it', () => {
      const data = (seed: number) => {
        const { problem, picture, solution } = small(id, { seed });
        return JSON.stringify([problem, picture, solution]);
      };
      fc.assert(
        fc.property(
          fc.integer({ min: 1, max: 2 ** 31 - 3 }),
          (seed) => data(seed) === data(seed) && data(seed) !== data(seed + 1),
        ),
        { numRuns: 5 },
      );
    });
  }

  if ('f' in problem && (kind !== 'minimize' || problem.gradient)) {
    it('has derivatives that agree with differences', () => {
      const x = problem.x0.map((value, i) => value + 0.2 + 0.1 * Math.sin(3 * i + 1));
      if (kind === 'minimize') {
        expectDerivative((y) => [problem.f(y)], [Array.from(problem.gradient(x))], x);
        if (problem.equalities) expectDerivative(problem.equalities, problem.equalityJacobian(x).toArray(), x);
        else expectDerivative(problem.gradient, problem.hessian(x).toArray(), x);
        return;
      }
      const { f, jacobian, sparsity } = problem as {
        f: Values;
        jacobian(x: Float64Array): Matrix;
        sparsity?: SparseMatrix;
      };
      const rows = jacobian(x).toArray();
      expectDerivative(f, rows, x);
      if (sparsity) rows.forEach((row, i) => row.forEach((value, j) => value && expect(sparsity.get(i, j)).toBe(1)));
    });
  }
});

test.each(['five-point', 'convection-diffusion', 'skewed-convection-diffusion'] as const)(
  '%s plants each named solution',
  (id) => {
    const expected = { alternating: [-1, 1, -1, 1], 'alternating-ramp': [-1, 2, -3, 4], 'one-two': [1, 2, 1, 2] };
    for (const solution of ['alternating', 'alternating-ramp', 'one-two'] as const) {
      expect(residual(generate(id, { m: 2, solution }), Float64Array.from(expected[solution]))).toBeLessThan(1e-13);
    }
    const { kind, problem, solution } = generate(id, { m: 2, solution: 'alternating-imaginary' });
    const { re, im } = solution!;
    expect([kind, largest(re), [...im]]).toEqual(['complex-ave', 0, expected.alternating]);
    expect(
      distance(
        problem.A.apply(re).map((value, i) => value - Math.hypot(re[i], im[i])),
        problem.b.re,
      ),
    ).toBe(0);
    expect(distance(problem.A.apply(im), problem.b.im)).toBe(0);
  },
);

test.each([
  ['contact', { jitter: 0 }],
  ['exponential-fit', { noise: 0 }],
  ['gaussian-peaks-fit', { noise: 0 }],
  ['random-gram-lcp', { n: 70, rank: 5, shift: 0 }],
])('%s has a known solution with %o', (id, parameters) => {
  const generated = generate(id, parameters);
  expect(residual(generated, generated.solution as Float64Array)).toBeLessThan(1e-12);
});

test('large sparse problems store only their nonzeros', () => {
  const stored = (A: Matrix) => (A instanceof SparseMatrix ? A.value.length : Infinity);
  const n = 100_000;
  expect(stored(generate('obstacle', { m: 300 }).problem.M)).toBe(5 * 300 ** 2 - 4 * 300);
  expect(stored(generate('grid-system', { m: 40, dimensions: 3 }).problem.A)).toBe(7 * 40 ** 3 - 6 * 40 ** 2);
  for (const id of ['broyden-tridiagonal', 'penalty', 'variable-dimensioned'] as const) {
    const { jacobian, x0 } = generate(id, { n }).problem;
    expect(stored(jacobian(x0))).toBeLessThan(3 * n);
  }
  const { hessian, x0 } = generate('arrow-up', { n }).problem;
  expect(stored(hessian(x0))).toBe(3 * n - 2);
});

test('the MINPACK set has 55 distinct runs, from scaled starts', () => {
  expect(
    new Set(minpackRuns.map((run) => JSON.stringify(generate(run.problem).parameters) + run.problem.id)).size,
  ).toBe(55);
  expect(minpackRuns.filter((run) => !run.solvable).map((run) => run.problem)).toEqual([
    { id: 'chebyquad', n: 8, factor: 1 },
  ]);
  expect([...generate('rosenbrock', { factor: 10 }).problem.x0]).toEqual([-12, 10]);
  expect([...generate('watson', { n: 2, factor: 10 }).problem.x0]).toEqual([10, 10]);
});

test.each<[unknown, unknown, RegExp]>([
  ['obstacel', {}, /Did you mean 'obstacle'/],
  ['constructor', {}, /Unknown problem/],
  [undefined, {}, /must be an id/],
  ['five-point', { diagonl: 4 }, /Did you mean 'diagonal'/],
  ['five-point', { m: 2.5 }, /m must be an integer/],
  ['five-point', { m: 1e6 }, /the limit is/],
  ['five-point', { solution: 'ones' }, /must be one of/],
  ['five-point', 20, /must be an object/],
  ['weighted-4x7', { n: 3 }, /takes none/],
  ['extended-powell', { n: 6 }, /multiple of 4/],
  ['rosenbrock', { n: 3 }, /at most 2/],
  ['weighted-random', { m: 20 }, /at most n/],
  ['random-psd-sparse', { rank: 101 }, /at most n/],
  [{ id: 'murty' }, { n: 3 }, /not both/],
])('generate(%o, %o) is refused', (id, parameters, message) => {
  const call = () => generate(id as string, parameters as never);
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test.each([
  ['obstacle', { m: 1e6 }, /too large to build with m = 1000000/],
  ['murty', { n: 1e6 }, /the limit is/],
])('%s with %j is refused as too large', (id, parameters, message) => {
  expect(() => generate(id, parameters)).toThrow(InputError);
  expect(() => generate(id, parameters)).toThrow(message);
});
