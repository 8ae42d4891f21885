import { afterEach, expect, test, vi } from 'vitest';
import { CapacityError } from '../src/errors';
import { toEvaluator } from '../src/function-input';
import { ifItFits } from '../src/limits';
import { nextTurn } from '../src/turn';

const x = Float64Array.of(3, 0);
const data = Array.from({ length: 5000 }, (_, i) => i + 1);
type Filler = (x: Float64Array, out: Float64Array) => unknown;

test.each<[string, Filler, number[]]>([
  ['adds to it', (x, out) => void ((out.subarray(0, 2)[0] += x[0]), (out[2] += 1)), [3, 0, 1]],
  ['ends on a zero', (x, out) => void ((out[0] = x[0]), (out[1] = x[1])), [3, 0]],
  ['ends on a negative zero', (x, out) => void ((out[0] = x[0]), (out[1] = -x[1])), [3, -0]],
  ['clears it first', (x, out) => void (out.fill(0)[0] = x[0]), [3]],
  ['returns it', (x, out) => ((out[0] = x[0]), out), [3]],
  ['loops up to its length', (x, out) => out.forEach((_, i) => (out[i] = 2 * x[i])), [6, 0]],
  [
    'loops up to its length over data',
    (x, out) => out.forEach((_, i) => (out[i] = data[i] * x[0])),
    data.map((v) => 3 * v),
  ],
  ['writes many values', (x, out) => data.forEach((value, i) => (out[i] = value)), data],
  ['sets many values at once', (_, out) => out.set(data), data],
])('out is a zeroed Float64Array for a function that %s', (_, f, expected) => {
  const evaluate = toEvaluator((y: Float64Array, out: Float64Array) => {
    expect(out).toBeInstanceOf(Float64Array);
    return f(y, out);
  }, 'f');
  for (let call = 0; call < 2; call++)
    expect([...evaluate(x)].map((value) => value + 0)).toEqual(expected.map((value) => value + 0));
});

test('a default parameter keeps its value, and a rest parameter still gets the buffer', () => {
  expect([...toEvaluator((y: Float64Array, k = 2) => [k * y[0]], 'f')(x)]).toEqual([6]);
  expect([...toEvaluator((y: Float64Array, ...rest: Float64Array[]) => void rest[0]?.set([y[0]]), 'f')(x)]).toEqual([
    3,
  ]);
});

test('a function that gives no values is refused, and its own RangeError is not retried', () => {
  expect(() => toEvaluator(() => undefined, 'f')(x)).toThrow(/did neither/);
  const f = vi.fn((_: unknown, out: unknown) => new Array(out ? -1 : 0));
  expect(() => toEvaluator(f, 'f')(x)).toThrow(RangeError);
  expect(f).toHaveBeenCalledTimes(1);
});

test.each([Object.assign(new Error('Mine.'), { name: 'CapacityError' }), new CapacityError('From a nested call.')])(
  'an error of the caller is never taken for a lack of memory',
  (error) => {
    const f = toEvaluator(() => {
      throw error;
    }, 'f');
    expect(() => ifItFits(() => f(x))).toThrow(error);
  },
);

afterEach(() => void vi.unstubAllGlobals());

test('without setImmediate, a turn needs no timer', async () => {
  vi.stubGlobal('setImmediate', undefined);
  vi.stubGlobal('setTimeout', () => expect.unreachable());
  await expect(nextTurn()).resolves.toBeUndefined();
});
