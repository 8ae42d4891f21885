import { InputError } from '@orthant/core';
import { identity } from '@orthant/linalg';
import { generate } from '@orthant/testproblems';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flip, gap, image, inner, largest, list, minus, outside } from '../../../tooling/test/arithmetic';
import { limitFactorsTo } from '../../../tooling/test/memory';
import { solveSocp, solveSocpAsync, type SocpProblem, type SocpResult } from '../src';
import { planted, type Plain } from './programs';

const methods = ['auto', 'interior-point', 'augmented-lagrangian'] as const;
const disc = {
  c: [3, 4],
  G: [
    [0, 0],
    [-1, 0],
    [0, -1],
  ],
  h: [1, 0, 0],
  cones: [3],
};

function infeasibility({ A, b, G, h, cones }: Plain, x: ArrayLike<number>) {
  return Math.max(gap(image(A, x), b), outside(cones, minus(h, image(G, x))));
}

function expectOptimal(problem: Plain, { x, y, z, status }: SocpResult) {
  const { P = [], c, A, G, h, cones } = problem;
  expect(status).toBe('converged');
  const force = image(flip([...A, ...G]), [...y, ...z]);
  const gradient = image(P, x).map((value, j) => value + c[j] + force[j]);
  const size = 1 + largest(x) + largest(z) + largest(c);
  expect(Math.max(infeasibility(problem, x), largest(gradient))).toBeLessThan(1e-7 * size);
  expect(Math.abs(inner(z, minus(h, image(G, x))))).toBeLessThan(1e-6 * size);
  expect(outside(cones, z)).toBeLessThan(1e-14 * size);
}

function expectCertificate(problem: Plain, { status, certificate, x }: SocpResult) {
  const { P = [], c, A, b, G, h, cones } = problem;
  const v = certificate!;
  if (status === 'infeasible') {
    expect(outside(cones, v.slice(b.length))).toBeLessThan(1e-14);
    expect(largest(image(flip([...A, ...G]), v))).toBeLessThan(-1e-5 * inner([...b, ...h], v));
    return;
  }
  const homogeneous = { ...problem, b: b.map(() => 0), h: h.map(() => 0) };
  expect(Math.max(largest(image(P, v)), infeasibility(homogeneous, v))).toBeLessThan(-1e-5 * inner(c, v));
  expect(infeasibility(problem, x)).toBeLessThan(1e-7 * (1 + largest(x)));
}

describe.each(methods)('%s', (method) => {
  test('returns the point, objective and multipliers of a known problem', async () => {
    const result = solveSocp({ ...disc, constant: 7 }, { method });
    expect(gap([...result.x, ...result.z, result.objective], [-0.6, -0.8, 5, 3, 4, 2])).toBeLessThan(1e-6);
    expect((await solveSocpAsync({ ...disc, constant: 7 }, { method })).x).toEqual(result.x);
  });

  test('solves degenerate programs with dependent equalities and no interior', () => {
    for (let seed = 0; seed < 100; seed++) {
      const { problem } = planted(seed, 'converged');
      expectOptimal(problem, solveSocp(problem, { method }));
    }
  });

  test('finds the planted objective whatever the units', () => {
    for (let seed = 0; seed < 100; seed++) {
      const { problem, objective, cost } = planted(seed, 'converged', 6);
      const result = solveSocp(problem, { method });
      expect(result.status).toBe('converged');
      expect(Math.abs(result.objective - objective)).toBeLessThan(1e-6 * Math.max(cost, Math.abs(objective)));
    }
  });

  test.each(['infeasible', 'unbounded'] as const)('proves a program %s, and never says otherwise', (outcome) => {
    const results = list(60, (seed) => {
      const { problem } = planted(seed, outcome);
      const result = solveSocp(problem, { method });
      if (result.status === outcome) expectCertificate(problem, result);
      else expect([result.converged, result.certificate]).toEqual([false, undefined]);
      return result.status;
    });
    expect(results.filter((status) => status !== outcome).length).toBeLessThanOrEqual(method === 'auto' ? 0 : 2);
  });

  test.each<[string, SocpProblem, number[]]>([
    [
      'no constraints',
      {
        P: [
          [2, 1],
          [1, 2],
        ],
        c: [-3, -3],
      },
      [1, 1],
    ],
    [
      'equalities alone',
      {
        P: [
          [1, 0],
          [0, 1],
        ],
        c: [0, 0],
        A: [
          [1, 1],
          [2, 2],
        ],
        b: [2, 4],
      },
      [1, 1],
    ],
    ['an infinite bound', { c: [-1], G: [[1], [1]], h: [Infinity, 2] }, [2]],
    ['a cone that is switched off', { c: [-1], G: [[0], [1], [1]], h: [Infinity, 0, 2], cones: [2, 1] }, [2]],
    [
      '1e20 for infinity',
      {
        c: [1, 1],
        G: [
          [1, 0],
          [0, 1],
          [-1, 0],
          [0, -1],
        ],
        h: [1e20, 1e20, -1, 2],
      },
      [1, -2],
    ],
    [
      'bounds near 1e9',
      {
        c: [-1, 1],
        G: [
          [1, 0],
          [0, -1],
        ],
        h: [1e9, -2e8],
      },
      [1e9, 2e8],
    ],
    ['data near 1e-12', { c: [1e-12], G: [[-1e-12]], h: [-3e-12] }, [3]],
    ['rounding errors for zeros', { c: [-1, 0], A: [[1, -1]], b: [1e-17], G: [[0, 1]], h: [5] }, [5, 5]],
    ['a row without entries', { c: [1], G: [[0], [-1]], h: [0, -1] }, [1]],
    [
      'nearly parallel rows',
      {
        c: [0, 1],
        G: [
          [-1, 1],
          [1, -1.0001],
        ],
        h: [-1, 0],
      },
      [10_001, 10_000],
    ],
  ])('solves a problem with %s', (_, problem, x) => {
    const result = solveSocp(problem, { method });
    expect(result.status).toBe('converged');
    expect(gap(result.x, x)).toBeLessThan(1e-6 * largest(x));
    expect(result.z).toHaveLength(problem.h?.length ?? 0);
  });

  test.each<[string, SocpProblem]>([
    [
      'infeasible',
      {
        c: [0, 0],
        A: [
          [1, 1],
          [1, 1],
        ],
        b: [1, 2],
      },
    ],
    ['infeasible', { c: [1], G: [[0]], h: [-1] }],
    [
      'infeasible',
      {
        c: [-1, -1],
        G: [
          [1, -1],
          [-1, 1],
        ],
        h: [1, -2],
      },
    ],
    ['infeasible', { c: [1], G: [[1], [-1]], h: [1e-10, -2e-10] }],
    ['unbounded', { c: [1] }],
    [
      'unbounded',
      {
        P: [
          [1, 0],
          [0, 0],
        ],
        c: [1, 1e-3],
      },
    ],
  ])('reports %s for %j', (status, problem) => {
    expect(solveSocp(problem, { method }).status).toBe(status);
  });

  test('a solution far from the origin earns no certificate', () => {
    // x₀ ≥ 1 and xₖ ≥ 10 xₖ₋₁, or the same with ≤.
    for (const sign of [1, -1]) {
      const G = list(13, (i) => list(13, (j) => sign * (j === i ? -1 : j === i - 1 ? 10 : 0)));
      const result = solveSocp(
        { c: list(13, (j) => (j === 12 ? sign : 0)), G, h: list(13, (i) => (i ? 0 : -sign)) },
        { method },
      );
      expect(result.certificate).toBeUndefined();
      // The augmented Lagrangian alone gains too little on each pass to travel that far.
      if (method === 'augmented-lagrangian') continue;
      expect([result.status, result.x[12] / 1e12]).toEqual(['converged', expect.closeTo(1, 5)]);
    }
  });
});

test('a loose tolerance gives the same proofs', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom('infeasible' as const, 'unbounded' as const), (seed, outcome) => {
      const result = solveSocp(planted(seed, outcome, 3).problem, { tolerance: 1e-6 });
      expect(result.status).toBe(outcome);
    }),
    { numRuns: 60 },
  );
});

test.each(['portfolio', 'friction-cone'] as const)('a warm start halves the Newton steps on %s', (id) => {
  const { problem } = generate(id);
  const options = { method: 'augmented-lagrangian' } as const;
  const { x, y, z } = solveSocp(problem);
  const changed = { ...problem, c: problem.c.map((value, j) => value * (1 + 0.01 * Math.sign(Math.sin(j * j + 1)))) };
  const restarted = { ...changed, x0: x, y0: y, z0: z };
  const [cold, warm] = [solveSocp(changed, options), solveSocp(restarted, options)];
  expect([cold.status, warm.status]).toEqual(['converged', 'converged']);
  expect(warm.objective).toBeCloseTo(solveSocp(changed).objective, 5);
  expect(warm.stats.innerIterations).toBeLessThanOrEqual(cold.stats.innerIterations / 2);
  expect(solveSocp(restarted).stats.tried).toEqual(['augmented-lagrangian']);
  expect(solveSocp({ ...problem, x0: x, y0: y, z0: z }).iterations).toBe(0);
});

test('a cone whose dense block would not fit in memory', () => {
  const n = 30_000;
  const G = { rows: n + 1, cols: n, row: list(n, (j) => j + 1), col: list(n, (j) => j), value: list(n, () => -1) };
  const c = list(n, Math.cos);
  const result = solveSocp({ c, G, h: list(n + 1, (i) => Number(i === 0)), cones: [n + 1] });
  expect(result.objective).toBeCloseTo(-Math.sqrt(inner(c, c)), 5);
});

test('a limit returns the best point with its multipliers', () => {
  const result = solveSocp(generate('portfolio').problem, { maxIterations: 2 });
  expect([result.status, result.iterations, result.y.length]).toEqual(['max-iterations', 2, 1]);
});

test.each<[object, RegExp]>([
  [
    {
      P: [
        [1, 2],
        [2, 1],
      ],
    },
    /positive semidefinite/,
  ],
  [
    {
      P: [
        [0, 1],
        [1, 0],
      ],
    },
    /positive semidefinite/,
  ],
  [
    {
      P: [
        [1e6, 0],
        [0, -1e-6],
      ],
    },
    /positive semidefinite/,
  ],
  [
    {
      P: [
        [2, 1],
        [0, 2],
      ],
    },
    /both triangles/,
  ],
  [{ P: [[1]] }, /P must be 2 by 2/],
  [{ cones: [2] }, /cones must add up/],
  [{ cones: [1.5, 1.5] }, /cones\[0\]/],
  [{ h: [1, NaN, 0] }, /h\[1\]/],
  [{ h: [1, Infinity, 0] }, /h\[1\] is Infinity/],
  [{ A: [[1, 1]] }, /needs b/],
  [{ A: [[1]], b: [1] }, /A must have 2 columns/],
  [{ z0: [1] }, /z0 must have 3/],
  [{ constant: '1' }, /constant/],
  [{ lb: [0, 0] }, /'lower' and 'upper'/],
  [{ ub: [0, 0] }, /'lower' and 'upper'/],
  [
    {
      Q: [
        [1, 0],
        [0, 1],
      ],
    },
    /as P/,
  ],
])('%j is refused', (change, message) => {
  const call = () => solveSocp({ ...disc, ...change });
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test('a convex fit, whose second differences are nearly dependent, reaches the best straight line', () => {
  const n = 10_002;
  const values = list(n, (i) => Math.sqrt(i / (n - 1)) + 0.1 * Math.sin(i + 1));
  const entries = 3 * (n - 2);
  const row = list(entries, (k) => Math.floor(k / 3));
  const G = {
    rows: n - 2,
    cols: n,
    row,
    col: row.map((i, k) => i + (k % 3)),
    value: list(entries, (k) => (k % 3 === 1 ? 2 : -1)),
  };
  const problem = { P: identity(n), c: values.map((value) => -value), G, h: list(n - 2, () => 0) };
  const { status, objective } = solveSocp(problem, { method: 'interior-point' });
  const line = [list(n, () => 1), list(n, (i) => i - (n - 1) / 2)];
  expect(status).toBe('converged');
  expect(objective).toBeCloseTo(
    line.reduce((total, u) => total - inner(u, values) ** 2 / inner(u, u) / 2, 0),
    3,
  );
});

describe('where no factorization fits', () => {
  const P = [
    [2, 1],
    [1, 2],
  ];

  test.each(['portfolio', 'friction-cone'] as const)('auto solves %s by products', (id) => {
    const { problem } = generate(id);
    const { objective } = solveSocp(problem);
    limitFactorsTo(0);
    const result = solveSocp(problem);
    expect([result.status, result.method]).toEqual(['converged', 'augmented-lagrangian']);
    expect(result.objective).toBeCloseTo(objective, 6);
  });

  test.each(['interior-point', 'augmented-lagrangian'] as const)('%s says why it cannot run', (method) => {
    limitFactorsTo(0);
    const { status, message } = solveSocp({ ...disc, P }, { method });
    expect([status, message]).toEqual(['stalled', expect.stringMatching(/memory.*'auto'/)]);
  });

  test('a P that is not convex is still refused', () => {
    limitFactorsTo(0);
    expect(() =>
      solveSocp({
        ...disc,
        P: [
          [1, 2],
          [2, 1],
        ],
      }),
    ).toThrow(/positive semidefinite/);
    expect(() =>
      solveSocp({
        ...disc,
        P: [
          [1, 0],
          [0, -1],
        ],
      }),
    ).toThrow(/positive semidefinite/);
    expect(
      solveSocp({
        ...disc,
        P: [
          [1, 1],
          [1, 1],
        ],
      }).status,
    ).toBe('converged');
  });
});

test.each([2, 3])('stops within %d evaluations', (maxEvaluations) => {
  const disc = {
    c: [1, 2],
    G: [
      [0, 0],
      [-1, 0],
      [0, -1],
    ],
    h: [1, 0, 0],
    cones: [3],
  };
  const { status, stats } = solveSocp(disc, { maxEvaluations });
  expect(status).toBe('max-evaluations');
  expect(stats.evaluations).toBeLessThanOrEqual(maxEvaluations);
});
