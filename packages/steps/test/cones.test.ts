import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gap, inner, list, outside, uniform } from '../../../tooling/test/arithmetic';
import { ConeOperator } from '../src/cones/cone-operator';
import { Cones } from '../src/cones/cones';
import { jordanProduct, jordanQuotient, stepToBoundary } from '../src/cones/jordan';

/** Runs a check on random cones, with sources of arbitrary and of interior vectors. */
function forCones(check: (cones: Cones, sizes: number[], any: () => Float64Array, inside: () => Float64Array) => void) {
  const anySizes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(anySizes, fc.nat(), (sizes, seed) => {
      const [cones, next] = [new Cones(sizes), uniform(seed)];
      const block = (size: number) => {
        const v = list(size - 1, next);
        return [Math.hypot(...v) + 0.01 + Math.abs(next()), ...v];
      };
      const any = () => Float64Array.from(list(cones.dimension, next));
      check(cones, sizes, any, () => Float64Array.from(sizes.flatMap(block)));
    }),
  );
}

const along = (x: Float64Array, t: number, d: Float64Array) => x.map((value, i) => value + t * d[i]);

test("the projection gives Moreau's decomposition", () => {
  forCones((cones, sizes, any) => {
    const u = any();
    const p = cones.project(u);
    const rest = along(p, -1, u);
    expect(Math.max(outside(sizes, p), outside(sizes, rest), Math.abs(inner(p, rest)))).toBeLessThan(1e-14);
  });
});

test('its Jacobian agrees with differences', () => {
  forCones((cones, _, any) => {
    const [u, d, h] = [any(), any(), 1e-8];
    const slope = along(cones.project(along(u, h, d)), -1, cones.project(u)).map((value) => value / h);
    expect(gap(new ConeOperator(cones).setProjectionJacobian(u).apply(d), slope)).toBeLessThan(1e-5);
  });
});

test('the Nesterov-Todd scaling takes both points to the same one', () => {
  forCones((cones, _, __, inside) => {
    const [s, z] = [inside(), inside()];
    const W = new ConeOperator(cones).setScaling(s, z);
    expect(gap(W.apply(z), W.apply(s, true))).toBeLessThan(1e-12);
  });
});

test('the Jordan quotient undoes the product', () => {
  expect([...jordanProduct(new Cones([3]), Float64Array.of(1, 2, 3), Float64Array.of(4, 5, 6))]).toEqual([32, 13, 18]);
  forCones((cones, _, any, inside) => {
    const [x, y] = [inside(), any()];
    expect(gap(jordanQuotient(cones, jordanProduct(cones, x, y), x), y)).toBeLessThan(1e-11);
  });
});

test('the longest step ends on the boundary', () => {
  forCones((cones, sizes, any, inside) => {
    const [x, d] = [inside(), any()];
    const t = stepToBoundary(cones, x, d);
    expect(outside(sizes, t === Infinity ? d : along(x, 0.999999 * t, d))).toBe(0);
    if (t < Infinity) expect(outside(sizes, along(x, 1.000001 * t, d))).toBeGreaterThan(0);
  });
});
