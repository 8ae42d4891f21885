// Every method of every solver heeds its limits and its signal, and yields, on a clock that counts work.
import { InputError } from '@orthant/core';
import { allKinds } from '@orthant/kit';
import { krylovMethods, scale, shift, solveKrylov, solveKrylovAsync, toMatrix } from '@orthant/linalg';
import { generate } from '@orthant/testproblems';
import { describe, expect, test } from 'vitest';
import { WorkClock } from '../../../tooling/test/clock';

/** The milliseconds within which a solve must stop, or yield. */
const PROMPT = 50;

const problemOf = (id, parameters) => generate(id, parameters).problem;
const wave = (n) => Float64Array.from({ length: n }, (_, i) => 10 ** (4 * Math.sin(i)));

let calls = 0;
const counted =
  (f) =>
  (...given) => (calls++, f(...given));

function asOperator(input) {
  const A = toMatrix(input);
  return {
    rows: A.rows,
    cols: A.cols,
    apply: counted((x, out) => A.apply(x, out)),
    applyTransposed: counted((y, out) => A.applyTransposed(y, out)),
  };
}

// Too many columns for an operator to be read into a matrix.
const large = problemOf('grid-system', { m: 23, lower: -0.5 });
const uneven = { A: scale(toMatrix(large.A), wave(529), wave(529).reverse()), b: large.b };
const unevenOperator = { ...uneven, A: asOperator(uneven.A) };
const grid = problemOf('grid-system', { m: 8 });
const linear = {
  'a grid': grid,
  'uneven units': uneven,
  'an operator': { ...grid, A: asOperator(grid.A) },
  'an operator in uneven units': unevenOperator,
};
const ave = problemOf('lcp-grid-symmetric', { m: 6, mu: 0 });
const obstacle = problemOf('obstacle', { m: 8 });

// From order 26 on, a factorization that does not pause fails the test. A Jacobian by differences does not pause.
const problems = {
  krylov: linear,
  linear,
  'modified-newton': { convection: problemOf('nonlinear-convection-diffusion', { m: 6 }) },
  ave: {
    'a grid': ave,
    'a plain grid': problemOf('five-point', { m: 6 }),
    'few unknowns': problemOf('random-uniform', { n: 8 }),
    'no structure': problemOf('random-uniform', { n: 30 }),
    'an operator': { ...ave, A: asOperator(ave.A) },
    'an operator in uneven units': unevenOperator,
  },
  'complex-ave': { 'a grid': { A: { re: shift(toMatrix(ave.A), 1), im: ave.A }, b: ave.b } },
  lcp: {
    'an obstacle': obstacle,
    'a small game': problemOf('bimatrix-game', { rows: 4, cols: 4 }),
    'no solution': {
      M: [
        [1, -1],
        [-1, 1],
      ],
      q: [-1, -1],
    },
    'a game': problemOf('bimatrix-game', { rows: 15, cols: 15 }),
    'an operator': { ...obstacle, M: asOperator(obstacle.M) },
  },
  'sparsest-lcp': { 'low rank': problemOf('random-psd-sparse', { n: 60 }), 'an obstacle': obstacle },
  'simplicial-qp': {
    'a small cone': problemOf('simplicial-dense'),
    'a cone': problemOf('simplicial-triangular', { n: 30 }),
  },
  'weighted-lcp': { 'random data': problemOf('weighted-random', { m: 30, n: 60 }) },
  'fisher-market': { 'random data': problemOf('random-market', { buyers: 30, goods: 30, density: 0.2 }) },
  scalar: { 'a bracket': { f: (x) => Math.cos(x) - x, lower: 0, upper: 1 }, 'a start': { f: Math.log, x0: 50 } },
  nonlinear: { 'a grid': problemOf('bratu', { m: 6 }), 'two unknowns': problemOf('rosenbrock') },
  'least-squares': { 'a decay': problemOf('exponential-fit') },
  minimize: {
    'a valley': problemOf('extended-white-holst', { n: 2 }),
    'a chain': problemOf('tridia', { n: 30 }),
    constraints: problemOf('hanging-chain', { m: 4 }),
  },
  socp: {
    'a portfolio': problemOf('portfolio', { n: 20, factors: 3 }),
    'no minimum': {
      c: [-1, 0],
      G: [
        [-1, 1],
        [0, -1],
      ],
      h: [1, 0],
    },
    'no feasible point': {
      c: [1, 1],
      G: [
        [1, 1],
        [-1, -1],
      ],
      h: [1, -2],
    },
    'a box': { P: problemOf('obstacle', { m: 6 }).M, c: Array.from({ length: 36 }, (_, j) => Math.sin(j)), lower: 0 },
    friction: problemOf('friction-cone', { n: 10 }),
  },
  'cone-vi': { 'a ball': problemOf('coupled-ball') },
};

/** Keeps the test short where a method is slow on a problem. */
const BUDGET = { maxIterations: 40, maxEvaluations: 800 };
/** Products with an operator that are no evaluations: they tell its scale, and the terms of the rows for a verdict. */
const PROBES = 20;

/** The problems that a method takes, with its results on the real clock. */
function casesFor({ id, solve }, method) {
  return Object.entries(problems[id]).flatMap(([name, problem]) => {
    try {
      return [{ name, problem, expected: solve(problem, { method, ...BUDGET }) }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

const krylov = { id: 'krylov', methods: krylovMethods, solve: solveKrylov, solveAsync: solveKrylovAsync };

describe.each([...allKinds, krylov])('$id', (solver) => {
  test.each(Object.keys(solver.methods))('%s', async (method) => {
    const cases = casesFor(solver, method);
    expect(cases).not.toEqual([]);
    const clock = new WorkClock();
    for (const { name, problem, expected } of cases) {
      const timed = problem.f ? { ...problem, f: counted(clock.timed(problem.f)) } : problem;
      const solve = (options, onTick?) => {
        calls = 0;
        clock.restart(onTick);
        return solver.solveAsync(timed, { method, ...BUDGET, ...options });
      };
      const expectStop = ({ status }, limit) => expect([limit, expected.status, 'converged'], name).toContain(status);

      const { x, status, iterations } = await solve({});
      expect({ x, status, iterations }, `${name}: pauses change nothing`).toEqual({
        x: expected.x,
        status: expected.status,
        iterations: expected.iterations,
      });
      expect.soft(clock.longest, `${name}: work without a turn`).toBeLessThanOrEqual(PROMPT);

      const [early, late] = [0.1, 0.5].map((share) => Math.ceil(share * clock.now));
      expectStop(await solve({ timeLimit: late }), 'time-limit');
      expect.soft(clock.now, `${name}: time limit`).toBeLessThanOrEqual(late + PROMPT);
      const stop = new AbortController();
      expectStop(await solve({ signal: stop.signal }, () => clock.now === early && stop.abort()), 'aborted');
      expect.soft(clock.now, `${name}: signal`).toBeLessThanOrEqual(early + PROMPT);

      const brief = await solve({ maxIterations: 2 });
      expectStop(brief, 'max-iterations');
      expect.soft(brief.iterations, name).toBeLessThanOrEqual(2);
      for (const maxEvaluations of [2, 10]) {
        const frugal = await solve({ maxEvaluations });
        expectStop(frugal, 'max-evaluations');
        expect.soft(frugal.stats.evaluations, name).toBeLessThanOrEqual(maxEvaluations);
        expect
          .soft(calls, `${name}: calls`)
          .toBeLessThanOrEqual(problem.f ? maxEvaluations : 2 * maxEvaluations + PROBES);
      }
    }
  });
});
