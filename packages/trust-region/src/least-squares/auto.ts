// A fit whose unknowns have merged or lost their effect is usually a saddle or a plateau of the model, not its best
// fit. It goes to the judge only after other scalings and other starts have found nothing lower.
import {
  cascade,
  clamp,
  outOfMemory,
  resumed,
  stage,
  type Condition,
  type Method,
  type Plan,
  type Run,
  type Stage,
  type Starts,
} from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { noFiniteStart } from '../algorithm';
import { Descent } from '../descent/descend';
import type { Lbfgs } from '../minimize/methods/lbfgs';
import { levenbergMarquardt, type LevenbergMarquardt } from '../nonlinear/methods/levenberg-marquardt';
import { termsOf, type Point } from '../nonlinear/system';
import { startedAt, type Search } from '../search';
import { isSame, otherStarts, sizesOf } from '../starts';
import { reporting, type Reporting } from './judge';
import { lbfgsFit } from './methods/lbfgs';
import { hasLostRank } from './rank';
import type { Fit } from './setup';

interface FitSearch extends Search<Fit, Point> {
  /** The number of the seeded start. */
  readonly turn: number;
  /** The minimum that the first stage reached from x0, if it reached one. */
  readonly first: { minimum?: Point };
}

/** Residuals below this share of their terms are rounding. */
const EXACT = 1e-13;
/** Once ‖F‖ has fallen to this share of its start, the terms may be taken at the sizes of x0, for a fit at zero. */
const VANISHED = 1e-10;
/** Minima whose values differ by less than this share are equally good. */
const SAME_VALUE = 1e-7;
/** The most unknowns that have changed sign for which mirror images are tried, at an evaluation each. */
const MAX_FLIPPED = 8;

function isExact(fit: Fit, point: Point): boolean {
  const J = fit.jacobian(point);
  const isRounding = (x: Float64Array): boolean =>
    J !== undefined && point.norm <= EXACT * norm2(termsOf(J, { x, F: point.F }));
  return isRounding(point.x) || (point.norm <= VANISHED * fit.start.norm && isRounding(sizesOf(point.x, fit.x0)));
}

function matchesBest(fit: Fit, point: Point, { best }: Run): boolean {
  const value = fit.valueOf(point);
  return !best || !(value > best.score + SAME_VALUE * value);
}

/** A model often holds a width only as its square. Of fits that differ in sign alone, the start's signs are expected. */
function mirrorImage(fit: Fit, { x, norm }: Point): Point | undefined {
  const flipped = [...x.keys()].filter((j) => x[j] * fit.x0[j] < 0);
  if (flipped.length === 0 || flipped.length > MAX_FLIPPED) return undefined;
  for (const group of flipped.length > 1 ? [flipped, ...flipped.map((j) => [j])] : [flipped]) {
    const image = x.map((value, j) => (group.includes(j) ? -value : value));
    const twin = isSame(clamp(image.slice(), fit.bounds), image) ? fit.at(image) : undefined;
    if (twin?.norm === norm) return twin;
  }
  return undefined;
}

type IsFinal = (search: FitSearch, minimum: Point, run: Run) => boolean;

const isConvincing: IsFinal = ({ problem }, minimum, run) =>
  isExact(problem, minimum) || (matchesBest(problem, minimum, run) && !hasLostRank(problem, minimum));

function fitStage(
  plan: Plan<FitSearch> & { with?: Partial<LevenbergMarquardt> },
  isFinal: IsFinal = isConvincing,
): Stage<FitSearch> {
  const row: Method<FitSearch, LevenbergMarquardt> = {
    ...levenbergMarquardt,
    patience: Infinity,
    iterate(search, parameters, run) {
      const { problem: fit, from } = search;
      // Each stage begins with the cheap differences.
      fit.coarsenDerivatives();
      const descent = new Descent({ ...fit, twinOf: (minimum) => mirrorImage(fit, minimum) }, run, (minimum) =>
        isFinal(search, minimum, run),
      );
      return descent.steps(from, (start) => levenbergMarquardt.path(fit, start, parameters, run));
    },
  };
  return stage('levenberg-marquardt', row, { ...plan, with: { secondOrder: true, ...plan.with } });
}

const finite: Condition<FitSearch> = ['f is finite at x0', ({ from }) => from.norm < Infinity];

const seededStarts: Starts<FitSearch> = [
  'seeded starts: 16 for n ≤ 50, and 2 for n ≤ 500',
  function* (search) {
    const { x0, bounds } = search.problem;
    let turn = 0;
    for (const x of otherStarts(x0, x0.length <= 50 ? 16 : x0.length <= 500 ? 2 : 0, bounds)) {
      const restart = startedAt({ ...search, turn: turn++ }, { x });
      if (restart.from.norm < Infinity) yield restart;
    }
  },
];

/** Among equally good fits, the one reached from x0 is the one that the caller expects. */
const bestFit: Starts<FitSearch> = [
  'the best point so far, or the first minimum if that is as good',
  (search, run) => {
    const { minimum } = search.first;
    if (minimum && matchesBest(search.problem, minimum, run)) return [{ ...search, from: minimum }];
    return run.best ? [resumed(search, run, startedAt)] : [];
  },
];

const search = cascade<FitSearch, Reporting>({
  parameters: reporting,
  stages: [
    fitStage(
      {
        when: finite,
        note: 'with secondOrder, holding back a minimum whose unknowns have merged or lost their effect',
      },
      (search, minimum, run) => isConvincing(search, (search.first.minimum = minimum), run),
    ),
    stage<FitSearch, Lbfgs>(
      'l-bfgs',
      { ...lbfgsFit, iterate: ({ problem }, parameters, run) => lbfgsFit.iterate(problem, parameters, run) },
      { when: ['the Jacobian does not fit in memory', (_, endings) => outOfMemory(endings)] },
    ),
    {
      when: ['the Jacobian fits in memory', (_, endings) => !outOfMemory(endings)],
      stages: [
        fitStage({ when: finite, budget: 500, with: { scaling: 'relative', initialRadius: 0.1 } }),
        fitStage({ when: finite, budget: 500, with: { scaling: 'none', initialRadius: 0.1 } }),
        {
          from: seededStarts,
          stages: [
            fitStage({ when: ['the start is the first of three', ({ turn }) => turn % 3 === 0], budget: 200 }),
            fitStage({
              when: ['it is another', ({ turn }) => turn % 3 > 0],
              budget: 200,
              with: { scaling: 'relative', initialRadius: 0.3 },
            }),
          ],
        },
        fitStage({ from: bestFit, budget: 3000, note: 'holding nothing back' }, () => true),
      ],
    },
  ],
  giveUp: (_, endings) => endings.at(-1) ?? noFiniteStart,
});

export const auto: Method<Fit, Reporting> = {
  ...search,
  iterate: (problem, parameters, run) =>
    search.iterate({ problem, x0: problem.x0, from: problem.start, turn: 0, first: {} }, parameters, run),
};
