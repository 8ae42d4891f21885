import { byResidual, fieldsOf, solve } from '@orthant/core/internal';
import { expect, test } from 'vitest';
import { toEquation } from '../../../packages/ave-solvers/src/equation';
import { Residual } from '../../../packages/ave-solvers/src/residual';
import { richardson } from './example-method';

test('the method on the architecture page works as a row of a table', () => {
  const { x, status } = solve(
    {
      fields: fieldsOf('ave'),
      methods: { richardson },
      check: toEquation,
      load: (equation) => equation,
      judge: (equation, { x }, run) => byResidual(new Residual(equation, run).test(x).residual, run, {}),
    },
    {
      A: [
        [4, 1],
        [1, 3],
      ],
      b: [1, -7],
    },
    { method: 'richardson', step: 0.2 },
  );
  expect([status, ...x]).toEqual(['converged', expect.closeTo(1, 6), expect.closeTo(-2, 6)]);
});
