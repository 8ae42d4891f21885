import {
  cascade,
  defaultsOf,
  fromBest,
  ifAtRounding,
  outOfMemory,
  resumed,
  seededRandom,
  stage,
  whileFast,
  type Condition,
  type Ending,
  type Method,
  type Plan,
  type Stage,
  type Starts,
} from '@orthant/core/internal';
import { matrixNorm, normInf, SparseMatrix } from '@orthant/linalg';
import { automaticShift, isDiagonal, safeRelaxation } from './dominance';
import { anderson, andersonShift } from './methods/anderson';
import { gaor } from './methods/gaor';
import { inexactGeneralizedNewton, inexactModifiedNewton } from './methods/inexact';
import { generalizedNewton } from './methods/newton';
import { reflection } from './methods/reflection';
import { signSearch } from './methods/sign-search';
import { smoothingNewton } from './methods/smoothing-newton';
import { sor, SWEEP_LIMIT } from './methods/triangular';
import { asStored, hasEntries, withEntries, type Equation } from './setup';

/** From this order on, a factorization costs so many solves that it pays to reuse one. */
const REUSE_ORDER = 100;
/** Up to this order, the sign patterns cost less than the long stages. */
const CHEAP_SEARCH = 10;
/** Up to this order, they take under a second. */
const LARGEST_SEARCH = 16;
/** Up to this order, seeded restarts are cheap. Without the reflections, which need kinks alone, more are needed. */
const RESTART_ORDER = 300;
const RESTARTS = 4;
const CURVED_RESTARTS = 20;

const isPiecewiseLinear = ({ f, complex }: Equation): boolean => !f && !complex;
const piecewiseLinear: Condition<Equation> = ['the equation is real and has no f', isPiecewiseLinear];

function isDominant(equation: Equation): boolean {
  return hasEntries(equation) && equation.dominance().ratio < 1;
}

/** The size of x at which the linear part is as large as b. */
function typicalSize(equation: Equation): number {
  if (!hasEntries(equation)) return 1;
  const { A, B, b } = withEntries(equation);
  return normInf(b) / Math.max(matrixNorm(A, 'max'), B ? matrixNorm(B, 'max') : 1) || 1;
}

/** Constant starts suit matrices with a sign structure. */
const threeStarts: Starts<Equation> = [
  'that start, then a negative and a positive constant',
  function* (equation) {
    yield equation;
    const size = typicalSize(equation);
    for (const value of [-size, size]) yield { ...equation, x0: equation.x0.map(() => value) };
  },
];

function seededStarts(count: number): Starts<Equation> {
  return [
    `${count} seeded points`,
    function* (equation) {
      const random = seededRandom(1);
      const size = typicalSize(equation);
      for (let k = 0; k < count; k++)
        yield { ...equation, x0: equation.x0.map(() => size * 2 ** (k % 5) * (2 * random() - 1)) };
    },
  ];
}

/** Sweeps for as long as their rate promises the end within `allowed` more. Each row is solved exactly where it can be. */
function sweeps(plan: Plan<Equation>, relaxed: boolean, allowed: (n: number) => number): Stage<Equation> {
  const omegaOf = (equation: Equation): number => (relaxed && !equation.f ? safeRelaxation(equation.dominance()) : 1);
  const solvesRows = (equation: Equation): boolean => !equation.complex && isDiagonal(asStored(equation).B);
  const sweep = (method: string, when: Condition<Equation>): Stage<Equation> => ({
    method,
    when,
    budget: SWEEP_LIMIT,
    iterate(equation, run) {
      const omega = method === 'gaor' ? omegaOf(equation) : 1;
      const steps =
        method === 'sor' ? sor.iterate(equation, { omega }, run) : gaor.iterate(equation, { omega, shift: 0 }, run);
      return whileFast(steps, run, allowed(equation.b.length));
    },
  });
  return {
    ...plan,
    stages: [
      sweep('gaor', ['B is diagonal and A is like diffusion', (given) => solvesRows(given) && omegaOf(given) !== 1]),
      sweep('ggs', ['B is diagonal, otherwise', (given) => solvesRows(given) && omegaOf(given) === 1]),
      sweep('sor', ['B is not diagonal, or the data are complex', (given) => !solvesRows(given)]),
    ],
  };
}

const dominant: Condition<Equation> = ['A − B is diagonally dominant', isDominant];

function newton(from?: Starts<Equation>): Stage<Equation> {
  return stage('generalized-newton', generalizedNewton, {
    from,
    with: { incremental: false },
    budget: 50,
    patience: 5,
  });
}

const accelerated: Stage<Equation> = stage('anderson', anderson, { budget: 300, patience: 300 });
const smoothed: Stage<Equation> = stage('smoothing-newton', smoothingNewton, { budget: 100 });
const reflected: Stage<Equation> = stage('reflection', reflection, { when: piecewiseLinear });

function search(above: number, most: number): Stage<Equation> {
  const applies = (equation: Equation): boolean =>
    isPiecewiseLinear(equation) && equation.b.length > above && equation.b.length <= most;
  return stage('sign-search', signSearch, {
    when: [`${piecewiseLinear[0]}, with ${above + 1} to ${most} unknowns`, applies],
  });
}

/** For an equation that may have many solutions or none. */
const factoring: readonly Stage<Equation>[] = [
  newton(threeStarts),
  search(0, CHEAP_SEARCH),
  accelerated,
  {
    method: 'anderson',
    note: 'with a shift that makes A dominant',
    when: [
      'that is another shift, and A is sparse or the equation is not piecewise linear',
      (given) => {
        const equation = withEntries(given);
        return (
          automaticShift(equation) !== andersonShift(equation) &&
          (equation.A instanceof SparseMatrix || !isPiecewiseLinear(given))
        );
      },
    ],
    budget: 300,
    patience: 300,
    iterate: (equation, run) =>
      anderson.iterate(equation, { ...defaultsOf(anderson), omega: automaticShift(withEntries(equation)) }, run),
  },
  reflected,
  smoothed,
  newton(fromBest()),
  search(CHEAP_SEARCH, LARGEST_SEARCH),
  {
    when: [`there are at most ${RESTART_ORDER} unknowns`, ({ b }) => b.length <= RESTART_ORDER],
    stages: [
      { when: piecewiseLinear, from: seededStarts(RESTARTS), stages: [newton(), reflected] },
      {
        when: ['the equation is complex or has f', (equation) => !isPiecewiseLinear(equation)],
        from: seededStarts(CURVED_RESTARTS),
        stages: [newton(), smoothed, accelerated],
      },
    ],
  },
];

const UNSOLVED: Ending = {
  status: 'stalled',
  message: 'No method found a solution. That does not prove that there is none: the problem is NP-hard.',
  advice: 'Check the data, try another x0, or loosen the tolerance.',
};

export const auto: Method<Equation> = cascade({
  stages: [
    // Factoring a plane grid costs about √n sweeps.
    sweeps({ when: dominant }, true, (n) => 50 + 2 * Math.sqrt(n)),
    {
      method: 'anderson',
      note: 'while it converges fast',
      when: [
        `A and B are other matrices, of order ${REUSE_ORDER} or more`,
        (equation) => hasEntries(equation) && !isDominant(equation) && equation.b.length >= REUSE_ORDER,
      ],
      budget: 100,
      iterate: (equation, run) => whileFast(anderson.iterate(equation, defaultsOf(anderson), run), run, 60),
    },
    {
      when: ['A and B are matrices', hasEntries],
      from: [
        'the point that the sweeps reached, or else x0',
        (equation, run) => [isDominant(equation) ? resumed(equation, run) : equation],
      ],
      stages: factoring,
    },
    {
      when: [
        'A or B is an operator, or factors do not fit in memory',
        (equation, endings) => !hasEntries(equation) || outOfMemory(endings),
      ],
      from: fromBest(),
      stages: [
        stage('inexact-generalized-newton', inexactGeneralizedNewton, { from: threeStarts, budget: 200, patience: 10 }),
        stage('inexact-modified-newton', inexactModifiedNewton, { patience: 50 }),
        sweeps({ when: dominant, from: fromBest() }, false, () => Infinity),
      ],
    },
  ],
  settle: (_, __, run) => ifAtRounding(run),
  giveUp: (equation, endings) => (hasEntries(equation) && !outOfMemory(endings) ? UNSOLVED : undefined),
});
