import { expect, test } from 'vitest';
import { CapacityError } from '../src/errors';
import { cascade, fromBest, outOfMemory, stage, type Cascade, type Stage } from '../src/cascade';
import { solve } from '../src/driver';
import type { Method } from '../src/method-table';
import { positive } from '../src/parameters';
import type { Verdict } from '../src/protocol';

// The problem is x = 0 in one unknown.
type Problem = { x0: Float64Array };

const shrink: Method<Problem, { ratio: number }> = {
  summary: '',
  parameters: { ratio: positive(0.5, '') },
  *iterate({ x0 }, { ratio }) {
    for (const x = x0.slice(); ; x[0] *= ratio) yield { x, residual: Math.abs(x[0]) };
  },
};
const tooLarge: Stage<Problem> = {
  method: 'greedy',
  *iterate() {
    yield;
    throw new CapacityError('Too large.');
  },
};
const plainly = (x: number): Verdict<object> => ({ residual: Math.abs(x), accepted: Math.abs(x) <= 1e-8, fields: {} });

function run(plan: Cascade<Problem>, judge = plainly) {
  const load = () => ({ x0: Float64Array.of(1) });
  const methods = { auto: cascade(plan) };
  return solve(
    { fields: { required: [], optional: [] }, check: () => 0, load, methods, judge: (_, { x }) => judge(x[0]) },
    {},
    {},
  );
}

test('a stage keeps to its budget, and the next may go on from the best point', () => {
  const stages = [stage('a', shrink, { budget: 2 }), stage('b', shrink, { from: fromBest(), budget: 3 })];
  expect(run({ stages })).toMatchObject({ x: Float64Array.of(2 ** -5), method: 'b', status: 'max-iterations' });
  expect(run({ stages: [stages[0], stage('c', shrink, { budget: 3 })] }).x[0]).toBe(2 ** -3);
});

test('no stage runs after a success or a proof, or against its condition', () => {
  const never = stage('never', shrink, { when: ['never', () => false] });
  expect(run({ stages: [never, stage('a', shrink), stage('b', shrink)] }).stats.tried).toEqual(['a']);
  const proof: Stage<Problem> = {
    note: 'a proof',
    *inquire() {
      yield;
      return { status: 'infeasible' };
    },
  };
  expect(run({ stages: [proof, stage('a', shrink)] })).toMatchObject({ status: 'infeasible', stats: { tried: [] } });
});

test('a stage that does not fit in memory ends its group, and the later ones can tell', () => {
  const lean = stage('lean', shrink, { when: ['memory ran out', (_, endings) => outOfMemory(endings)] });
  expect(run({ stages: [{ stages: [tooLarge, stage('a', shrink)] }, lean] }).stats.tried).toEqual(['greedy', 'lean']);
  expect(run({ stages: [lean] }).stats.tried).toEqual([]);
});

test('the judge can refuse a small residual, and its reason reaches the message', () => {
  const strict = (x: number) => ({ ...plainly(x), accepted: x < 1e-20, reason: 'Not yet.' });
  expect(run({ stages: [stage('a', shrink)] }, strict).x[0]).toBe(2 ** -67);
  const result = run({ stages: [stage('a', shrink, { budget: 40 })] }, strict);
  expect([result.converged, result.message]).toEqual([false, expect.stringContaining('Not yet.')]);
});

test('the account of the stages comes from the stages', () => {
  const slow = stage('a', shrink, { with: { ratio: 0.9 }, budget: ['3 n', () => 3] });
  expect(cascade({ stages: [{ when: ['it rains', () => true], from: fromBest(), stages: [slow] }] }).stages).toEqual([
    {
      action: '',
      when: 'it rains',
      from: 'the best point so far',
      stages: [{ action: 'a, with ratio 0.9', budget: '3 n' }],
    },
  ]);
});

test('a group ends as soon as its goal holds, even among the starts of an inner group', () => {
  const inner: Stage<Problem> = {
    from: ['three starts', (problem) => [problem, problem, problem]],
    stages: [stage('a', shrink, { budget: 1 })],
  };
  const group: Stage<Problem> = {
    until: ['two attempts have ended', (_, endings) => endings.length >= 2],
    stages: [inner, stage('never', shrink)],
  };
  const { iterations, stats } = run({ stages: [group, stage('b', shrink, { budget: 1 })] });
  expect([iterations, stats.tried]).toEqual([3, ['a', 'b']]);
});
