import {
  cascade,
  defaultsOf,
  fromBest,
  outOfMemory,
  resumed,
  stage,
  type Candidate,
  type Method,
} from '@orthant/core/internal';
import { smallPrograms } from './methods/dual-active-set';
import { interiorPoint } from './methods/interior-point';
import { interior, lagrangian } from './methods/rows';
import { sameFace } from './methods/same-face';
import { searchRay } from './methods/search';
import { mayShrink, presolved } from './presolve/stage';
import { reconciledSides, type Program } from './setup';
import { linearStages } from './simplex/stages';

/** A warm start that needs more Newton steps than this has lost to a fresh interior-point solve. */
const WARM_STEPS = 40;

/** After the interior-point method has failed, more Newton steps than this seldom help. */
const RESCUE_STEPS = 500;

/** Dependent equalities leave their multipliers to rounding over the shift, which this keeps small. */
const FIRM_REGULARIZATION = 1e-8;

function restarted(program: Program, { x, companion = program.w0 }: Candidate): Program {
  return program.startedAt(x.slice(), companion.slice());
}

export const auto: Method<Program> = cascade({
  stages: [
    linearStages,
    sameFace,
    smallPrograms,
    stage('augmented-lagrangian', lagrangian, {
      when: ['there are multipliers to start from', ({ warm }) => warm],
      with: { maxNewtonSteps: WARM_STEPS },
    }),
    {
      ...stage('interior-point', interior, {
        when: ['many unknowns are fixed, or outside P and the cones', mayShrink],
        note: 'on the presolved program, if that is much smaller',
      }),
      iterate: (program, run) =>
        presolved(program, (smaller) => interior.iterate(smaller, defaultsOf(interior), run), run),
    },
    stage('interior-point', interior),
    {
      when: ['the factors fit in memory', (_, endings) => !outOfMemory(endings)],
      stages: [
        stage('interior-point', interior, {
          with: { regularization: FIRM_REGULARIZATION },
          from: [
            'its own start, in units that suit the best point so far',
            (program, run) => {
              const { x0 } = resumed(program, run);
              return [program.rescaled(x0, reconciledSides(program, x0, run.tolerance))];
            },
          ],
        }),
        {
          method: 'interior-point',
          note: 'in search of a ray alone',
          budget: interior.maxIterations,
          iterate: (program, run) => searchRay(program, (data) => interiorPoint(data, defaultsOf(interior), run), run),
        },
        stage('augmented-lagrangian', lagrangian, {
          from: fromBest(restarted),
          with: { maxNewtonSteps: RESCUE_STEPS },
        }),
      ],
    },
    stage('augmented-lagrangian', lagrangian, {
      when: ['they do not', (_, endings) => outOfMemory(endings)],
      with: { matrixFree: true },
    }),
  ],
  // The plain interior-point stage, before the three that try to rescue it, says best why the solve failed.
  giveUp: (_, endings) => (outOfMemory(endings) ? undefined : endings.at(-4)),
});
