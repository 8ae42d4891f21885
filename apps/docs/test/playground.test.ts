import { generate } from '@orthant/testproblems';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromFragment, toFragment } from '../src/playground/link';
import { choose, defaultSettings, testProblems, type Settings } from '../src/playground/settings';
import { solve, type Report } from '../src/playground/solve';
import { facetsOf } from '../src/playground/surface';
import { Trace } from '../src/playground/trace';

async function run(changes: Partial<Settings>): Promise<Report> {
  const reports: Report[] = [];
  const settings = { ...defaultSettings(), methods: [choose('auto')], ...changes };
  await solve({ settings, index: 0 }, new AbortController().signal, (report) => reports.push(report));
  return reports.at(-1)!;
}

async function solution(report: Report): Promise<number[]> {
  return (await report.outcome!.downloads['x.csv'].text()).trim().split('\n').map(Number);
}

describe('links', () => {
  test('carry any text unchanged', () => {
    const text = fc.string({ unit: 'grapheme' }).filter((value) => value.trim() !== '');
    fc.assert(
      fc.property(text, text, (M, omega) => {
        const methods = [choose('lemke'), { method: 'projected-sor', parameters: { omega } }];
        const settings: Settings = {
          ...defaultSettings(),
          source: 'own',
          texts: { M },
          methods,
          options: { tolerance: M },
        };
        expect(fromFragment(toFragment(settings))).toEqual(settings);
      }),
    );
  });

  test('leave out text that the form does not show', () => {
    const files = { M: new File(['1'], 'M.csv') };
    const texts = { M: '7', q: '1', budgets: '3' };
    expect(fromFragment(toFragment({ ...defaultSettings(), source: 'own', texts, files })).texts).toEqual({ q: '1' });
  });

  test.each([
    ['problem=obstacel', /Did you mean 'obstacle'/],
    ['problem=constructor', /Unknown problem/],
    ['set.__proto__=1', /no parameter named "__proto__"/],
    ['kind=nonlinear', /needs a function/],
    ['kind=ave&data.f=1', /no field named "f"/],
    ['method=gaor', /Unknown method/],
    ['option.onIteration=1', /no option named/],
    ['method=auto&'.repeat(7), /At most 6/],
  ])('refuse %s', (fragment, message) => expect(() => fromFragment(fragment)).toThrow(message));
});

describe('a solve', () => {
  test.each(Object.keys(testProblems))('of %s gives finite numbers to draw', async (problem) => {
    const { outcome, error } = await run({ problem, options: { maxIterations: '1' } });
    expect(error).toBeUndefined();
    expect(outcome!.drawing.series.every(({ values }) => values.length > 0 && values.every(Number.isFinite))).toBe(
      true,
    );
  });

  test('reads text and files, with the reading options', async () => {
    const files = { M: new File(['0\t1\n2\t1\n1\t2\n'], 'M.tsv') };
    const report = await run({
      source: 'own',
      files,
      texts: { q: 'q\n-4\n1' },
      reading: { header: 'true', delimiter: 'tab' },
    });
    expect(await solution(report)).toEqual([expect.closeTo(2), 0]);
  });

  test('reads a problem file', async () => {
    const problemFile = new File(['{"M": [[4]], "q": [-2]}'], 'one.json');
    expect(await solution(await run({ source: 'own', problemFile }))).toEqual([expect.closeTo(0.5)]);
  });

  test.each<[string, Partial<Settings>]>([
    ['problem', { parameters: { m: '-1' } }],
    ['options', { options: { tolerance: 'tight' } }],
    ['method 0', { methods: [{ method: 'projected-sor', parameters: { omega: '5' } }] }],
    ['field M', { source: 'own', texts: { M: '1 2\n3', q: '1 2' } }],
    ['field q', { source: 'own', texts: { M: '1' } }],
    ['field q', { source: 'own', texts: { M: '1', q: '1 2 3' } }],
    ['field constant', { source: 'own', kind: 'socp', texts: { c: '1', constant: '1 2' } }],
  ])('puts an error beside %s', async (place, changes) => expect((await run(changes)).error?.place).toBe(place));

  test('draws the membrane, not the gap', async () => {
    const report = await run({ parameters: { m: '10' } });
    const { picture } = generate('obstacle', { m: 10 });
    const obstacle = picture?.type === 'grid' ? picture.obstacle! : [];
    const expected = (await solution(report)).map((gap, i) => gap + obstacle[i]).slice(50, 60);
    expect([...report.outcome!.drawing.series[0].values]).toEqual(expected);
  });
});

test('a long curve is thinned, and keeps both ends', () => {
  const trace = new Trace();
  for (let iteration = 0; iteration <= 100_001; iteration++) trace.add({ iteration, residual: 1 });
  const points = trace.points();
  expect([points[0].iteration, points.at(-1)!.iteration]).toEqual([0, 100_001]);
  expect(points.length).toSatisfy((count: number) => count >= 300 && count <= 601);
});

test('a flat or a large grid gives a bounded surface', () => {
  const facets = facetsOf(new Float64Array(300 * 300), 300, 300);
  expect([facets.length, facets.some(({ points }) => points.includes('NaN'))]).toEqual([59 * 59, false]);
});
