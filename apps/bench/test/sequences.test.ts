import { createWorkspace } from '@orthant/core';
import { solveLcp } from '@orthant/lcp-ipm';
import { expect, test } from 'vitest';
import { priceByElimination } from '../src/peers/brennan-schwartz';
import { orthantInSequence } from '../src/peers/contender';
import { americanPut, predictiveControl } from '../src/peers/sequences';
import { verify } from '../src/verify/verify';

const failures = (steps, answers) => steps.filter((step, k) => !verify(step, answers[k]).passed).length;

test.each([orthantInSequence, priceByElimination])('%o prices the put as a binomial tree does', (solve) => {
  const steps = americanPut(299, 100);
  const answers = solve(steps);
  expect(failures(steps, answers)).toBe(0);
  // At the money, Cox, Ross and Rubinstein's tree gives 0.0987.
  expect(answers.at(-1).x[149]).toBeCloseTo(0.0987, 3);
});

test('a warm start gives way where the edge of exercise moves by many points in a step', () => {
  const workspace = createWorkspace();
  const results = americanPut(4000, 20).map(({ problem }) => solveLcp(problem, { workspace }));
  expect(results.every(({ converged }) => converged)).toBe(true);
  expect(Math.max(...results.map(({ iterations }) => iterations))).toBeLessThanOrEqual(4);
});

test('the controller holds forces at their bounds, and each step passes the check', () => {
  const steps = predictiveControl(3, 8, 10);
  const answers = orthantInSequence(steps);
  expect(failures(steps, answers)).toBe(0);
  expect(Math.max(...answers[0].x.subarray(0, 3).map(Math.abs))).toBeCloseTo(0.5, 6);
});
