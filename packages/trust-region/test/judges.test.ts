import { resolveOptions } from '@orthant/core/internal';
import { leastSquaresMethods, minimize, minimizeMethods, solveLeastSquares } from '@orthant/trust-region';
import { describe, expect, it, test } from 'vitest';
import { Run } from '../../core/src/run';
import { judgeFit } from '../src/least-squares/judge';
import { checkLeastSquares } from '../src/least-squares/problem';
import { loadFit } from '../src/least-squares/setup';
import { judgeMinimum } from '../src/minimize/judge';
import { checkObjective } from '../src/minimize/problem';
import { loadObjective, setUpObjective } from '../src/minimize/setup';
import { setUpSystem } from '../src/nonlinear/setup';

/** A point as a lying method would propose it. No method has run, so the judge remembers nothing. */
const claimed = (x: number[]) => ({ x: Float64Array.from(x), residual: 0 });

function judgedMinimum(f: (x: Float64Array) => number, x: number[], options = {}) {
  const run = new Run(resolveOptions(minimizeMethods, options));
  const checked = checkObjective({ f, x0: x.map(() => 3) }, run);
  return judgeMinimum(loadObjective(checked, run, setUpObjective(checked)), claimed(x), run);
}

function judgedFit(f: (x: Float64Array) => number[], x: number[], bounds = {}) {
  const run = new Run(resolveOptions(leastSquaresMethods, {}));
  const checked = checkLeastSquares({ f, x0: x.map(() => 3), ...bounds }, run);
  return judgeFit(loadFit(checked, run, setUpSystem(checked)), claimed(x), run);
}

describe('the judge of a minimum', () => {
  const wells = ([a, b]: Float64Array) => a * a + (b * b - 1) ** 2 + 2;

  it('accepts one', () =>
    expect(judgedMinimum(wells, [0, 1])).toMatchObject({ accepted: true, fields: { objective: 2 } }));

  it('computes the residual of a point on a slope', () => {
    // |g| / √(H f) along the first axis.
    expect(judgedMinimum(wells, [0.5, 1])).toMatchObject({
      accepted: false,
      residual: expect.closeTo(1 / Math.sqrt(2 * 2.25), 6),
    });
  });

  it('refuses a saddle, and says why', () => {
    expect(judgedMinimum(wells, [0, 0])).toMatchObject({
      accepted: false,
      residual: 0,
      reason: expect.stringMatching(/nearby is lower/),
    });
  });

  it("applies the papers' test on request", () => {
    const options = { method: 'l-bfgs', test: 'gradient' };
    expect(judgedMinimum(wells, [0, 0], options).accepted).toBe(true);
    expect(judgedMinimum(wells, [0.5, 1], options).residual).toBeCloseTo(1, 8);
    expect(judgedMinimum(() => NaN, [0], options)).toMatchObject({ accepted: false, residual: NaN });
  });
});

describe('the judge of a fit', () => {
  const mean = ([a]: Float64Array) => [a - 1, a - 3];

  it('accepts the best fit, and computes the cosine at another point', () => {
    expect(judgedFit(mean, [2])).toMatchObject({ accepted: true, fields: { objective: expect.closeTo(1, 14) } });
    expect(judgedFit(mean, [1])).toMatchObject({ accepted: false, residual: expect.closeTo(Math.SQRT1_2, 6) });
  });

  it('accepts a point that a bound holds', () => expect(judgedFit(mean, [2.5], { lower: [2.5] }).accepted).toBe(true));

  it('refuses a maximum and a plateau, and says why', () => {
    expect(judgedFit(([a]) => [a * a - 1], [0]).reason).toMatch(/nearby is lower/);
    expect(judgedFit(() => [1], [0]).reason).toMatch(/does not change/);
  });
});

test("a refused point keeps its own residual, and the message has the judge's reason", () => {
  for (const result of [minimize({ f: () => 1, x0: [1] }), solveLeastSquares({ f: () => [1], x0: [1] })]) {
    expect(result).toMatchObject({ status: 'stalled', residual: 0, message: expect.stringMatching(/does not change/) });
  }
});

test('no limit makes a saddle a success, or is overrun by the judge', () => {
  for (let maxEvaluations = 1, converged = false; !converged; maxEvaluations += 7) {
    let calls = 0;
    const f = ([a, b]: Float64Array) => (calls++, a * a + a ** 4 + (b * b - 1) ** 2 + 1);
    const result = minimize({ f, x0: [1, 0] }, { maxEvaluations });
    expect(calls).toBeLessThanOrEqual(maxEvaluations);
    expect(maxEvaluations).toBeLessThan(2000);
    converged = result.converged;
    if (converged) expect(result.objective).toBeCloseTo(1, 12);
  }
});

test('the judge evaluates nothing after an abort', () => {
  let calls = 0;
  const f = ([a]: Float64Array) => (calls++, (a - 1) ** 2);
  const result = minimize({ f, x0: [3] }, { signal: AbortSignal.abort() });
  expect([result.status, calls]).toEqual(['aborted', 1]);
});
