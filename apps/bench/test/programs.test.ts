import { generate, problemCatalog } from '@orthant/testproblems';
import { minimize } from '@orthant/trust-region';
import { expect, test } from 'vitest';
import { verify } from '../src/verify/verify';

const specs = [
  ...Object.keys(problemCatalog).flatMap((id) => (id.startsWith('hs-') ? [{ id }] : [])),
  { id: 'hanging-chain', m: 20 },
  { id: 'oscillator-control', m: 40 },
];

test.each(specs)('minimize solves $id with no options, and the check fails a spoiled answer', (spec) => {
  const posed = generate(spec);
  const { problem, minimum } = posed;
  const result = minimize(problem);
  expect(result.status).toBe('converged');
  expect(verify(posed, result)).toMatchObject({ passed: true });
  // The published minima have about eight digits.
  if (minimum !== undefined)
    expect(Math.abs(problem.f(result.x) - minimum)).toBeLessThan(1e-6 * Math.max(1, Math.abs(minimum)));
  const x = result.x.map((value) => 1.01 * value);
  expect(verify(posed, { ...result, x, objective: problem.f(x) }).passed).toBe(false);
  expect(
    verify(posed, { ...result, objective: result.objective + 0.01 * (1 + Math.abs(result.objective)) }).passed,
  ).toBe(false);
});
