import { InputError } from '@orthant/core';
import { minimize, minimizeAsync, minimizeMethods } from '@orthant/trust-region';
import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { gap } from '../../../tooling/test/arithmetic';

type Vector = Float64Array;
const { exp, hypot, log, sin, sqrt, PI } = Math;
const vector = (n: number, entry: (j: number) => number) => new Float64Array(n).map((_, j) => entry(j));
const total = (x: Vector) => x.reduce((sum, value) => sum + value, 0);
const seeded = { seed: 17, numRuns: 25 };

/** Throws if the function is called outside the bounds. */
const within =
  <Value>(lower: number, upper: number, f: (x: Vector) => Value) =>
  (x: Vector) => {
    if (!x.every((value) => value >= lower && value <= upper)) throw new Error(`called at ${x}`);
    return f(x);
  };

describe('bounds', () => {
  it('projects any point on a box, and never evaluates outside it', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 1, maxLength: 6 }), (tenths) => {
        const f = within(-1, 1, (x) => 1 + total(x.map((value, j) => (value - tenths[j] / 10) ** 2)));
        const result = minimize({ f, x0: tenths.map(() => 5), lower: -1, upper: 1 });
        const nearest = tenths.map((tenth) => Math.max(-1, Math.min(1, tenth / 10)));
        expect(result.status).toBe('converged');
        expect(gap(result.x, nearest)).toBeLessThan(1e-6);
      }),
      seeded,
    );
  });

  it('fixes an unknown between equal bounds', () => {
    const f = ([a, b]: Vector) => (a - b) ** 2 + a;
    const { x, converged } = minimize({ f, x0: [0, 0], lower: [-9, 2], upper: [9, 2] });
    expect([converged, x[1]]).toEqual([true, 2]);
    expect(x[0]).toBeCloseTo(1.5, 6);
  });

  it('leaves a maximum that lies on a bound', () => {
    const { x, converged } = minimize({ f: ([a, b]) => 1 - a * a + (b - 1) ** 2, x0: [0, 1], lower: 0, upper: 2 });
    expect([converged, x[0]]).toEqual([true, 2]);
  });

  it.each([
    [3000, true],
    [150, false],
  ])('takes %i unknowns (gradient: %s)', (n, hasGradient) => {
    const pull = vector(n, (j) => 2 + sin(j));
    const f = within(0.5, 1, (x) => total(x.map((value, j) => exp(value) - pull[j] * value)));
    const gradient = hasGradient ? within(0.5, 1, (x) => x.map((value, j) => exp(value) - pull[j])) : undefined;
    const result = minimize({ f, gradient, x0: vector(n, () => 0.7), lower: 0.5, upper: 1 });
    const answer = pull.map((value) => Math.max(0.5, Math.min(1, log(value))));
    expect(result.status).toBe('converged');
    expect(gap(result.x, answer)).toBeLessThan(1e-5);
  });
});

describe.each(['auto', 'sqp', 'interior-point'] as const)('constraints by %s', (method) => {
  it('designs the can of least area, with its multiplier, in any units', () => {
    const power = fc.integer({ min: -8, max: 8 }).map((exponent) => 10 ** exponent);
    fc.assert(
      fc.property(power, power, power, power, (ofRadius, ofHeight, ofArea, ofVolume) => {
        const result = minimize(
          {
            f: within(0, Infinity, ([r, h]) => ofArea * 2 * PI * (r / ofRadius) * (r / ofRadius + h / ofHeight)),
            inequalities: ([r, h]) => [ofVolume * (330 - (PI * (r / ofRadius) ** 2 * h) / ofHeight)],
            x0: [5 * ofRadius, 10 * ofHeight],
            lower: 0,
          },
          { method },
        );
        const radius = Math.cbrt(330 / 2 / PI);
        const found = [result.x[0] / ofRadius, result.x[1] / ofHeight];
        expect(result.status).toBe('converged');
        expect(gap(found, [radius, 2 * radius])).toBeLessThan(1e-5);
        expect((result.multipliers.inequalities[0] * ofVolume) / ofArea).toBeCloseTo(2 / radius, 4);
      }),
      seeded,
    );
  });

  it('is not misled by a far origin, a constant in f, or a repeated row', () => {
    const origin = 1e5;
    const circle = ([a, b]: Vector) => (a - origin) ** 2 + b * b - 2;
    const result = minimize(
      { f: ([a, b]) => 1e3 + (a - origin) + b, equalities: (x) => [circle(x), 3 * circle(x)], x0: [origin - 2, 0.5] },
      { method },
    );
    expect(result.status).toBe('converged');
    expect(gap([result.x[0] - origin, result.x[1]], [-1, -1])).toBeLessThan(1e-4);
  });

  it('leaves a maximum on a circle', () => {
    const result = minimize({ f: ([a]) => a, equalities: ([a, b]) => [a * a + b * b - 1], x0: [1, 0] }, { method });
    expect(result.status).toBe('converged');
    expect(result.x[0]).toBeCloseTo(-1, 7);
  });

  it('names the constraints that conflict, and no others', () => {
    const inequalities = ([a, b]: Vector) => [a * a + b * b - 1, -b - 50, 3 - a];
    const { status, message } = minimize({ f: ([a, b]) => a + b * b, inequalities, x0: [0.5, 2] }, { method });
    expect(status).toBe('local-minimum');
    expect(message).toContain('inequalities[0] and inequalities[2]');
    expect(message).not.toContain('inequalities[1]');
  });

  it('claims no minimum of an objective that has none', () => {
    const result = minimize({ f: ([a, b]) => -a - b, equalities: ([a, b]) => [a - 2 * b], x0: [1, 1] }, { method });
    expect(result.converged).toBe(false);
  });
});

test('a minimum that is not isolated, with more contacts than it needs: seven discs in a circle', () => {
  const inequalities = (x: Vector) =>
    [0, 2, 4, 6, 8, 10, 12].flatMap((i, count, all) => [
      x[i] ** 2 + x[i + 1] ** 2 - (1 - x[14]) ** 2,
      ...all.slice(0, count).map((j) => 4 * x[14] ** 2 - (x[i] - x[j]) ** 2 - (x[i + 1] - x[j + 1]) ** 2),
    ]);
  const x0 = vector(15, (j) => (j === 14 ? 0.01 : 0.5 * sin(j * j)));
  const lower = vector(15, (j) => (j === 14 ? 0 : -1));
  const result = minimize({ f: (x) => -x[14], inequalities, x0, lower, upper: 1 }, { maxEvaluations: 10_000 });
  expect(result.status).toBe('converged');
  expect(result.x[14]).toBeCloseTo(1 / 3, 8);
});

test.each([0, 1e3, 1e6])('a fixed cost of %d leaves the multipliers as they are', (cost) => {
  const inequalities = ([a, b]: Vector) => [4 - a - 2 * b, 3 - 2 * a - b];
  const result = minimize({ f: ([a, b]) => cost + 2.3 * a + 3.1 * b, inequalities, x0: [5, 5] });
  expect(result.status).toBe('converged');
  expect(gap(result.multipliers.inequalities, [1.3, 0.5])).toBeLessThan(1e-5);
});

test('rows that are nearly alike: the best line for exp on a fine grid', () => {
  const errors = ([a, b]: Vector) => vector(2001, (i) => exp(i / 2000) - a - (b * i) / 2000);
  const inequalities = (x: Vector) => [...errors(x)].flatMap((error) => [error - x[2], -error - x[2]]);
  const result = minimize({ f: (x) => x[2], inequalities, x0: [0, 0, 1] }, { method: 'sqp' });
  // The error alternates at 0, at log(e − 1) and at 1.
  const slope = Math.E - 1;
  expect(result.status).toBe('converged');
  expect(result.objective).toBeCloseTo((1 - slope + slope * log(slope)) / 2, 6);
});

describe('large programs', () => {
  it('hangs a chain from values alone and a slack start', () => {
    // Each link pulls sideways with the same force, so its slope is the weight below it over that force.
    const [links, force] = [250, 70];
    const joints = [0, 0];
    for (let k = 0; k < links; k++) {
      const slope = (k - (links - 1) / 2) / force;
      joints.push(joints[2 * k] + 1 / hypot(1, slope), joints[2 * k + 1] + slope / hypot(1, slope));
    }
    const answer = joints.slice(2, -2);
    const at = (x: Vector, j: number) => (j < 2 || j >= 2 * links ? joints[j] : x[j - 2]);
    const side = (x: Vector, j: number) => at(x, j + 2) - at(x, j);
    const result = minimize({
      f: (x) => x.reduce((sum, value, j) => sum + (j % 2) * value, 0),
      equalities: (x) => vector(links, (k) => sqrt(side(x, 2 * k) ** 2 + side(x, 2 * k + 1) ** 2) - 1),
      x0: answer.map((value, j) => (j % 2 ? 0.8 * value : value)),
    });
    expect([result.status, result.method]).toEqual(['converged', 'interior-point']);
    expect(gap(result.x, answer)).toBeLessThan(1e-5);
    expect(result.iterations).toBeLessThan(links / 4);
  });

  it('keeps a dense row among thousands of unknowns', () => {
    const energy = vector(2000, (j) => 3 * sin(j));
    const weights = energy.map((value) => exp(-value));
    const partition = total(weights);
    const result = minimize({
      f: within(1e-12, 1, (p) => total(p.map((share, j) => share * (log(share) + energy[j])))),
      gradient: (p) => p.map((share, j) => log(share) + energy[j] + 1),
      equalities: (p) => [total(p) - 1],
      equalityJacobian: () => [energy.map(() => 1)],
      x0: energy.map(() => 1 / energy.length),
      lower: 1e-12,
    });
    const ratios = result.x.map((share, j) => (share * partition) / weights[j] - 1);
    expect(result.status).toBe('converged');
    expect(Math.max(...ratios.map(Math.abs))).toBeLessThan(1e-5);
    expect(result.multipliers.equalities[0]).toBeCloseTo(log(partition) - 1, 5);
  });

  it('leaves an eigenvector that is not the lowest', () => {
    const result = minimize({
      f: (x) => total(x.map((value, j) => (j + 1) * value * value)),
      gradient: (x) => x.map((value, j) => 2 * (j + 1) * value),
      equalities: (x) => [total(x.map((value) => value * value)) - 1],
      x0: vector(110, (j) => Number(j === 5)),
    });
    expect(result.status).toBe('converged');
    expect(result.objective).toBeCloseTo(1, 7);
  });

  it('finds a conflict among a thousand rows', () => {
    const { status, message } = minimize({
      f: (x) => total(x.map((value) => value * value)),
      gradient: (x) => x.map((value) => 2 * value),
      inequalities: (x) => x.map((value, i) => (i === 7 ? x[6] - 0.5 : 1 - value)),
      x0: vector(1000, () => 2),
    });
    expect(status).toBe('local-minimum');
    expect(message).toContain('constraints inequalities[6] and inequalities[7]:');
  });
});

const onLine = { f: ([a, b]: Vector) => a * a + b * b, equalities: ([a, b]: Vector) => [a + b - 1], x0: [3, 1] };

test.each(Object.keys(minimizeMethods))('%s honours a constraint or refuses it', (name) => {
  const options = { method: name } as never;
  const bounded = () => minimize({ f: onLine.f, x0: [3, 1], lower: 0.5 }, options).x;
  const constrained = () => minimize(onLine, options).x;
  const takesAll = ['auto', 'sqp', 'interior-point'].includes(name);
  if (takesAll) expect(gap(constrained(), [0.5, 0.5])).toBeLessThan(1e-7);
  else expect(constrained).toThrow(InputError);
  if (takesAll || ['l-bfgs', 'trust-region-newton'].includes(name)) expect([...bounded()]).toEqual([0.5, 0.5]);
  else expect(bounded).toThrow(/cannot honour lower and upper/);
});

test('the asynchronous form gives the same bits', async () => {
  expect((await minimizeAsync(onLine)).x).toEqual(minimize(onLine).x);
});

test.each([
  [{ equalities: undefined, equalityJacobian: () => [[1, 1]] }, /needs equalities too/],
  [{ equalityJacobian: () => [[1, 1, 1]] }, /equalityJacobian\(x\) must be 1 by 2/],
  [{ inequalities: [1] }, /inequalities must be a function/],
])('refuses bad constraints (%#)', (fields, message) => {
  expect(() => minimize({ ...onLine, ...fields } as never)).toThrow(message);
});
