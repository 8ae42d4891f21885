import { expect, test } from 'vitest';
import { clamp, toBounds } from '../src/bounds';
import { toVector } from '../src/vector-input';

test('a matrix with one row or one column serves as a vector, and no other does', () => {
  expect([...toVector({ rows: 2, cols: 1, toArray: () => [[1], [2]] }, 'b')]).toEqual([1, 2]);
  expect([...toVector({ rows: 1, columns: 2, to1DArray: () => [1, 2] }, 'b')]).toEqual([1, 2]);
  expect(() => toVector({ rows: 2, cols: 2, toArray: () => [] }, 'b')).toThrow(/b must be a vector, but is a 2 by 2/);
  expect(() => toVector('12', 'b')).toThrow(/b must be an array/);
  expect(() => toVector({ length: 1e9 }, 'b')).toThrow(/the limit is/);
});

test('bounds default to none, must leave room, and keep NaN visible', () => {
  const bounds = toBounds({ upper: [1, Infinity, 0] }, 3, 0);
  expect([...clamp(Float64Array.of(2, -1, NaN), bounds)]).toEqual([1, 0, NaN]);
  expect([...toBounds({}, 1).lower]).toEqual([-Infinity]);
  expect(() => toBounds({ lower: [0, 2], upper: [1, 1] }, 2)).toThrow(/lower\[1\] = 2/);
});

test('one number bounds every unknown', () => {
  expect(toBounds({ lower: 0, upper: 2 }, 2)).toEqual({ lower: Float64Array.of(0, 0), upper: Float64Array.of(2, 2) });
  expect([...toBounds({ lower: -Infinity }, 2, 0).lower]).toEqual([-Infinity, -Infinity]);
  expect(() => toBounds({ upper: NaN }, 2)).toThrow(/upper must be a number/);
  expect(() => toBounds({ lower: 1, upper: 0 }, 2)).toThrow(/No number lies between/);
});
