import { solveModifiedNewton } from '@orthant/splittings';
import { expect, test } from 'vitest';

const { exp, expm1, log, log10, sqrt, atan, tanh, sin, fround } = Math;
type Model = (x: Float64Array) => number[];

const diode = (v: number) => 1e-14 * expm1(v / 0.02585);
const annuity = (rate: number) => (1 - (1 + rate) ** -360) / rate;
const NOW = 1.7e9;

/** A model, its start, the root that is planted in it, and the error allowed in each unknown. */
const planted: [string, Model, number[], number[], number][] = [
  ['a diode from 0 V', ([v]) => [diode(v) + v / 1e3], [0], [0.7], 1e-7],
  ['a diode from 5 V', ([v]) => [diode(v) + v / 1e3], [5], [0.7], 1e-7],
  ['two diodes', ([a, b]) => [a / 1e3 + diode(a - b), diode(b) + b / 1e4 - diode(a - b)], [0, 0], [1.38, 0.68], 1e-7],
  [
    'a weak acid',
    ([h, a]) => [log(h) + log(a) - log(0.1 - a), h - a - 1e-14 / h],
    [1e-7, 0.05],
    [1.3e-3, 1.3e-3],
    1e-10,
  ],
  ['a solubility', ([a, b]) => [log10(a * b * b), 2 * a - b], [1, 1], [2e-4, 4e-4], 1e-11],
  ['a mortgage rate', ([rate]) => [1500 * annuity(rate)], [0.1], [0.004], 1e-10],
  ['a yield', ([rate]) => [1e6 / (1 + rate) ** 30], [0.5], [0.05], 1e-8],
  ['a ramp in Unix time', ([t]) => [atan((t - NOW) / 3600)], [NOW + 86400], [NOW + 600], 1e-2],
  ['a switch in Unix time', ([t, y]) => [tanh((t - NOW) / 600) - y, 5 * y], [NOW + 2000, 0], [NOW + 60, 0.3], 1e-2],
  ['a cubic in single precision', ([x]) => [fround(fround(x) ** 3 + x / 1e3)], [10], [1.3], 1e-5],
  ['a pair in single precision', ([a, b]) => [exp(a) + b, b ** 3 + b - a].map(fround), [3, 3], [0.4, 1.1], 1e-5],
  ['single-precision inputs', (x) => [atan(fround(x[0])), fround(x[1]) ** 2 + fround(x[0])], [6, 5], [0.3, 2.1], 1e-5],
  ['a reaction rate', ([T]) => [1e13 * exp(-12000 / T)], [250], [420], 1e-5],
  ['pipe friction', ([f]) => [1 / sqrt(f) + 2 * log10(1e-4 + 2.51e-5 / sqrt(f))], [1], [0.02], 1e-9],
  ['an eccentric orbit', ([E]) => [E - 0.999 * sin(E)], [0], [1.2], 1e-7],
  ['a saturating uptake', ([s]) => [s / (1e-6 + Math.abs(s))], [1e-3], [2e-6], 1e-13],
  ['a logarithm', ([t]) => [log(t)], [1e6], [1], 1e-7],
];

test.each(planted)('auto solves %s, in any units of the equations', (_, model, x0, root, allowed) => {
  const target = model(Float64Array.from(root));
  for (const unit of [1, 1e-9, 1e12]) {
    const f = (x: Float64Array) => model(x).map((value, i) => (value - target[i]) * (i === 0 ? unit : 1));
    const { status, x } = solveModifiedNewton({ f, x0 });
    expect([unit, status]).toEqual([unit, 'converged']);
    root.forEach((value, j) => expect(Math.abs(x[j] - value)).toBeLessThan(allowed));
  }
});

test.each<[string, Model]>([
  ['a parabola above zero', ([x]) => [x * x + 1]],
  ['an asymptote', ([x]) => [exp(-x)]],
  ['a jump', ([x]) => [x + Math.sign(x - 1e-3) - 1e-3 || 1]],
])('auto finds no root of %s', (_, f) => {
  const { converged, stats } = solveModifiedNewton({ f, x0: [2] });
  expect(converged).toBe(false);
  expect(stats.evaluations).toBeLessThan(5000);
});
