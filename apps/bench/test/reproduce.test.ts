import { papers } from '@orthant/testproblems/published';
import { expect, test } from 'vitest';
import { groupBy } from '../src/lists';
import { judge } from '../src/reproduce/judge';
import { planReproduction } from '../src/reproduce/plan';
import { runCell } from '../src/reproduce/run';

/** The tables of dai-2017 have one size each, and are slow, so only their first problem runs. */
const cells = planReproduction([], true)
  .tasks.map(({ cell }) => cell)
  .filter(({ paper, problem }) => paper !== 'dai-2017' || problem.q1 === 600);

test.each([...groupBy(cells, ({ paper, table }) => `${paper}, table ${table}`)])('%s', (_, table) => {
  for (const cell of table.filter(({ caveat }) => caveat === undefined || caveat === 'reference-only')) {
    const outcome = runCell({ command: 'reproduce', cell }, performance.now() + 1e6);
    const expected = cell.caveat && !cell.variants?.safeguarded ? 'not run' : 'match';
    expect(judge(cell, outcome), JSON.stringify({ cell, outcome })).toBe(expected);
  }
});

test('the quick cells cover every table', () => {
  const tables = (list: typeof cells) => new Set(list.map(({ paper, table }) => `${paper} ${table}`));
  expect(tables(cells)).toEqual(tables(Object.values(papers).flatMap((paper) => paper.cells)));
});

test('a cell is judged by the independent figure, and only a caveat explains a difference', () => {
  const cell = { ...papers['shao-2023'].cells[0], printed: { iterations: 5 }, independent: { iterations: 7 } };
  const ours = { converged: true, iterations: 7, verified: true };
  expect(judge(cell, ours)).toBe('match');
  for (const change of [{ iterations: 5 }, { verified: false }, { converged: false }])
    expect(judge(cell, { ...ours, ...change })).toBe('miss');
  expect(judge({ ...cell, caveat: 'rounding-dependent' }, { ...ours, iterations: 5 })).toBe('explained');
  const failing = { ...cell, independent: { converged: false, iterations: 500 } };
  expect(judge(failing, { converged: false, status: 'diverged', iterations: 9 })).toBe('match');
  expect(judge(failing, { converged: false, status: 'time-limit' })).toBe('miss');
  expect(judge(failing, undefined)).toBe('miss');
});
