import { fieldsOf, solve } from '@orthant/core/internal';
import { expect, test } from 'vitest';
import { judgeEquation } from '../../../packages/ave-solvers/src/judge';
import { checkEquation } from '../../../packages/ave-solvers/src/problem';
import { loadEquation } from '../../../packages/ave-solvers/src/setup';
import { richardson } from './example-method';

test('the method on the architecture page works as a row of a table', () => {
  const { x, status } = solve(
    {
      fields: fieldsOf('ave'),
      methods: { richardson },
      check: checkEquation,
      load: loadEquation,
      judge: judgeEquation,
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
