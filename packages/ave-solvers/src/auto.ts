import {
  cascade,
  defaultsOf,
  ifAtRounding,
  outOfMemory,
  stage,
  whileFast,
  type Ending,
  type Method,
  type Stage,
  type Starts,
} from '@orthant/core/internal';
import { isBadlyScaled } from '@orthant/linalg/internal';
import { anderson } from './methods/anderson';
import { inexactGeneralizedNewton, inexactModifiedNewton, inexactRefinement } from './methods/inexact';
import { hasEntries, type Equation } from './setup';
import {
  accelerated,
  CHEAP_SEARCH,
  dominant,
  isPiecewiseLinear,
  isSmall,
  newton,
  piecewiseLinear,
  prepared,
  reflected,
  relaxed,
  REUSE_ORDER,
  search,
  shifted,
  smoothed,
  sweeping,
  sweepsPerFactorization,
} from './stages/attempts';
import { blocksOf, solveBlocks } from './stages/blocks';
import { byMultigrid, wouldFill } from './stages/multigrid';
import { bestStart, seededStarts, threeStarts } from './stages/starts';
import { isDominant } from './stages/sweeps';
import { atBest, balancedOperators, inGoodUnits } from './stages/units';

/** Up to this order, the sign patterns take under a second. */
const LARGEST_SEARCH = 16;
/** Up to this order, seeded restarts are cheap. Without the reflections, which need kinks alone, more are needed. */
const RESTART_ORDER = 300;
const RESTARTS = 4;
const CURVED_RESTARTS = 20;

/** For an equation in one piece, that may have many solutions or none. */
const fallbacks: readonly Stage<Equation>[] = [
  search(0, CHEAP_SEARCH),
  accelerated,
  shifted,
  relaxed,
  reflected,
  smoothed,
  newton(bestStart),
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

const brief: Method<Equation> = cascade({ stages: [newton(), search(0, LARGEST_SEARCH), relaxed] });
const fallsApart = (equation: Equation): boolean => !equation.f && blocksOf(equation).length > 1;

const afterSweeps: Starts<Equation> = [
  'the point that the sweeps reached, or else x0',
  (given, run) => [isDominant(given) ? atBest(given, run) : given],
];

/** For an equation that needs one factorization at most. */
const fastest: readonly Stage<Equation>[] = [
  sweeping(dominant, true, sweepsPerFactorization),
  {
    from: [
      `${afterSweeps[0]}, if A is real, sparse and like diffusion, and its factors would fill`,
      (given, run) => (wouldFill(given, run) ? afterSweeps[1](given, run) : []),
    ],
    stages: [prepared(byMultigrid, 'never')],
  },
  prepared(
    {
      method: 'anderson',
      note: 'while it converges fast',
      when: [
        `A and B are other matrices, of order ${REUSE_ORDER} or more`,
        (given) => hasEntries(given) && !isDominant(given) && !isSmall(given),
      ],
      budget: 100,
      iterate: (equation, run) => whileFast(anderson.iterate(equation, defaultsOf(anderson), run), run, 60),
    },
    'never',
  ),
];

const factoring: readonly Stage<Equation>[] = [
  { when: ['they were equilibrated', ({ restates }) => restates !== undefined], stages: fastest },
  {
    from: afterSweeps,
    stages: [
      newton(threeStarts),
      prepared(
        {
          method: 'auto',
          note: 'on each block alone',
          when: ['there is no f, and the equation falls into independent blocks', fallsApart],
          iterate: (equation, run) => solveBlocks(equation, auto, brief, run),
        },
        'never',
      ),
      { when: ['it does not fall apart', (equation) => !fallsApart(equation)], stages: fallbacks },
    ],
  },
];

const byProducts: readonly Stage<Equation>[] = [
  stage('inexact-generalized-newton', inexactGeneralizedNewton, { from: threeStarts, budget: 200, patience: 10 }),
  {
    method: 'inexact-generalized-newton',
    note: 'on the rows that still fail',
    from: bestStart,
    iterate: inexactRefinement,
  },
  stage('inexact-modified-newton', inexactModifiedNewton, { patience: 50 }),
].map((attempt) => prepared(attempt, 'never'));

const UNSOLVED: Ending = {
  status: 'stalled',
  message: 'No method found a solution. That does not prove that there is none: the problem is NP-hard.',
  advice: 'Check the data, try another x0, or loosen the tolerance.',
};

export const auto: Method<Equation> = cascade({
  stages: [
    ...fastest,
    {
      when: ['A and B are matrices', hasEntries],
      from: ['x0, with the rows and columns equilibrated if they are badly scaled', inGoodUnits],
      stages: factoring,
    },
    {
      when: [
        'A or B is an operator and A is well scaled, or factors do not fit in memory',
        (equation, endings) => (hasEntries(equation) ? outOfMemory(endings) : !isBadlyScaled(equation.A)),
      ],
      from: bestStart,
      stages: [...byProducts, { ...sweeping(dominant, false, () => Infinity), from: bestStart }],
    },
    {
      when: ['A or B is an operator', (equation) => !hasEntries(equation)],
      from: ['x0, with the rows and columns equilibrated, and small operators read into matrices', balancedOperators],
      stages: [
        { when: ['they were read', hasEntries], stages: factoring },
        { when: ['they were not', (equation) => !hasEntries(equation)], stages: byProducts },
      ],
    },
  ],
  settle: (_, __, run) => ifAtRounding(run),
  giveUp: (equation, endings) =>
    hasEntries(equation) && !outOfMemory(endings) && !fallsApart(equation) ? UNSOLVED : undefined,
});
