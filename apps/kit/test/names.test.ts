import { expect, test } from 'vitest';
import { describeParameter } from '../src/names';

test.each([
  [12345, '12345'],
  [2 ** 31 - 2, '2147483646'],
  [1 / 3, '0.3333'],
  [1e-10, '1e-10'],
])('the default %d is shown as %s', (value, text) => {
  expect(describeParameter({ type: 'number', description: '', default: value }).standard).toBe(text);
});
