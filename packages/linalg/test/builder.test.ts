import { InputError } from '@orthant/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { list } from '../../../tooling/test/arithmetic';
import { SparseBuilder } from '../src';

test('any run of entries, elements, builds and resets gives the sums of a dense table', () => {
  const indices = (size: number) => fc.array(fc.nat(size - 1), { minLength: 1, maxLength: 6 });
  const step = fc.tuple(fc.nat(5), indices(3), indices(50), fc.integer({ min: -3, max: 3 }));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const builder = new SparseBuilder(3, 50);
      const table = list(3, () => list(50, () => 0));
      const pattern = new Set<number>();
      const built: [ReturnType<SparseBuilder['build']>, number[][], number][] = [];
      const note = (i: number, j: number, value: number) => (pattern.add(50 * i + j), (table[i][j] += value), value);
      for (const [action, rows, cols, value] of [...steps, [0, [], [], 0] as (typeof steps)[0]]) {
        if (action === 0) built.push([builder.build(), structuredClone(table), pattern.size]);
        else if (action === 1) table.forEach((row) => (builder.reset(), row.fill(0)));
        else if (action === 2) builder.add(rows[0], cols[0], note(rows[0], cols[0], value));
        else
          builder.addElement(
            rows,
            rows.map((i, a) => cols.map((j, b) => note(i, j, value + a - 2 * b))),
            cols,
          );
      }
      for (const [A, sums, entries] of built) expect([A.toArray(), A.value.length]).toEqual([sums, entries]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each<[RegExp, (builder: SparseBuilder) => unknown]>([
  [/-1 by -1/, () => new SparseBuilder(-1)],
  [/\(2, 0\) lies outside/, (builder) => builder.add(2, 0, 1)],
  [/\(0, 0.5\) lies outside/, (builder) => builder.add(0, 0.5, 1)],
  [/entry \(0, 1\) must be a finite number/, (builder) => builder.add(0, 1, NaN)],
  [/rows must be an array/, (builder) => builder.addElement(0 as never, [[1]])],
  [/cols\[1\] must be a whole number/, (builder) => builder.addElement([0], [[1, 1]], [0, 2])],
  [/element must be 2 by 2/, (builder) => builder.addElement([0, 1], [[1, 1]])],
  [/element\[0\]\[1\]/, (builder) => builder.addElement([0], [[1, Infinity]], [0, 1])],
])('refuses with %s and adds nothing', (message, call) => {
  const builder = new SparseBuilder(2);
  expect(() => call(builder)).toThrow(InputError);
  expect(() => call(builder)).toThrow(message);
  expect(builder.build().value).toHaveLength(0);
});
