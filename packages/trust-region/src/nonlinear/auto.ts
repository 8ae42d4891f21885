import {
  cascade,
  fromBest,
  outOfMemory,
  resumed,
  stage,
  type Condition,
  type Ending,
  type Endings,
  type Method,
  type Plan,
  type Run,
  type Stage,
} from '@orthant/core/internal';
import { followRoots } from '@orthant/derivatives/internal';
import { dot, nearestPowerOfTwo } from '@orthant/linalg/internal';
import { noFiniteStart, type Path } from '../algorithm';
import { startedAt, type Search } from '../search';
import { sizesOf } from '../starts';
import { bestPoint, diagnose } from './diagnosis';
import { DENSE_ORDER, Findings } from './findings';
import { curvilinear } from './methods/curvilinear';
import { dogleg } from './methods/dogleg';
import { homotopy } from './methods/homotopy';
import { levenbergMarquardt, type LevenbergMarquardt } from './methods/levenberg-marquardt';
import { newton } from './methods/newton';
import { newtonKrylov } from './methods/newton-krylov';
import { tensor } from './methods/tensor';
import { NEIGHBOURS, neighboursOf, restartsOf, signChange } from './restarts';
import { isSquare, termsOf, weighted, type Point, type RootSystem, type SystemAlgorithm } from './system';

interface RootSearch extends Search<RootSystem, Point> {
  readonly findings: Findings;
}

/** Iterations in which a method must lower its norm by a tenth to go on. */
const WINDOW = 30;
/** The same for 1 to 3 unknowns. The fewer they are, the fewer the valleys to creep along: one unknown has none. */
const SHORT_WINDOWS: readonly number[] = [3, 10, 15];
/** Restarts whose line to x0 is searched for a change of sign. */
const MAX_BISECTED = 3;
/** With more unknowns, the chance is nil that rounding favours every equation at one neighbour. */
const NEIGHBOUR_ORDER = 100;

function* whileGaining(path: Path<Point>, window: number): Path<Point> {
  let mark = Infinity;
  let since = 0;
  for (const point of path) {
    yield point;
    if (point && point.norm < 0.9 * mark) {
      mark = point.norm;
      since = 0;
    } else if (point && ++since > window) return;
  }
}

/** An algorithm as a row that a stage can run. */
function row<Parameters>(
  algorithm: SystemAlgorithm<Parameters>,
  windows: readonly number[] = SHORT_WINDOWS,
  otherwise: number = WINDOW,
): Method<RootSearch, Parameters> {
  return {
    ...algorithm,
    patience: Infinity,
    iterate: ({ problem, from }, parameters, run) =>
      followRoots(
        whileGaining(algorithm.path(problem, from, parameters, run), windows[problem.x0.length - 1] ?? otherwise),
        problem.test,
        problem.lastJacobian,
        run,
      ),
  };
}

const equilibratedRow = row<LevenbergMarquardt>({
  ...levenbergMarquardt,
  *path(system, from, parameters, run) {
    const J = system.jacobian(from);
    if (!J) return;
    const weights = termsOf(J, { x: sizesOf(from.x), F: from.F }).map((size) => 1 / nearestPowerOfTwo(size || 1));
    const scaled = weighted(system, weights, from);
    for (const point of levenbergMarquardt.path(scaled, scaled.start, parameters, run))
      yield point && { ...point, F: point.F.map((value, i) => value / weights[i]) };
  },
});

const square: Condition<RootSearch> = ['the system is square', ({ problem }) => isSquare(problem)];
const unbounded: Condition<RootSearch> = ['there are no bounds', ({ problem }) => !problem.bounds];
const best = fromBest<RootSearch>(startedAt);

function newtonStage(budget: number, plan?: Plan<RootSearch>): Stage<RootSearch> {
  return stage('newton', row(newton), { when: square, budget, ...plan });
}

function equilibrated(budget: number, scaling: LevenbergMarquardt['scaling']): Stage<RootSearch> {
  const note = `with scaling ${scaling}, on the equations divided by the size of their terms`;
  return stage('levenberg-marquardt', equilibratedRow, { budget, with: { scaling }, note });
}

function unscaled(budget: number, plan: Plan<RootSearch>): Stage<RootSearch> {
  return stage('levenberg-marquardt', row(levenbergMarquardt), { budget, with: { scaling: 'none' }, ...plan });
}

function homotopyStage(maxSteps: number, [words, holds]: Condition<RootSearch>): Stage<RootSearch> {
  return stage('homotopy', row(homotopy, [], Infinity), {
    when: [
      `the system is square and ${words}`,
      (search, endings) => isSquare(search.problem) && holds(search, endings),
    ],
    from: ['x0, and then the best point so far', (search, run) => [search, resumed(search, run, startedAt)]],
    with: { maxSteps },
  });
}

const moderate: Condition<RootSearch> = [
  `n ≤ ${DENSE_ORDER} and there are no bounds`,
  ({ x0, problem }) => x0.length <= DENSE_ORDER && !problem.bounds,
];
const tinyOrLarge: Condition<RootSearch> = [
  `n is 2, 3 or above ${DENSE_ORDER}`,
  ({ x0: { length: n } }) => n === 2 || n === 3 || n > DENSE_ORDER,
];

const fromStart: Stage<RootSearch> = {
  when: ['f is finite at x0', ({ from }) => from.norm < Infinity],
  stages: [
    // Newton's path may climb for long before it falls, so from x0 it has the full window unless n = 1.
    stage('newton', row(newton, SHORT_WINDOWS.slice(0, 1)), { when: square, budget: 1000 }),
    unscaled(500, { when: ['the system is not square', ({ problem }) => !isSquare(problem)] }),
    stage('dogleg', row(dogleg), { when: unbounded, budget: 500, with: { radiusRule: 'step' } }),
    equilibrated(500, 'jacobian'),
    newtonStage(200, { from: best }),
    stage('curvilinear', row(curvilinear), { when: moderate, budget: 300 }),
    equilibrated(300, 'relative'),
    homotopyStage(150, [`3 < n ≤ ${DENSE_ORDER}`, ({ x0 }) => x0.length > 3 && x0.length <= DENSE_ORDER]),
    homotopyStage(40, tinyOrLarge),
  ],
};

const fromOtherStarts: Stage<RootSearch> = {
  from: [
    'the best point slightly moved, and then 2 to 64 seeded starts (the best 3 of them if n = 1), ending at 300 n max(n, 3) calls of f if the best point is a local minimum and F has not shown every pattern of signs',
    function* (search, run) {
      for (const from of restartsOf(search.problem, run.best?.x ?? search.x0)) {
        if (!search.findings.isWorthRestarting()) return;
        if (from.norm < Infinity) yield { ...search, from };
      }
    },
  ],
  stages: [
    newtonStage(200),
    equilibrated(100, 'jacobian'),
    newtonStage(50, {
      from: [
        `a change of sign between x0 and that start, for the first ${MAX_BISECTED} that have one`,
        (search) => {
          const { problem, from, findings } = search;
          const isBisected = dot(from.F, problem.start.F) < 0 && findings.bisected++ < MAX_BISECTED;
          return isBisected ? [{ ...search, from: signChange(problem, from) }] : [];
        },
      ],
    }),
  ],
};

const atRounding: Condition<RootSearch> = [
  'the best point is a root to working precision',
  ({ findings }) => findings.checkRounding(),
];

const matrixFree: readonly Stage<RootSearch>[] = [
  stage('newton-krylov', row(newtonKrylov), { budget: 200 }),
  stage('tensor', row(tensor), { when: unbounded }),
];

function giveUp({ problem, findings }: RootSearch, endings: Endings, run: Run): Ending {
  const point = bestPoint(problem, run);
  if (!(point.norm < Infinity)) return noFiniteStart;
  const diagnosis = diagnose(problem, point, run.tolerance);
  if (diagnosis) return diagnosis;
  if (findings.hasJacobian && !outOfMemory(endings)) {
    return {
      status: 'stalled',
      message: 'No method found a root, from x0 or from other starts.',
      advice: 'Check that f is continuous and has a root, and check any Jacobian that you give with checkJacobian.',
    };
  }
  return {
    status: 'stalled',
    message:
      'The Jacobian or its factors do not fit in memory, and the methods that need neither made no more progress.',
    advice: 'Give sparsity, or precondition the equations.',
  };
}

const search = cascade<RootSearch>({
  stages: [
    {
      when: [
        `the system is square, with n > ${DENSE_ORDER} and a dense Jacobian that is not given`,
        ({ problem, findings }) => isSquare(problem) && findings.prefersMatrixFree(),
      ],
      until: atRounding,
      stages: matrixFree,
    },
    {
      when: ['the Jacobian fits in memory', ({ findings }) => !findings.isAtRounding && findings.tryJacobian()],
      until: atRounding,
      stages: [
        fromStart,
        unscaled(200, { when: ['n > 1', ({ x0 }) => x0.length > 1], from: best }),
        fromOtherStarts,
        unscaled(200, { from: best }),
      ],
    },
    newtonStage(4, {
      when: [
        `the system is square, n ≤ ${NEIGHBOUR_ORDER}, and only rounding keeps F above the tolerance`,
        ({ problem, x0, findings }) => isSquare(problem) && x0.length <= NEIGHBOUR_ORDER && findings.isAtRounding,
      ],
      from: [
        `${NEIGHBOURS} floating-point neighbours of the best point`,
        function* (search, run) {
          for (const x of neighboursOf(run.best?.x ?? search.x0)) yield startedAt(search, { x });
        },
      ],
    }),
    {
      when: [
        'the system is square, the Jacobian or its factors do not fit in memory, and these have not run',
        ({ problem, findings }, endings) =>
          isSquare(problem) && (!findings.hasJacobian || outOfMemory(endings)) && !findings.prefersMatrixFree(),
      ],
      until: atRounding,
      stages: matrixFree,
    },
    stage('curvilinear', row(curvilinear), {
      when: [
        'the Jacobian fits in memory but its factors do not, and there are no bounds',
        ({ problem, findings }, endings) => !problem.bounds && findings.hasJacobian === true && outOfMemory(endings),
      ],
      from: best,
      budget: 200,
    }),
  ],
  giveUp,
});

export const auto: Method<RootSystem> = {
  ...search,
  *iterate(problem, parameters, run) {
    const { x0, start } = problem;
    // A start where F is zero costs no Jacobian.
    yield start.norm < Infinity ? { ...start, provisional: start.norm > 0 } : undefined;
    const findings = new Findings(problem, run);
    problem.test.isMatrixFree = isSquare(problem) && findings.prefersMatrixFree();
    const watched = { ...problem, at: (x: Float64Array): Point => findings.note(problem.at(x)) };
    return yield* search.iterate({ problem: watched, x0, from: start, findings }, parameters, run);
  },
};
