import { InputError, type MethodInfo, type ProblemKind } from '@orthant/core';
import { lookUp, kindTable } from '@orthant/kit';
import type { Campaign } from '../campaign/run';
import { distinct } from '../lists';
import { checkGrid, labelOf, parseGrid, type Grid, type Settings } from './grid';
import { problemsFor, type ProblemSource } from './problems';
import type { Measure, TrialTask } from './trial';

export interface TrialFlags {
  readonly measure: Measure;
  readonly tolerance: number;
  readonly maxIterations?: number;
  readonly repeats?: number;
}

const TIMED_REPEATS = 5;

/** Reads a method with its parameters, and checks it against each of the kinds that has it. */
export function methodGrid(text: string, kinds: readonly ProblemKind[]): Grid {
  const grid = parseGrid(text);
  const tables = kinds.map((kind) => kindTable[kind].methods);
  lookUp<MethodInfo>(Object.assign({}, ...tables), grid.id, `method for ${kinds.join(' or ')}`);
  for (const table of tables) if (Object.hasOwn(table, grid.id)) checkGrid(grid, table[grid.id].parameters);
  return grid;
}

function planTrials(
  command: TrialTask['command'],
  problems: readonly ProblemSource[],
  gridsFor: (kind: ProblemKind) => readonly Grid[],
  { measure, tolerance, maxIterations, repeats = measure === 'time' ? TIMED_REPEATS : 0 }: TrialFlags,
): Campaign<TrialTask> {
  const label = ({ problem, method, settings }: TrialTask): string => `${problem.name}, ${labelOf(method, settings)}`;
  const tasks = problems.flatMap((problem) => {
    const grids = gridsFor(problem.kind).filter(({ id }) => Object.hasOwn(kindTable[problem.kind].methods, id));
    if (grids.length === 0)
      throw new InputError(`None of the methods solves ${problem.name}, of kind ${problem.kind}.`);
    return grids.flatMap(({ id: method, points }) =>
      points.map((settings) => ({ command, problem, method, settings, tolerance, maxIterations, repeats })),
    );
  });
  return { tasks: [...new Map(tasks.map((task) => [label(task), task])).values()], timed: measure === 'time', label };
}

/** With no method named, every method of a problem's kind runs with its defaults. */
export function planComparison(
  names: readonly string[],
  methods: readonly string[],
  flags: TrialFlags,
): Campaign<TrialTask> {
  const problems = names.flatMap(problemsFor);
  const grids = methods.map((text) => methodGrid(text, distinct(problems.map(({ kind }) => kind))));
  const all = (kind: ProblemKind): Grid[] => Object.keys(kindTable[kind].methods).map((id) => ({ id, points: [{}] }));
  return planTrials('compare', problems, (kind) => (grids.length > 0 ? grids : all(kind)), flags);
}

/** The parameters that take more than one value. */
export function varying(points: readonly Settings[]): string[] {
  const names = distinct(points.flatMap((point) => Object.keys(point)));
  return names.filter((name) => points.some((point) => point[name] !== points[0][name]));
}

export function planSweep(name: string, method: string, flags: TrialFlags): Campaign<TrialTask> {
  const problems = problemsFor(name);
  const grid = methodGrid(method, distinct(problems.map(({ kind }) => kind)));
  if (varying(grid.points).length === 0)
    throw new InputError('A sweep needs a parameter with several values, as in sor:omega=0.5..1.5/0.1.');
  return planTrials('sweep', problems, () => [grid], flags);
}
