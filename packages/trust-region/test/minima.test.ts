// When a fit or a minimum is the answer, and what that may cost.
import { minimize, solveLeastSquares } from '@orthant/trust-region';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gap, image, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';

const { abs, exp, sin } = Math;
const seeds = fc.integer({ min: 1, max: 1e6 });
const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);
const misfit = (model, times, readings) => (p) => times.map((t, i) => model(t, p) - readings[i]);
const decay = (t, [a, k, c]) => a * exp(-k * t) + c;

const solvers = {
  solveLeastSquares: (f, x0) => solveLeastSquares({ f, x0 }),
  minimize: (f, x0) => minimize({ f: (x) => squares(f(x)), x0 }),
};

/** Residuals in opposite pairs around a monotone map, so that `truth` is the only minimum. */
function planted(next) {
  const A = rowsOf(4, 4, (i, j) => (i === j ? 4 : next() / 2));
  const truth = list(4, () => 1 + next() / 2);
  const map = (x) => image(A, x).map((value, i) => value + x[i] ** 3 / 2);
  const f = (x) => map(x).flatMap((value, i) => [0.1, -0.1].map((error) => value - map(truth)[i] + error));
  return { f, truth, x0: truth.map((value) => value * (1 + next() / 2)) };
}

describe.each(Object.entries(solvers))('%s', (_, solve) => {
  const holds = (law) =>
    fc.assert(
      fc.property(seeds, (seed) => {
        const next = uniform(seed);
        law(planted(next), next);
      }),
      { numRuns: 10 },
    );

  it('does not depend on units', () =>
    holds(({ f, truth, x0 }, next) => {
      const units = list(4, () => 10 ** (9 * next()));
      const size = 10 ** (15 * next());
      const own = (y) => units.map((unit, j) => y[j] / unit);
      const result = solve(
        (y) => f(own(y)).map((value) => size * value),
        x0.map((value, j) => value * units[j]),
      );
      expect(result.status).toBe('converged');
      expect(gap(own(result.x), truth)).toBeLessThan(1e-6);
    }));

  it('does not depend on the origin', () =>
    holds(({ f, truth, x0 }, next) => {
      const origin = list(4, () => Math.round(10 ** (7.5 + 1.5 * next())));
      const own = (y) => origin.map((offset, j) => y[j] - offset);
      const result = solve(
        (y) => f(own(y)),
        x0.map((value, j) => value + origin[j]),
      );
      expect(result.status).toBe('converged');
      expect(gap(own(result.x), truth)).toBeLessThan(1e-4);
    }));

  it('does not depend on an unrelated large unknown', () =>
    holds(({ f, truth, x0 }, next) => {
      const far = 10 ** (10 + 2 * next());
      const result = solve((x) => [...f(x.slice(0, 4)), x[4] - far], [...x0, far / 2]);
      expect(result.status).toBe('converged');
      expect(gap(result.x.slice(0, 4), truth)).toBeLessThan(1e-5);
    }));

  it('stays at its own answer', () =>
    holds(({ f, x0 }) => {
      const { x } = solve(f, x0);
      const again = solve(f, x);
      expect(again.status).toBe('converged');
      expect(gap(again.x, x)).toBeLessThan(1e-8);
    }));

  it.each([86_400, 60])('fits a line to readings %d seconds apart in Unix time', (interval) => {
    const f = ([a, b]) => list(20, (i) => a * (1.7e9 + interval * (i >> 1)) + b - (i >> 1) / 2 + (-1) ** i / 20);
    const { status, x } = solve(f, [1, 1]);
    expect([status, x[0] * interval]).toEqual(['converged', expect.closeTo(0.5, 4)]);
  });

  it('claims no minimum of a valley that runs to infinity', () => {
    // Concave data draw a decay with k > 0 towards a straight line, and so a and c apart without end.
    const times = list(10, (t) => t);
    const readings = times.map((t) => 5 - 0.3 * t - 0.01 * t * t);
    const f = misfit((t, [a, root, c]) => decay(t, [a, abs(root), c]), times, readings);
    expect(solve(f, [1, 1, 1]).converged).toBe(false);
  });
});

describe('a fit', () => {
  it.each([0.25, 0.1])('follows growth against calendar years from the rate %d', (rate) => {
    const years = list(10, (i) => 2011 + (i >> 1));
    const readings = years.map((year, i) => 300 * exp(0.2 * (year - 2011)) + 10 * (-1) ** i);
    const { status, x } = solveLeastSquares({
      f: misfit((t, [a, b]) => a * exp(b * t), years, readings),
      x0: [1, rate],
    });
    expect([status, x[1]]).toEqual(['converged', expect.closeTo(0.2, 6)]);
  });

  it('does not step across the pole of a saturation curve', () =>
    fc.assert(
      fc.property(fc.double({ min: -2, max: 2, noNaN: true }), fc.integer({ min: 1, max: 1000 }), (decade, top) => {
        const half = 10 ** decade;
        const doses = list(5, (i) => half * 2 ** i);
        const curve = (s, [v, k]) => (v * s) / (k + s);
        const readings = doses.map((s) => curve(s, [top, half]));
        const { x } = solveLeastSquares({ f: misfit(curve, doses, readings), x0: [1, 1] });
        expect(gap([x[0] / top, x[1] / half], [1, 1])).toBeLessThan(1e-6);
      }),
      { numRuns: 30 },
    ));

  it('keeps the sign of a width that enters only as its square', () => {
    const times = list(35, (i) => 400 + 3 * i);
    const peak = (t, [area, width, centre]) => (area / width) * exp(-(((t - centre) / width) ** 2) / 2);
    const readings = times.map((t) => peak(t, [1.5, 4, 451]));
    for (const centre of [490, 495, 500, 505])
      expect(
        gap(solveLeastSquares({ f: misfit(peak, times, readings), x0: [1, 10, centre] }).x, [1.5, 4, 451]),
      ).toBeLessThan(1e-6);
  });

  it.each([
    [(t, [a, b, c]) => (a + b) * t + c, /tell unknowns x\[0\] and x\[1\] apart/],
    [(t, [a, b, c]) => a * t + b * c, /tell unknowns x\[1\] and x\[2\] apart/],
    [(t, [a, , c]) => a * t + c, /do not depend on unknown x\[1\]/],
  ])('names the redundant unknowns of %s, at little cost', (model, names) => {
    const times = list(20, (i) => i >> 1);
    const readings = times.map((t, i) => 2 + t / 2 + (-1) ** i / 10);
    const { message, objective, stats } = solveLeastSquares({ f: misfit(model, times, readings), x0: [1, 2, 1] });
    expect(message).toMatch(/^Converged/);
    expect(message).toMatch(names);
    expect(objective).toBeCloseTo(0.1, 12);
    expect(stats.evaluations).toBeLessThan(170);
  });

  it('converges fast on very noisy data', () => {
    const times = list(30, (i) => i / 3);
    const readings = times.map((t, i) => decay(t, [4, 0.7, 1]) + 2 * sin(12.9898 * i));
    const f = misfit(decay, times, readings);
    const { x, stats } = solveLeastSquares({ f, x0: [1, 1, 1] });
    expect(gap(x, solveLeastSquares({ f, x0: [1, 1, 1] }, { method: 'levenberg-marquardt' }).x)).toBeLessThan(1e-6);
    expect(stats.evaluations).toBeLessThan(70);
  });
});

describe('a minimum', () => {
  it.each([1e8, 1e12, 1e16, 1e20])('is found at the end of a valley with walls of %d', (wall) => {
    const { status, x } = minimize({ f: ([a, b]) => wall * (a - b) ** 2 + (a + b - 2010) ** 2, x0: [1000, 1000] });
    expect(status).toBe('converged');
    expect(gap(x, [1005, 1005])).toBeLessThan(1e-4);
  });

  it.each([([x]) => 1 + exp(-x), ([x]) => 3 + 1 / (x * x), ([x]) => -Math.tanh(x)])(
    'is not claimed on the tail of %s',
    (f) => {
      expect(minimize({ f, x0: [1] }).converged).toBe(false);
    },
  );

  it('is claimed on a true floor', () => {
    expect(minimize({ f: ([x]) => 1 + Math.max(0, 5 - x) ** 2, x0: [1] })).toMatchObject({
      converged: true,
      objective: 1,
    });
  });

  it.each([1e-3, 1, 1e3])('leaves an idle unknown of size %d near its start', (size) => {
    const { status, x } = minimize({ f: ([a, b]) => a * a * (1 + (b / size) ** 2), x0: [-1.2, size] });
    expect([status, x[0]]).toEqual(['converged', expect.closeTo(0, 6)]);
    expect(abs(x[1])).toBeLessThan(10 * size);
  });

  it('takes about one gradient for each step, and one Hessian in all', () => {
    const n = 20;
    const f = (x) => squares(list(n - 1, (i) => [10 * (x[i + 1] - x[i] ** 2), 1 - x[i]]).flat());
    const { x, iterations, stats } = minimize({ f, x0: list(n, () => 0) });
    expect(
      gap(
        x,
        list(n, () => 1),
      ),
    ).toBeLessThan(1e-7);
    expect(stats.evaluations).toBeLessThan(1.3 * (n + 1) * iterations + 2 * n * n);
  });
});
