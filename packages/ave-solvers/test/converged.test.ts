import { solveAve, solveComplexAve } from '@orthant/ave-solvers';
import { diagonalMatrix, toMatrix } from '@orthant/linalg';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flip, image, inner, list, rowsOf, stencil, uniform, type Rows } from '../../../tooling/test/arithmetic';
import { absoluteSolutions } from '../../../tooling/test/exact';
import { bordered, randomUnits, relativeGap, rowError } from '../../../tooling/test/laws';
import { plant, wave } from './equations';

interface Plain {
  A: Rows;
  B: Rows;
  b: number[];
  x0?: ArrayLike<number>;
}

const unit = (n: number) => rowsOf(n, n, (i, j) => Number(i === j));
const byProducts = (M: Rows) => ({ rows: M.length, cols: M.length, apply: (x: Float64Array) => image(M, x) });

/** An equation with one solution. With `shuffled`, no diagonal is dominant. */
function instance(n: number, seed: number, shuffled: boolean) {
  const next = uniform(seed);
  const A = rowsOf(n, n, (i, j) => ((i + Number(shuffled)) % n === j ? 4 * Math.sign(next()) : next() / n));
  const x = list(n, () => Math.sign(next()) * (1 + next() / 2));
  return { ...plant({ A, B: unit(n) }, x), x, next };
}

const always = (check: (n: number, seed: number, flag: boolean) => void) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 10 }), fc.nat(), fc.boolean(), check), { numRuns: 30, seed: 1 });

/** With c = 0.6 + 0.8i, the equation c A z − B|z| = b has the solution z = x / c. */
function turned({ A, B, b, x0 }: Plain) {
  const times = (factor: number) => A.map((line) => line.map((entry) => factor * entry));
  const start = x0 && { re: Array.from(x0, (v) => 0.6 * v), im: Array.from(x0, (v) => -0.8 * v) };
  const result = solveComplexAve({ A: { re: times(0.6), im: times(0.8) }, B, b, x0: start });
  return { ...result, x: result.x.re.map((re, j) => 0.6 * re - 0.8 * result.x.im[j]) };
}

/** Half of A x is moved into f. */
function withTerm({ A, ...rest }: Plain) {
  const half = A.map((line) => line.map((entry) => entry / 2));
  return solveAve({ ...rest, A: half, f: (x) => image(half, x) });
}

describe.each([
  ['solveAve', 1e-13, (problem: Plain) => solveAve(problem)],
  ['solveAve with f', 1e-7, withTerm],
  [
    'solveAve on operators',
    1e-6,
    (problem: Plain) => solveAve({ ...problem, A: byProducts(problem.A), B: byProducts(problem.B) }),
  ],
  ['solveComplexAve', 1e-13, turned],
])('%s', (_, limit, solve) => {
  const expectAnswer = (problem: Plain, truth: number[]) => {
    const result = solve(problem);
    expect(result.status).toBe('converged');
    expect(relativeGap(result.x, truth)).toBeLessThan(limit);
    return result;
  };

  test('does not depend on units, and stays at its own answer', () =>
    always((n, seed, shuffled) => {
      const { A, B, b, x, next } = instance(n, seed, shuffled);
      const units = randomUnits(n, n, next);
      const problem = { A: units.matrix(A), B: units.matrix(B), b: units.side(b) };
      const first = expectAnswer(problem, units.point(x));
      const again = solve({ ...problem, x0: first.x });
      expect([again.iterations, relativeGap(again.x, [...first.x]) < 1e-15]).toEqual([0, true]);
    }));

  // The kink fixes the origin, so this law is about answers and starts that are far from it.
  test('finds an answer far from the origin, and one far from the start', () =>
    always((n, seed, shuffled) => {
      const { A, B, b, x, next } = instance(n, seed, shuffled);
      const moved = x.map((entry) => entry + 1.7e9);
      expectAnswer(plant({ A, B }, moved), moved);
      expectAnswer({ A, B, b, x0: list(n, () => 1e20 * next()) }, x);
    }));

  test('does not depend on a large part, unrelated or fed by the small one', () =>
    always((n, seed, coupled) => {
      const { A, B, x, next } = instance(n, seed, seed % 2 === 0);
      const whole = bordered(A, 4);
      if (coupled) whole[n][0] = 1;
      const truth = [...x, 10 ** (20 + 12 * next())];
      expectAnswer(plant({ A: whole, B: bordered(B, 1) }, truth), truth);
    }));
});

test('small equations in any units agree with enumeration in exact arithmetic', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5 }), fc.nat(), fc.boolean(), (n, seed, sparse) => {
      const next = uniform(seed);
      const units = randomUnits(n, n, next);
      const [A, B] = list(2, () => units.matrix(rowsOf(n, n, () => (sparse && next() > 0 ? 0 : next()))));
      const b = units.side(list(n, () => (sparse && next() > 0.5 ? 0 : next() * 10 ** (3 * next()))));
      const solutions = absoluteSolutions(A, B, b);
      const result = solveAve({ A, B, b });
      expect(result.status).toBe(solutions.length > 0 ? 'converged' : 'infeasible');
      if (result.converged && !sparse)
        expect(Math.min(...solutions.map((x) => relativeGap(result.x, x)))).toBeLessThan(1e-9);
    }),
    { numRuns: 600, seed: 1 },
  );
});

test.each(['auto', 'anderson', 'smoothing-newton'] as const)('%s reaches zero for a zero side', (method) => {
  const result = solveAve({ A: stencil(12, 2, -1, 6, -1), b: list(144, () => 0), x0: wave(144) }, { method });
  expect([result.converged, result.x, result.iterations < 60]).toEqual([true, new Float64Array(144), true]);
});

test('sweeps settle the rows of a side that decays, with no factorization', () => {
  const problem = {
    A: stencil(40, 2, -1, 12, -1),
    b: list(1600, (i) => Math.exp(-((i % 40) ** 2 + (i / 40) ** 2) / 4)),
  };
  const { converged, x, stats } = solveAve(problem);
  expect([converged, stats.factorizations]).toEqual([true, 0]);
  expect(rowError({ ...problem, B: diagonalMatrix(list(1600, () => 1)) }, x)).toBeLessThan(1.01e-8);
});

test('a long beam is solved to the limit of precision', () => {
  const n = 50_000;
  const result = solveAve({ A: stencil(n, 1, -1, 3, -1), b: list(n, () => 0.1) });
  expect([result.status, result.message]).toEqual(['converged', expect.stringContaining('limit of precision')]);
  expect(
    relativeGap(
      result.x,
      list(n, (i) => 0.05 * (i + 1) * (n - i)),
    ),
  ).toBeLessThan(1e-6);
});

test('f may cancel within itself, but an asymptote is no root', () => {
  const onlyF = (f: (x: number) => number) => solveAve({ A: [[0]], B: [[0]], b: [0], x0: [1], f: ([x]) => [f(x)] });
  expect(onlyF((x) => 1e-12 * (x * x - 2)).x[0]).toBeCloseTo(Math.SQRT2, 14);
  expect(onlyF((x) => Math.exp(-x)).converged).toBe(false);
});

describe('an equation with no solution', () => {
  /** Checks |Aᵀy| ≤ y and bᵀy > 0. */
  const expectProof = (A: Rows, b: number[], y: Float64Array) => {
    image(flip(A), y).forEach((slope, j) => expect(Math.abs(slope)).toBeLessThanOrEqual(y[j] * (1 + 1e-12)));
    expect(inner(b, y)).toBeGreaterThan(0);
  };

  test('is refuted in a small block of a large problem, which the message names', () => {
    // x₀ = 1 and |x₀| = 2, which the relaxation allows.
    const A = bordered(bordered(toMatrix(stencil(200, 1, -1, 3.5, -1)).toArray(), 1), 0);
    const B = bordered(bordered(unit(200), 0), 0);
    B[201][200] = -1;
    const result = solveAve({ A, B, b: [...wave(200), 1, 2] });
    expect(result).toMatchObject({ status: 'infeasible', message: expect.stringContaining('rows 200 and 201') });
  });

  test.each([6, 40])('of order %d gets a certificate on the rows in conflict alone', (n) => {
    const next = uniform(n);
    const A = rowsOf(n, n, (i, j) => (i === 2 || i === 4 ? 0.9 * Number(j === 6 - i) : i === j ? 4 : next() / n));
    const b = list(n, (i) => (i === 2 ? 1 : i === 4 ? -0.5 : next()));
    const { status, message, certificate } = solveAve({ A, b });
    expect([status, message]).toEqual(['infeasible', expect.stringContaining('rows 2 and 4 together')]);
    expectProof(A, b, certificate!);
    const units = randomUnits(n, n, next);
    const other = solveAve({ A: units.matrix(A), B: units.matrix(unit(n)), b: units.side(b) });
    expect(other.message).toContain('rows 2 and 4 together');
    expectProof(A, b, Float64Array.from(units.side([...other.certificate!])));
  });

  test('of 10,000 unknowns takes little work, with a proof or without one', () => {
    const proved = solveAve({ A: stencil(10_000, 1, -0.2, 0.4, -0.2), b: list(10_000, () => 1) });
    expect([proved.status, proved.iterations < 200, proved.stats.factorizations < 80]).toEqual([
      'infeasible',
      true,
      true,
    ]);
    // Row 0 says x₀ = 1, row 1 says |x₀| = 2, and the chain hangs on them.
    const chain = stencil(10_000, 1, -1, 4, -1);
    const A = {
      ...chain,
      value: list(chain.value.length, (k) => (chain.row[k] > 1 ? chain.value[k] : Number(k === 0))),
    };
    const B = {
      rows: 10_000,
      cols: 10_000,
      row: list(9999, (i) => i + 1),
      col: list(9999, (i) => i && i + 1),
      value: list(9999, (i) => (i ? 1 : -1)),
    };
    const open = solveAve({ A, B, b: [1, 2, ...wave(9998)] });
    expect([open.status, open.iterations < 600, open.stats.factorizations < 80]).toEqual(['stalled', true, true]);
    expect(open.residual).toBeLessThanOrEqual(1);
  });
});
