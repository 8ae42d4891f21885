import { describe, expect, test, vi } from 'vitest';
import { InputError } from '../src';
import {
  byResidual,
  checkCapacity,
  solve,
  solveAsync,
  toEvaluator,
  toVector,
  type Method,
  type Solver,
  type Steps,
} from '../src/internal';

// The problem is f(x) = 0 in one unknown; the methods are scripted.
type Problem = { x0: Float64Array; f: (x: Float64Array) => Float64Array };

function* geometric({ x0, f }: Problem, ratio: number): Steps {
  for (const x = x0.slice(); ; x[0] *= ratio) yield { x, residual: Math.abs(f(x)[0]) };
}
const scale: Method<Problem, { ratio: number }> = {
  summary: '',
  parameters: { ratio: { type: 'number', above: 0, default: 0.5, description: '' } },
  iterate: (problem, { ratio }) => geometric(problem, ratio),
};
const scripted = (iterate: Method<Problem>['iterate']): Method<Problem> => ({ summary: '', parameters: {}, iterate });
const solver: Solver<{ f?: unknown; x0?: unknown }, Problem, Problem> = {
  fields: { required: ['f', 'x0'], optional: ['jacobian', 'lower'] },
  methods: {
    scale,
    liar: scripted(function* ({ x0 }) {
      yield { x: x0, residual: 0 };
      return { status: 'converged' };
    }),
    greedy: scripted(function* () {
      yield void checkCapacity(1e12, 'The table');
    }),
    auto: scripted(function* (problem, _, run) {
      yield* run.attempt('grow', geometric(problem, 10));
      yield* run.attempt('stay', geometric(problem, 1), { patience: 3 });
      return yield* run.attempt('shrink', geometric(problem, 0.1));
    }),
  },
  check: ({ f, x0 }, run) => ({ x0: toVector(x0, 'x0', 1), f: toEvaluator(f, 'f', 1, () => run.countEvaluation()) }),
  load: (checked) => checked,
  judge: ({ f }, { x }, run) => byResidual(Math.abs(f(x)[0]), run, {}),
};
const problem = { f: (x: Float64Array) => x, x0: [1] };
const run = (options: object, input: object = problem) => solve(solver, input, { method: 'scale', ...options });

test('it stops at the first point that passes, and keeps the history', () => {
  const seen: number[] = [];
  const result = run({
    tolerance: 0.2,
    history: true,
    onIteration: ({ x }: { x: Float64Array }) => void seen.push(x.fill(9)[0]),
  });
  expect(result).toMatchObject({
    converged: true,
    status: 'converged',
    iterations: 3,
    residual: 0.125,
    method: 'scale',
  });
  expect(result.history!.map((entry) => [entry.iteration, entry.residual])).toEqual([
    [0, 1],
    [1, 0.5],
    [2, 0.25],
    [3, 0.125],
  ]);
  expect(seen).toHaveLength(4);
});

test.each([
  [{ maxIterations: 2 }, 'max-iterations', 0.25],
  [{ maxIterations: 0 }, 'max-iterations', 1],
  [{ ratio: 3 }, 'diverged', 1],
  [{ ratio: 1 }, 'stalled', 1],
  [{ timeLimit: 0 }, 'time-limit', 1],
  [{ signal: AbortSignal.abort() }, 'aborted', 1],
  [{ onIteration: ({ iteration }: { iteration: number }) => iteration < 1 }, 'aborted', 0.5],
  [{ method: 'liar' }, 'stalled', 1],
  [{ method: 'greedy' }, 'stalled', 1],
])('%j ends as %s with the best point', (options, status, best) => {
  expect(run(options)).toMatchObject({ converged: false, status, x: Float64Array.of(best), residual: best });
});

test('a method that cannot fit says so', () =>
  expect(run({ method: 'greedy' }).message).toMatch(/The table would need/));

test.each([1, 2, 7])('maxEvaluations = %i counts every call, the judge included', (maxEvaluations) => {
  let calls = 0;
  const result = run({ maxEvaluations }, { x0: [1], f: (x: Float64Array) => (calls++, x) });
  expect([result.status, calls, result.stats.evaluations]).toEqual(['max-evaluations', maxEvaluations, maxEvaluations]);
});

test('NaN fails the test', () => expect(run({}, { f: () => [NaN], x0: [1] }).status).toBe('non-finite'));

test('auto goes on after failures, and numbers its iterations once', () => {
  const result = run({ method: 'auto', history: true });
  expect(result).toMatchObject({ converged: true, method: 'shrink', stats: { tried: ['grow', 'stay', 'shrink'] } });
  expect(result.history!.map((entry) => entry.iteration)).toEqual([...Array(result.iterations + 1).keys()]);
});

test('the asynchronous form gives the same numbers, and lets a timer abort it', async () => {
  expect((await solveAsync(solver, problem, { method: 'scale' })).x).toEqual(run({}).x);
  const options = { method: 'scale', ratio: 1 - 1e-12, maxIterations: Infinity, signal: AbortSignal.timeout(20) };
  expect((await solveAsync(solver, problem, options)).status).toBe('aborted');
});

test('without setImmediate, as in a browser, the turns come by messages and never by timers', async () => {
  const timer = vi.fn();
  const channels = vi.fn();
  class Channel extends MessageChannel {
    constructor() {
      super();
      channels();
    }
  }
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 10));
  vi.stubGlobal('setImmediate', undefined).stubGlobal('setTimeout', timer).stubGlobal('MessageChannel', Channel);
  const result = await solveAsync(solver, problem, { method: 'scale' }).finally(() => {
    vi.unstubAllGlobals();
    clock.mockRestore();
  });
  expect(result.converged).toBe(true);
  expect(channels.mock.calls.length).toBeGreaterThanOrEqual(result.iterations);
  expect(timer).not.toHaveBeenCalled();
});

test('no point is accepted while the input is still being verified', async () => {
  const stop = new AbortController();
  function* verify() {
    yield;
    stop.abort();
    yield;
  }
  const atRoot = { ...problem, x0: [0] };
  expect(await solveAsync({ ...solver, verify }, atRoot, { signal: stop.signal })).toMatchObject({
    converged: false,
    status: 'aborted',
  });
  expect((await solveAsync({ ...solver, verify }, atRoot, {})).converged).toBe(true);
});

describe("the caller's function", () => {
  const buffer = new Float64Array(1);
  test.each([
    ['fills its argument', (x: Float64Array, out: Float64Array) => void (out[0] += x[0])],
    ['reuses a buffer and scribbles', (x: Float64Array) => (buffer.set(x), x.fill(NaN), buffer)],
    ['returns a number', (x: Float64Array) => x[0]],
    ['solves inside', (x: Float64Array) => [x[0] * Number(run({ maxEvaluations: 3 }).status === 'max-evaluations')]],
  ])('%s', (_, f) => expect(run({}, { f, x0: [1] }).x).toEqual(run({}).x));

  test('may write a negative zero', () => {
    expect(run({}, { f: (x: Float64Array, out: Float64Array) => void (out[0] = -x[0]), x0: [0] }).converged).toBe(true);
  });

  test('throws through unchanged', () => {
    const error = new RangeError('mine');
    const f = () => {
      throw error;
    };
    expect(() => run({ method: 'auto' }, { f, x0: [1] })).toThrow(error);
  });
});

test.each([
  [{ method: 'scael' }, problem, /Did you mean 'scale'/],
  [{ maxIter: 3 }, problem, /Did you mean 'maxIterations'/],
  [{ method: 'auto', ratio: 1 }, problem, /belongs to scale/],
  [{ ratio: 0 }, problem, /ratio must be a number above 0/],
  [{ tolerance: NaN }, problem, /tolerance/],
  [{ method: 'constructor' }, problem, /Unknown method/],
  [{}, { ...problem, jacobain: 1 }, /'jacobian'/],
  [{}, { ...problem, Lower: [0] }, /'lower'/],
  [{}, { ...problem, lb: [0] }, /'lower'/],
  [{}, { x0: [1] }, /field f/],
  [{}, { ...problem, x0: [NaN] }, /x0\[0\]/],
  [{}, { ...problem, f: () => {} }, /did neither/],
  [{}, { ...problem, f: () => [1, 2] }, /1 value, not 2/],
  [{}, { ...problem, f: async () => [1] }, /promise/],
])('a malformed call is refused: %j %j', (options, input, message) => {
  expect(() => run(options, input)).toThrow(message);
  expect(() => run(options, input)).toThrow(InputError);
});

test('extra fields and null options are fine', () =>
  expect(run({ tolerance: null }, { ...problem, name: 'a', lower: null }).converged).toBe(true));
