import {
  cascade,
  clamp,
  listPlaces,
  type Attempt,
  type Condition,
  type Ending,
  type Endings,
  type Method,
  type Run,
  type Stage,
  type Steps,
} from '@orthant/core/internal';
import { noFiniteStart } from '../algorithm';
import { isBlocked, otherStarts, signedRandom } from '../starts';
import { SMALL_ORDER } from '../minimize/objective';
import { hasDearHessian } from './curvature';
import { failingRows, listConstraints, MAX_FACE_ORDER } from './judge';
import { finishOnFace } from './methods/finish';
import { interiorPoint } from './methods/interior-point';
import { methodOfMultipliers } from './methods/multipliers';
import { restoration } from './methods/restoration';
import { sqp } from './methods/sqp';
import type { Reached, Station } from './points';
import type { Program } from './setup';

/** Each stage goes on from the point that the last has `reached`. */
interface Search {
  readonly program: Program;
  readonly reached: Reached;
}

const ROUNDS = 4;
const OTHER_STARTS = 12;
/** A move of this share of each unit breaks a symmetry that has held the steps. */
const NUDGE = 1e-2;
/** Above this relative violation, a point is too far from its face for the finish. */
const NEARLY_FEASIBLE = 1e-4;

function infeasibilityAt({ program, reached }: Search): number {
  const point = program.linearized(reached.point);
  return point ? program.infeasibility(point) : Infinity;
}

function step(
  note: string,
  run: (program: Program, reached: Reached) => Steps,
  plan: Partial<Attempt<Search>>,
): Stage<Search> {
  return { method: 'sqp', note, patience: Infinity, ...plan, iterate: ({ program, reached }) => run(program, reached) };
}

const infeasible: Condition<Search> = [
  'the point is not nearly feasible',
  (search) => !(infeasibilityAt(search) <= NEARLY_FEASIBLE),
];

const round: readonly Stage<Search>[] = [
  step('with forward differences and no test, until its steps gain little', sqp, {
    budget: ['200 + 20n', ({ program }) => 200 + 20 * program.x0.length],
  }),
  step('by Levenberg–Marquardt steps on the violation alone', restoration, { when: infeasible, budget: 200 }),
  step('by Newton steps on the constraints that bind', finishOnFace, {
    when: ['it is nearly feasible', (search, endings) => !infeasible[1](search, endings)],
  }),
];

const rounds: Stage<Search> = {
  from: [
    `where the last round ended, up to ${ROUNDS} times, and while that is not feasible, twice and with a nudge`,
    function* (search) {
      const { program, reached } = search;
      const random = signedRandom();
      for (let count = 0; count < ROUNDS && !Number.isNaN(reached.point.value); count++) {
        const { x } = reached.point;
        if (count > 0 && infeasible[1](search, [])) {
          if (count > 1) return;
          reached.point = program.at(
            clamp(
              program.unitsAt(x).map((unit, j) => x[j] + NUDGE * unit * random()),
              program.bounds,
            ),
          );
        } else if (count > 1) program.mendDerivatives(x);
        yield search;
      }
    },
  ],
  stages: round,
};

function bestOf(program: Program, { best }: Run): Search {
  return { program, reached: { point: best ? program.at(best.x.slice()) : program.start } };
}

function giveUp({ program, reached }: Search, _: Endings, run: Run): Ending {
  const point = program.linearized(bestOf(program, run).reached.point);
  if (!point)
    return {
      ...noFiniteStart,
      message: 'f, a constraint or a derivative is not finite at x0, nor at any other start tried.',
    };
  if (!(program.infeasibility(point) > NEARLY_FEASIBLE)) {
    return {
      status: 'stalled',
      message: 'No step lowers the objective within the constraints, but x does not pass for a minimum.',
      advice: 'Check that the functions are smooth and free of noise, and that any derivative you give is right.',
    };
  }
  // Where the squared violation is least, all the constraints of a conflict share it.
  const last = program.linearized(reached.point);
  const least = last && program.infeasibility(last) > NEARLY_FEASIBLE ? last : point;
  const failing = failingRows(program, least, NEARLY_FEASIBLE);
  const excess = new Float64Array(least.c.length);
  for (const i of failing) excess[i] = least.c[i];
  const pull = least.J.applyTransposed(excess);
  const held = [...pull.keys()].filter((j) => isBlocked(program.bounds, j, least.x[j], pull[j]) && pull[j] !== 0);
  const within =
    held.length > 0
      ? ` within the bounds of ${listPlaces(
          'unknown',
          held.map((j) => `x[${j}]`),
        )}`
      : '';
  return {
    status: 'local-minimum',
    message: `No point was found that meets ${listConstraints(program, failing)}${within}: their violation has a local minimum here.`,
    advice: 'Check those constraints and their signs, or try another x0.',
  };
}

const sparseStages: readonly Stage<Search>[] = [
  {
    from: [
      `where the last round ended, up to ${ROUNDS} times while the central path is followed to its end`,
      function* (search) {
        for (let count = 0, last: Station | undefined; count < ROUNDS && search.reached.point !== last; count++) {
          last = search.reached.point;
          yield search;
        }
      },
    ],
    stages: [
      step('with no test, along the central path', interiorPoint, { method: 'interior-point', budget: 500 }),
      step('by the method of multipliers, with strong penalties', methodOfMultipliers, {
        method: 'interior-point',
        when: ['the path was followed to its end', ({ reached }) => reached.multipliers !== undefined],
      }),
    ],
  },
  step('by the method of multipliers alone', methodOfMultipliers, { method: 'interior-point' }),
];
const isDenseAffordable: Condition<Search> = [
  `n ≤ ${MAX_FACE_ORDER}`,
  ({ program }) => program.x0.length <= MAX_FACE_ORDER,
];

const prefersSparse: Condition<Search> = [
  `n > ${MAX_FACE_ORDER}, or n > ${SMALL_ORDER} and f is sparse or has a gradient`,
  ({ program }) =>
    program.x0.length > MAX_FACE_ORDER || (program.x0.length > SMALL_ORDER && !hasDearHessian(program, program.start)),
];

function through(stages: readonly Stage<Search>[]): Method<Program> {
  const search = cascade<Search>({
    stages,
    settle: (_, endings) => endings.find(({ status }) => status === 'diverged'),
    giveUp,
  });
  return {
    ...search,
    iterate: (program, parameters, run) =>
      search.iterate({ program, reached: { point: program.start } }, parameters, run),
  };
}

export const constrainedAuto: Method<Program> = through([
  { when: prefersSparse, stages: sparseStages },
  { when: isDenseAffordable, stages: [rounds] },
  {
    when: ['the sparse stages have not run', (search, endings) => !prefersSparse[1](search, endings)],
    stages: sparseStages,
  },
  {
    when: isDenseAffordable,
    from: [
      `${OTHER_STARTS} seeded starts, while no feasible point has been found`,
      function* ({ program }, run) {
        for (const x of otherStarts(program.x0, OTHER_STARTS, program.bounds)) {
          if (!infeasible[1](bestOf(program, run), [])) return;
          yield { program, reached: { point: program.at(x) } };
        }
      },
    ],
    stages: [rounds],
  },
]);

export const sequentialQuadratic: Method<Program> = {
  summary:
    'Sequential quadratic programming with a dense BFGS matrix, elastic steps where the linearized constraints conflict, and a second-order correction. It ends with Newton steps on the constraints that bind.',
  recurrence: String.raw`d = \arg\min\ g^T d + \tfrac12 d^T B d \quad \text{s.t.}\ c_E + J_E d = 0,\ c_I + J_I d \le 0,\quad x^+ = x + t d`,
  converges:
    'To a local minimum, or to one of the violation; superlinearly where the binding gradients are independent.',
  reference:
    'M. J. D. Powell, A fast algorithm for nonlinearly constrained optimization calculations, 1978, doi:10.1007/BFb0067703',
  parameters: {},
  maxIterations: 10_000,
  patience: Infinity,
  iterate: through([rounds]).iterate,
};

export const sparseInterior: Method<Program> = {
  summary:
    'A primal-dual interior-point method with a filter line search, on a sparse Hessian whose pattern is detected. The method of multipliers takes its point onto the constraints that bind, and takes over if the path is lost.',
  recurrence: String.raw`\begin{pmatrix} \nabla^2 L + \Sigma + \delta I & J^T \\ J & -D \end{pmatrix} \begin{pmatrix} \Delta x \\ \Delta\lambda \end{pmatrix} = -r_\mu,\quad \mu \to 0`,
  converges:
    'To a local minimum, or to one of the violation; superlinearly where the binding gradients are independent.',
  reference:
    'A. Wächter and L. T. Biegler, On the implementation of an interior-point filter line-search algorithm for large-scale nonlinear programming, 2006, doi:10.1007/s10107-004-0559-y',
  parameters: {},
  maxIterations: 10_000,
  patience: Infinity,
  iterate: through(sparseStages).iterate,
};
