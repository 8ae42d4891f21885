import { finish } from '@orthant/core/internal';
import { toMatrix, toSparse } from '@orthant/linalg';
import { stepOnBall } from '@orthant/steps/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flip, gap, gramRows, image, length, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';

import { LinearModels } from '../src/models/linear-model';
import { QuadraticModels } from '../src/models/quadratic-model';
import { CompactBfgs, FullBfgs } from '../src/models/secant';

const seeds = fc.integer({ min: 1, max: 1e6 });
const vector = (n: number, next: () => number) => Float64Array.from(list(n, next));

test('the hard case adds the eigenvector to reach the boundary', () => {
  const H = toMatrix(rowsOf(2, 2, (i, j) => (i === j ? [-2, 1][i] : 0)));
  const p = finish(stepOnBall(finish(new QuadraticModels().of(H, Float64Array.of(0, 3))), 2, 1e-6));
  expect(gap(p.map(Math.abs), [Math.sqrt(3), 1])).toBeLessThan(2e-3);
});

test('a least squares step on the boundary is opposite to the gradient of its model', () => {
  fc.assert(
    fc.property(seeds, fc.constantFrom([7, 4], [3, 5], [130, 110]), fc.boolean(), (seed, [m, n], sparse) => {
      const next = uniform(seed);
      const [J, F] = [rowsOf(m, n, next), vector(m, next)];
      const p = finish(stepOnBall(finish(new LinearModels().of(sparse ? toSparse(J) : toMatrix(J), F)), 0.01, 1e-8));
      const g = image(
        flip(J),
        image(J, p).map((value, i) => value + F[i]),
      );
      expect(
        gap(
          p,
          g.map((value) => (-0.01 * value) / length(g)),
        ),
      ).toBeLessThan(1e-8);
    }),
    { numRuns: 20 },
  );
});

test('secant matrices interpolate the last pair, and products undo solves', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const next = uniform(seed);
      const A = gramRows(8, 8, 1, next);
      for (const B of [new CompactBfgs(3, true), new FullBfgs()]) {
        for (let k = 0; k < 6; k++) {
          const [s, v] = [vector(8, next), vector(8, next)];
          B.update(s, Float64Array.from(image(A, s)));
          expect(gap(B.apply(s), image(A, s))).toBeLessThan(1e-10);
          expect(gap(B.apply(B.solve(v)), v)).toBeLessThan(1e-10);
        }
      }
    }),
    { numRuns: 20 },
  );
});
