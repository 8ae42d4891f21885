// The part of `auto` for linear programs.
import { defaultsOf, stage, type Run, type Stage, type Steps } from '@orthant/core/internal';
import { interior } from '../methods/rows';
import type { Program } from '../setup';
import { isLinear, pivot, simplex } from './method';

/** About the work of an interior-point solve with sparse factors, in passes over the entries. */
const SIMPLEX_PASSES = 1500;
/** From a point with this residual, few pivots lead to the best vertex. */
const NEAR = 1e-9;

/** The steps up to the first point that is near the answer. None goes to the judge, since it may be a blend of vertices. */
function* untilNear(steps: Steps): Steps {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
    yield value && { ...value, provisional: true };
    if (value && (value.exact || value.residual <= NEAR)) return;
  }
}

export const linearStages: Stage<Program> = {
  when: ['the program is linear', isLinear],
  stages: [
    stage('simplex', simplex, { with: { maxPasses: SIMPLEX_PASSES } }),
    {
      ...stage('interior-point', interior, { note: 'until it is near the answer' }),
      iterate: (program, run) => untilNear(interior.iterate(program, defaultsOf(interior), run)),
    },
    {
      ...stage('simplex', simplex, { note: 'from a basis near the best point so far' }),
      iterate(program: Program, run: Run): Steps {
        const { x = program.x0, companion = program.w0 } = run.best ?? {};
        const parameters = { maxPasses: 60 * SIMPLEX_PASSES, presolve: false };
        return pivot(program.startedAt(x.slice(), companion.slice()), parameters, run, true);
      },
    },
  ],
};
