import { kindTable } from '@orthant/kit';
import { toMatrix } from '@orthant/linalg';
import { generate } from '@orthant/testproblems';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseGrid } from '../src/compare/grid';
import { performanceRatios, profileLines } from '../src/compare/profile';
import { peersReport } from '../src/peers/report';
import { withFigures } from '../src/record';
import { forms } from '../src/report/forms';
import { ratioChart } from '../src/report/charts';
import { growthPerDecade } from '../src/scale/report';
import { verdictOf, verify } from '../src/verify/verify';

test.each([
  { id: 'grid-system', m: 4 },
  { id: 'nonlinear-convection-diffusion', m: 4, q1: 10 },
  { id: 'nonlinear-grid-sine', m: 4 },
  { id: 'convection-diffusion', m: 4, solution: 'alternating-imaginary' },
  { id: 'obstacle', m: 4 },
  { id: 'centering-z-matrix', n: 8 },
  { id: 'simplicial-dense' },
  { id: 'weighted-8x10' },
  { id: 'random-market' },
  { id: 'rosenbrock' },
  { id: 'exponential-fit' },
  { id: 'extended-beale' },
  { id: 'portfolio', n: 20 },
  { id: 'transport', m: 5 },
  { id: 'coupled-ball-box' },
])('the check passes the solution of $id, and fails it when spoiled', (spec) => {
  const posed = generate(spec);
  const result = kindTable[posed.kind].solve(posed.problem);
  expect(verdictOf({ status: result.status, ...verify(posed, result) })).toBe('solved');
  const vector = (result.prices ?? ('im' in result.x ? result.x.im : result.x)) as Float64Array;
  for (const change of [0.01, NaN]) {
    vector[0] += change;
    expect(verdictOf({ status: 'converged', ...verify(posed, result) })).toBe('false success');
  }
});

test('the check reads complex matrices and bounds', () => {
  const v = (...values: number[]) => Float64Array.from(values);
  // (1 + 2i)(3 − i) = 5 + 5i.
  const linear = { A: { re: toMatrix([[1]]), im: toMatrix([[2]]) }, b: { re: v(5), im: v(5) } };
  expect(verify({ kind: 'linear', problem: linear }, { x: { re: v(3), im: v(-1) } }).error).toBe(0);
  const boxed = { kind: 'lcp', problem: { M: toMatrix([[1]]), q: v(-4), upper: v(2) } } as const;
  expect([2, 1, 4].map((x) => verify(boxed, { x: v(x) }).error)).toEqual([0, 0.25, 0.5]);
});

test('grids expand lists and ranges', () => {
  expect(parseGrid('aor:omega=1,2:r=a').points).toEqual([
    { omega: 1, r: 'a' },
    { omega: 2, r: 'a' },
  ]);
  expect(parseGrid('m:x=-0.3..0.3/0.1').points.map(({ x }) => x)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  for (const bad of ['m:x=1..2', 'm:x=2..1/1', 'm:x=0..1/0', 'm:x', 'm:x=0..1/1e-9'])
    expect(() => parseGrid(bad)).toThrow(/range|name=value|points/);
});

test('a performance profile follows its definition', () => {
  const ratios = performanceRatios([
    [1, 6, Infinity],
    [3, 2, Infinity],
  ]);
  expect(ratios).toEqual([
    [1, 3, Infinity],
    [3, 1, Infinity],
  ]);
  expect(profileLines(['a', 'b'], ratios)[0].points).toEqual([
    [1, 1 / 3],
    [3, 2 / 3],
    [4, 2 / 3],
  ]);
});

test('the growth of nᵖ is 10ᵖ per decade at any spacing', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.5, max: 3, noNaN: true }), fc.integer({ min: 11, max: 1e4 }), (power, n) => {
      expect(
        growthPerDecade([
          [10, 10 ** power],
          [n, n ** power],
        ])[0] /
          10 ** power,
      ).toBeCloseTo(1, 8);
    }),
  );
});

test('the ratio is to the fastest peer that passes the check, and a loss is shown', () => {
  const entry = (contender: string, times: number[], passed = true) => ({
    task: { workload: 'w', title: 'W', contender, group: contender === 'Orthant' ? 'orthant' : 'native', target: 1.5 },
    outcome: { times, passed, error: 0 },
  });
  const entries = [entry('Orthant', [8, 7, 90]), entry('wrong', [1], false), entry('slow', [9]), entry('fast', [4])];
  expect(peersReport(entries as never).sections[0].table!.rows).toEqual([
    ['W', '8 ms', 'fast', '4 ms', 2, 1.5, 'missed'],
  ]);
});

const name = '=<b>a|b_c & 5%';
const table = { columns: ['name', 'value'], rows: [[name, -1]] };
const charts = [ratioChart('plot', name, [{ label: name, ratio: 2 }])];
const report = { title: name, sections: [{ title: name, table, notes: [name], charts }], runs: table, faulty: false };

test('names stay text in every form', () => {
  expect(forms.csv(report)).toBe(`name,value\n"'${name}",-1`);
  expect(forms.md(report)).toContain(String.raw`| =\<b\>a\|b\_c \& 5% | -1 |`);
  expect(forms.tex(report)).toContain(String.raw`=$<$b$>$a$|$b\_c \& 5\% & -1 \\`);
  expect(forms.html(report)).toContain('<svg');
  expect(forms.html(report)).not.toMatch(/<b>|<script/);
});

test('recording replaces the old figures and keeps the prose', () => {
  const page = 'Before\n<!-- pnpm bench record writes from here -->\nstale\n<!-- to here -->\nAfter\n';
  const written = withFigures(page, [report]);
  expect(written).toMatch(/^Before\n[^]*\(\/benchmarks\/plot\.svg\)[^]*After\n$/);
  expect(written).not.toContain('stale');
  expect(withFigures(written, [report])).toBe(written);
  expect(() => withFigures('No marks', [report])).toThrow(/must hold/);
});
