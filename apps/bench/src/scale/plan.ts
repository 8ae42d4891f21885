import type { Campaign } from '../campaign/run';
import { labelOf, type Settings } from '../compare/grid';
import { methodGrid } from '../compare/plan';
import { problemsFor, type ProblemSource } from '../compare/problems';
import { distinct } from '../lists';

/** The most that ten times the unknowns should multiply each cost by. */
export interface Limits {
  readonly time?: number;
  readonly memory?: number;
}

/** One size of a series. The method `factorize` is that function of linalg. */
export interface SizeTask {
  readonly command: 'scale';
  readonly series: string;
  readonly problem: ProblemSource;
  readonly method: string;
  readonly settings?: Settings;
  readonly limits?: Limits;
  readonly repeats: number;
}

/** Many small solves in one process. */
export interface EnduranceTask {
  readonly command: 'scale';
  readonly series: string;
  readonly solves: number;
}

export type ScaleTask = SizeTask | EnduranceTask;

type Study = (repeats: number) => ScaleTask[];

function sizes(series: string, problems: string, method: string = 'auto', limits?: Limits): Study {
  return (repeats) =>
    problemsFor(problems).map((problem) => ({ command: 'scale', series, problem, method, limits, repeats }));
}

/** Grids with 10⁴, 10⁵ and 10⁶ points. */
const SIDES = 'm=100,316,1000';
/** For a cost in proportion to the unknowns, with room for the caches. */
const LINEAR: Limits = { time: 15, memory: 12 };

export const studies: Readonly<Record<string, Study>> = {
  sweeps: sizes('AVE by gaor sweeps', `five-point:${SIDES}`, 'gaor', LINEAR),
  factorization: sizes('Cholesky of a plane grid', `grid-system:${SIDES}`, 'factorize', { time: 40 }),
  multigrid: (repeats) =>
    [
      sizes('Poisson in a square', `grid-system:${SIDES}`, 'auto', LINEAR),
      sizes('Poisson in a cube', 'grid-system:m=22,47,101:dimensions=3', 'auto', LINEAR),
    ].flatMap((study) => study(repeats)),
  transport: sizes('Transport linear program', 'transport:m=32,100,317'),
  large: (repeats) =>
    [
      sizes('Absolute value equation', 'five-point:m=1000:lower=-1.5:diagonal=6:upper=-0.5'),
      sizes('Obstacle problem', 'obstacle:m=500'),
      sizes('Broyden tridiagonal', 'broyden-tridiagonal:n=100000'),
      sizes('Fisher market, 500 by 200', 'random-market:buyers=500:goods=200'),
    ].flatMap((study) => study(repeats)),
  endurance: () => [{ command: 'scale', series: 'Small solves', solves: 100_000 }],
};

/** Each method on the problems that one argument names. */
function customStudy(text: string, methods: readonly string[], repeats: number): SizeTask[] {
  const problems = problemsFor(text);
  const kinds = distinct(problems.map(({ kind }) => kind));
  return methods.flatMap((given) => {
    const { id: method, points } = methodGrid(given, kinds);
    return points.flatMap((settings) => {
      const series = `${text} by ${labelOf(method, settings)}`;
      return problems.map((problem): SizeTask => ({ command: 'scale', series, problem, method, settings, repeats }));
    });
  });
}

export function planScale(names: readonly string[], methods: readonly string[], repeats: number): Campaign<ScaleTask> {
  const tasks = distinct(names.length > 0 ? names : Object.keys(studies)).flatMap((name) =>
    Object.hasOwn(studies, name) ? studies[name](repeats) : customStudy(name, methods, repeats),
  );
  return { tasks, timed: true, isolated: true, label: (task) => ('problem' in task ? task.problem.name : task.series) };
}
