import { Run } from '../../core/src/run';
import { resolveOptions } from '../../core/src/options';
import { finish } from '@orthant/core/internal';
import { toSparse } from '@orthant/linalg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flip, image, inner, list, rowsOf, uniform, type Rows } from '../../../tooling/test/arithmetic';
import { findConflict } from '../src/certificates/relaxation';

const newRun = () => new Run(resolveOptions({ auto: { summary: '', parameters: {} } }, {}));
const conflictOf = (M: Rows | Parameters<typeof toSparse>[0], d: number[], equalities = 0) =>
  finish(findConflict(toSparse(M), Float64Array.from(d), equalities, newRun()));
const support = (w: Float64Array) => list(w.length, (i) => i).filter((i) => w[i] !== 0);

/** Feasible rows around a point, and k more that no point meets, in units of up to 10^±spread. */
function planted(seed: number, spread: number, conflicting: boolean) {
  const next = uniform(seed);
  const n = 2 + (seed % 7);
  const k = 2 + (seed % n);
  const x = list(n, next);
  const M = rowsOf(k + (seed % 11), n, () => (next() < -0.4 ? 0 : Math.round(64 * next())));
  M[0] = list(n, (j) => -M.slice(1, k).reduce((total, row) => total + row[j], 0));
  const d = image(M, x).map(
    (value, i) => value + (i === 0 && conflicting ? -1 : i < k ? 0.01 / k : 1e3 * (2 + next())),
  );
  const [rowUnits, colUnits] = [M.length, n].map((count) => list(count, () => 10 ** (spread * next())));
  return {
    M: M.map((row, i) => row.map((value, j) => value * rowUnits[i] * colUnits[j])),
    d: d.map((value, i) => value * rowUnits[i]),
    k,
  };
}

test.each([0, 9])('a conflict is proved to rounding, by its own rows alone, in units of 1e±%d', (spread) => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { M, d, k } = planted(seed, spread, true);
      const { w } = conflictOf(M, d)!;
      const terms = image(flip(M.map((row) => row.map(Math.abs))), w);
      image(flip(M), w).forEach((sum, j) => expect(Math.abs(sum)).toBeLessThanOrEqual(1e-14 * terms[j]));
      expect([Math.min(...w) >= 0, inner(d, w) < 0]).toEqual([true, true]);
      expect(support(w).filter((i) => i >= k)).toEqual([]);
      expect(conflictOf(planted(seed, spread, false).M, planted(seed, spread, false).d)).toBeUndefined();
    }),
    { numRuns: 300 },
  );
});

test('of many conflicts, one is named', () => {
  const n = 300;
  const M = rowsOf(2 * n, n, (i, j) => (i >> 1 === j ? (i % 2 === 0 ? 1 : -1) : 0));
  const rows = support(
    conflictOf(
      M,
      list(2 * n, (i) => (i % 2 === 0 ? 1 : -2)),
    )!.w,
  );
  expect(rows).toEqual([rows[0], rows[0] + 1]);
});

test('a long chain of equalities is followed to its end', () => {
  const n = 5000;
  const M = {
    rows: n + 1,
    cols: n,
    row: list(2 * n, (p) => (p + 1) >> 1),
    col: list(2 * n, (p) => p >> 1),
    value: list(2 * n, (p) => (p % 2 === 0 ? 0.3 : -0.3)),
  };
  expect(
    support(
      conflictOf(
        M,
        list(n + 1, (i) => Number(i === 0)),
        n + 1,
      )!.w,
    ),
  ).toHaveLength(n + 1);
});

test('a small conflict shows beside large and huge sides', () => {
  const { w, strength } = conflictOf(
    [
      [-1, 0],
      [0, -1],
      [0, 1],
      [1, 1],
    ],
    [-1e8, -1, 0.99, 1e30],
  )!;
  expect([support(w), strength]).toEqual([[1, 2], expect.closeTo(0.01 / 1.99, 10)]);
});

test('rows that are only nearly dependent prove nothing', () => {
  expect(
    conflictOf(
      [
        [-1, 1],
        [1, -1 - 2 ** -43],
      ],
      [-1, -1],
    ),
  ).toBeUndefined();
});
