import { aveGrids } from './families/ave-grids';
import { aveMatrices } from './families/ave-matrices';
import { coneInequalities } from './families/cone-inequalities';
import { conePrograms } from './families/cone-programs';
import { fits } from './families/fits';
import { designPrograms } from './families/hock-schittkowski-design';
import { largePrograms } from './families/hock-schittkowski-large';
import { mediumPrograms } from './families/hock-schittkowski-medium';
import { processPrograms } from './families/hock-schittkowski-process';
import { smallPrograms } from './families/hock-schittkowski-small';
import { lcpApplications } from './families/lcp-applications';
import { lcpMatrices } from './families/lcp-matrices';
import { linearSystems } from './families/linear';
import { blockObjectives } from './families/minimize-blocks';
import { coupledObjectives } from './families/minimize-coupled';
import { sparsePrograms } from './families/minimize-sparse-programs';
import { simplicialQps } from './families/simplicial';
import { denseSystems } from './families/systems-dense';
import { gridSystems } from './families/systems-grids';
import { hardSystems } from './families/systems-hard';
import { smallSystems } from './families/systems-small';
import { sparseSystems } from './families/systems-sparse';
import { weightedLcps } from './families/weighted';
import type { ProblemInfo } from './types';

// Left to inference, so that a new family needs only its line here.
const families = {
  ...aveGrids,
  ...aveMatrices,
  ...linearSystems,
  ...lcpMatrices,
  ...lcpApplications,
  ...simplicialQps,
  ...weightedLcps,
  ...smallSystems,
  ...denseSystems,
  ...sparseSystems,
  ...gridSystems,
  ...hardSystems,
  ...fits,
  ...blockObjectives,
  ...coupledObjectives,
  ...smallPrograms,
  ...mediumPrograms,
  ...designPrograms,
  ...processPrograms,
  ...largePrograms,
  ...sparsePrograms,
  ...conePrograms,
  ...coneInequalities,
};

export type Registry = typeof families;

/** The id of a test problem. */
export type ProblemId = keyof Registry;

/** The minimization problems without constraints, which all have a gradient and a Hessian. */
export type UnconstrainedId = keyof typeof blockObjectives | keyof typeof coupledObjectives;

export const registry: Registry = families;

/** Every problem by id: its kind, summary, source and parameters. */
export const problemCatalog: Readonly<Record<ProblemId, ProblemInfo>> = Object.fromEntries(
  Object.entries(registry).map(([id, { kind, summary, source, parameters }]) => [
    id,
    { kind, summary, source, parameters },
  ]),
) as Record<ProblemId, ProblemInfo>;
