import { cascade, fromBest, stage, type Condition, type Method, type Plan, type Stage } from '@orthant/core/internal';
import { noFiniteStart } from '../algorithm';
import { Descent } from '../descent/descend';
import { startedAt, type Search } from '../search';
import { otherStarts } from '../starts';
import { approach } from './methods/approach';
import { lbfgs } from './methods/lbfgs';
import { trustRegionCg, trustRegionNewton } from './methods/trust-region';
import { SMALL_ORDER, type Minimizer, type Objective } from './objective';
import type { Sample } from './sample';

type MinimumSearch = Search<Objective, Sample>;

/** From f alone, a Hessian takes n² evaluations: cheap up to the first order, and a last resort up to the second. */
const DIFFERENCED_ORDER = 30;
const MAX_DIFFERENCED_ORDER = 1000;
/** Seeded starts that are tried if f is not finite at x0. */
const OTHER_STARTS = 16;

/** A stage that goes on from the best point so far. */
function descentStage<Parameters>(
  id: string,
  algorithm: Minimizer<Parameters>,
  plan: NoInfer<Plan<MinimumSearch> & { with?: Partial<Parameters> }>,
): Stage<MinimumSearch> {
  const row: Method<MinimumSearch, Parameters> = {
    ...algorithm,
    patience: Infinity,
    iterate: ({ problem, from }, parameters, run) =>
      new Descent(problem, run).steps(from, (start) => algorithm.path(problem, start, parameters, run)),
  };
  return stage(id, row, { from: fromBest<MinimumSearch>(startedAt), ...plan });
}

function newtonStage(
  scaling: 'hessian' | 'relative' | 'none',
  budget: number,
  when?: Condition<MinimumSearch>,
): Stage<MinimumSearch> {
  return descentStage('trust-region-newton', trustRegionNewton, { when, budget, with: { scaling, extrapolate: true } });
}

function hasCheapHessian({ problem: { x0, hasGradient, hasHessian } }: MinimumSearch): boolean {
  return hasHessian || x0.length <= (hasGradient ? SMALL_ORDER : DIFFERENCED_ORDER);
}

const cheap: Condition<MinimumSearch> = ['the Hessian is cheap', hasCheapHessian];
const dear: Condition<MinimumSearch> = ['the Hessian is not cheap', (search) => !hasCheapHessian(search)];

const search = cascade<MinimumSearch>({
  stages: [
    {
      method: 'l-bfgs',
      note: 'with forward differences and no test, until its steps gain little',
      when: [
        `no Hessian is given, nor a gradient for n > ${SMALL_ORDER}`,
        ({ problem, x0 }) => !problem.hasHessian && !(problem.hasGradient && x0.length > SMALL_ORDER),
      ],
      budget: ['100 + 20n', ({ x0 }) => 100 + 20 * x0.length],
      iterate: ({ problem, from }, run) => approach(problem, from, run),
    },
    descentStage('l-bfgs', lbfgs, {
      when: dear,
      budget: [
        '200 with a gradient, and otherwise 2n',
        ({ problem, x0 }) => (problem.hasGradient ? 200 : 2 * x0.length),
      ],
    }),
    {
      when: [
        `a gradient or a Hessian is given, or n ≤ ${MAX_DIFFERENCED_ORDER}`,
        ({ problem, x0 }) => problem.hasGradient || problem.hasHessian || x0.length <= MAX_DIFFERENCED_ORDER,
      ],
      stages: [
        newtonStage('hessian', 100),
        newtonStage('relative', 200),
        newtonStage('hessian', 2000),
        newtonStage('none', 1000, cheap),
      ],
    },
    descentStage('l-bfgs', lbfgs, { when: cheap }),
    descentStage('trust-region-cg', trustRegionCg, { when: ['there are no bounds', ({ problem }) => !problem.bounds] }),
    descentStage('l-bfgs', lbfgs, { when: dear }),
  ],
  // No other method would find a minimum of a function that has none.
  settle: (_, endings) => endings.find(({ status }) => status === 'diverged'),
});

export const auto: Method<Objective> = {
  ...search,
  summary:
    `${search.summary} A Hessian is cheap if it is given, or for n ≤ ${SMALL_ORDER} with a gradient and n ≤ ${DIFFERENCED_ORDER} without. ` +
    `If f is not finite at x0, up to ${OTHER_STARTS} seeded starts are tried in its place.`,
  *iterate(problem, parameters, run) {
    const { x0 } = problem;
    problem.differenced.reuses = true;
    let from = problem.start;
    for (const x of otherStarts(x0, OTHER_STARTS, problem.bounds)) if (Number.isNaN(from.value)) from = problem.at(x);
    return Number.isNaN(from.value) ? noFiniteStart : yield* search.iterate({ problem, x0, from }, parameters, run);
  },
};
