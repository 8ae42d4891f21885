import { generate } from '@orthant/testproblems';
import { expect, test } from 'vitest';
import { mersenneUniform, mersenneWords } from '../src/building/random';
import { distance, largest, relax, residual } from './helpers';

test('MT19937 gives its reference outputs', () => {
  const word = mersenneWords(5489);
  const words = Array.from({ length: 10_000 }, word);
  // The last is the check value in the C++ standard.
  expect([words[0], words[9999]]).toEqual([3499211612, 4123659995]);
  expect(Array.from({ length: 2 }, mersenneUniform(42))).toEqual([0.3745401188473625, 0.9507143064099162]);
});

test('random-gram fills R by columns', () => {
  const n = 37;
  const draw = mersenneUniform(456);
  const columns = Array.from({ length: n }, () => Array.from({ length: n }, draw));
  const expected = columns.flatMap((u, i) =>
    columns.map((v, j) => u.reduce((total, value, k) => total + value * v[k], i === j ? n : 0)),
  );
  expect(distance(generate('random-gram', { n }).problem.A.toArray().flat(), expected)).toBeLessThan(1e-12);
});

// ‖F(x0)‖ for the standard problems, to seven digits.
test.each<[string, number, number]>([
  ['rosenbrock', 2, 4.91935],
  ['powell-singular', 4, 14.66288],
  ['powell-badly-scaled', 2, 1.065487],
  ['wood', 4, 8550.557],
  ['helical-valley', 3, 50],
  ['watson', 6, 68.48587],
  ['watson', 9, 88.78955],
  ['chebyquad', 5, 0.2257066],
  ['brown-almost-linear', 10, 16.53022],
  ['discrete-boundary-value', 10, 0.02808058],
  ['discrete-integral', 10, 0.251827],
  ['trigonometric', 10, 0.08411753],
  ['variably-dimensioned', 10, 2240213],
  ['broyden-tridiagonal', 10, 4.582576],
  ['broyden-banded', 10, 18.97367],
])('%s of order %i has the known residual at its start', (id, n, norm) => {
  const { kind, problem } = generate(id, { n });
  expect(kind === 'nonlinear' && Math.hypot(...problem.f(problem.x0)) / norm).toBeCloseTo(1, 5);
});

test('the papers’ small examples have their stated figures', () => {
  const { y } = generate('simplicial-dense').vectors!;
  expect(distance(y, [0, 0.0900001, 0, 0, 0.0548784, 0, 0, 0, 0, 0])).toBeLessThan(1e-7);
  expect([...generate('weighted-4x7').problem.b]).toEqual([47, 47, 10, 40]);
  expect([...generate('weighted-8x10').problem.b]).toEqual([67, 39, 148, 55, 134, 79, 81, 97]);
  const { M, q } = generate('das-4').problem;
  expect([...M.apply([1, 0, 2, 0]).map((value, i) => value + q[i])]).toEqual([0, 0, 0, 7]);
});

test('the membrane touches part of the obstacle', () => {
  const generated = generate('obstacle', { m: 11 });
  const gap = relax(generated.problem, 300);
  expect(residual(generated, gap)).toBeLessThan(1e-10);
  // The centre is a crest, and the middle of an edge is a trough.
  expect(gap[60]).toBe(0);
  expect(gap[5]).toBeGreaterThan(0.05);
});

test('the put is exercised at low prices, and is near its Black-Scholes value at the strike', () => {
  const premium = relax(generate('american-put', { n: 149 }).problem, 1500);
  expect(largest(premium.subarray(0, 35))).toBe(0);
  // The exact value is about 3.48; a single implicit step loses roughly an eighth of it.
  expect(premium[49]).toBeGreaterThan(2.9);
  expect(premium[49]).toBeLessThan(3.48);
});

test('the contact matrix is singular, and the problem is solvable', () => {
  const generated = generate('contact', { boxes: 3 });
  expect(largest(generated.problem.M.apply([1, -1, 1, -1, 0, 0, 0, 0, 2, -2, 2, -2]))).toBeLessThan(1e-14);
  expect(residual(generated, relax(generated.problem, 3000))).toBeLessThan(1e-10);
});

test('a game has positive losses off its diagonal blocks, and every buyer values a good', () => {
  const signs = generate('bimatrix-game', { rows: 1, cols: 2 })
    .problem.M.toArray()
    .map((row) => row.map(Math.sign));
  expect(signs).toEqual([
    [0, 1, 1],
    [1, 0, 0],
    [1, 0, 0],
  ]);
  const rows = generate('random-market', { density: 0.01 }).problem.utilities.toArray();
  expect(rows.every((row) => largest(row) > 0)).toBe(true);
  expect(rows.flat().filter(Boolean).length).toBeLessThan(40);
});
