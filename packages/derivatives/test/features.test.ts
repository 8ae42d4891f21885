import { expect, test } from 'vitest';
import { list } from '../../../tooling/test/arithmetic';
import { checkJacobian, estimateJacobian } from '../src';

const { cos, exp, fround, sin } = Math;
const NOW = 1.7e9;

test.each<[string, (t: number) => number, (t: number) => number, number]>([
  ['a narrow peak', (t) => exp(-((t / 5) ** 2)), (t) => (-2 * t * exp(-((t / 5) ** 2))) / 25, 0.25],
  ['a tide on a large mean', (t) => 100 + sin(t / 600), (t) => cos(t / 600) / 600, 20],
])('%s in Unix time is neither jumped nor taken for noise', (_, value, slope, spacing) => {
  const f = ([t]: Float64Array) => [value(t - NOW)];
  for (const t of list(40, (k) => (k + 1) * spacing)) {
    expect(estimateJacobian(f, [NOW + t]).get(0, 0) / slope(t)).toBeCloseTo(1, 3);
    expect(checkJacobian(f, () => [[slope(t)]], [NOW + t]).ok).toBe(true);
  }
});

test.each([0, 0.01, 1.3])('a slip of 5 percent shows in single precision at %d', (at) => {
  const f = ([a, b]: Float64Array) => [fround(exp(fround(a)) * fround(b))];
  const passes = (factor: number) => checkJacobian(f, ([a, b]) => [[factor * exp(a) * b, exp(a)]], [at, 250]).ok;
  expect([passes(1), passes(1.05)]).toEqual([true, false]);
});
