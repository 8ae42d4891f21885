import { InputError, problemKinds } from '@orthant/core';
import { expect, test } from 'vitest';
import { guessKind } from '../src';

const x0 = [1, 2];
const square = (x) => x;
const tall = (x) => [...x, 1];
const scalar = () => 1;
const complex = { re: [1], im: [1] };

test.each([
  ['nonlinear', { f: square, x0 }],
  ['nonlinear', { f: (x, out) => void out.set(x), x0, jacobian: square }],
  ['nonlinear', { f: square, x0, c: 3, h: 0.1, A: 1, M: 1, g: 9.81, weights: x0 }],
  ['least-squares', { f: tall, x0 }],
  ['least-squares', { f: square, x0, lower: 0 }],
  ['scalar', { f: scalar, x0: 1 }],
  ['scalar', { f: scalar, lower: 0, upper: 1 }],
  ['minimize', { f: scalar, x0 }],
  ['minimize', { f: scalar, x0, lower: 0, upper: 1 }],
  ['minimize', { f: scalar, x0: [1], gradient: square }],
  ['cone-vi', { f: square, g: square, cones: [2], x0 }],
  ['ave', { A: 1, b: 1, f: square }],
  ['ave', { A: 1, b: 1, f: square, x0, jacobian: square }],
  ['ave', { A: 1, b: 1, B: 1 }],
  ['complex-ave', { A: 1, b: complex, B: 1 }],
  ['lcp', { M: 1 }],
  ['lcp', { M: 1, q: 1, A: 1, b: 1, c: 1, f: square, x0 }],
  ['simplicial-qp', { Q: 1, A: 1, b: 1 }],
  ['weighted-lcp', { A: 1, b: 1, c: 1, weights: 1 }],
  ['fisher-market', { budgets: 1, utilities: 1 }],
  ['socp', { A: 1, b: 1, c: 1 }],
])('%s is told from its fields: %j', (kind, problem) => expect(guessKind(problem)).toBe(kind));

test('no kind is mistaken for another when all its fields are given', () => {
  for (const [kind, { required, optional, returns, neverGuessed }] of Object.entries(problemKinds)) {
    // A and b alone could be an absolute value equation.
    if (neverGuessed || kind === 'linear') continue;
    const f = { number: scalar, square, vector: tall }[returns ?? 'square'];
    const fields = Object.entries({ ...required, ...optional });
    expect(guessKind(Object.fromEntries(fields.map(([name, type]) => [name, type === 'function' ? f : x0])))).toBe(
      // Bounds make a fit of a square system.
      kind === 'nonlinear' ? 'least-squares' : kind,
    );
  }
});

test.each([
  [{ f: scalar, x0: [1] }, /"nonlinear".* or "minimize"/],
  [{ A: 1, b: 1 }, /"linear".* or "ave"/],
  [{ f: square }, /Each also needs x0/],
  [{ f: 3, x0 }, /f must be a function/],
  [{ name: 'none' }, /not those of any problem/],
  [null, /must be an object/],
])('%j settles no kind', (problem, cause) => {
  expect(() => guessKind(problem)).toThrow(InputError);
  expect(() => guessKind(problem)).toThrow(cause);
});
