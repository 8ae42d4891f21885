// The default method of every solver: a list of stages, tried in turn until the judge accepts a point.
import type { Method } from './method-table';
import { DEFAULT_MAX_ITERATIONS } from './options';
import { defaultsOf, type NoParameters, type ParameterTable } from './parameters';
import { isProof, type Candidate, type Ending, type Steps, type Work } from './protocol';
import type { Run } from './run';
import type { StageInfo } from './types';

/** A rule of a stage, with the words that the manual prints for it. */
export type Worded<Rule> = readonly [words: string, rule: Rule];

/** How the stages so far have ended, in their order. */
export type Endings = readonly Ending[];

export type Condition<Problem> = Worded<(problem: Problem, endings: Endings) => boolean>;

/** The problem once for each start. `undefined` in place of one lets the driver check the clock. */
export type Starts<Problem> = Worded<(problem: Problem, run: Run) => Iterable<Problem | undefined>>;

interface Occasion<Problem> {
  readonly when?: Condition<Problem>;
  readonly from?: Starts<Problem>;
}

export interface Plan<Problem> extends Occasion<Problem> {
  /** The most iterations from one start. */
  readonly budget?: number | Worded<(problem: Problem) => number>;
  /** Iterations without a new best point after which the stage has stalled. */
  readonly patience?: number;
  /** What sets the stage apart from its method at the defaults, in words. */
  readonly note?: string;
}

/** A stage that runs a method. */
export interface Attempt<Problem> extends Plan<Problem> {
  readonly method: string;
  iterate(problem: Problem, run: Run): Steps;
}

/** A stage that proposes no points, such as the search for a certificate. It has an ending only if it finds something. */
interface Inquiry<Problem> extends Occasion<Problem> {
  readonly note: string;
  inquire(problem: Problem, run: Run): Work<Ending | undefined>;
}

/** Stages that share a condition or their starts. When one does not fit in memory, the others are passed over. */
interface Group<Problem> extends Occasion<Problem> {
  readonly stages: readonly Stage<Problem>[];
  /** Asked after each attempt within the group. Once it holds, the cascade goes on after the group. */
  readonly until?: Condition<Problem>;
}

export type Stage<Problem> = Attempt<Problem> | Inquiry<Problem> | Group<Problem>;

/** The stage that runs a row of a method table, with its own limits and defaults unless the plan changes them. */
export function stage<Problem, Parameters>(
  id: string,
  row: Method<Problem, Parameters>,
  plan: NoInfer<Plan<Problem> & { readonly with?: Partial<Parameters> }> = {},
): Attempt<Problem> {
  const changes = Object.entries(plan.with ?? {}).map(([name, value]) => `${name} ${value}`);
  return {
    method: id,
    budget: row.maxIterations,
    patience: row.patience,
    note: changes.length > 0 ? `with ${changes.join(', ')}` : undefined,
    ...plan,
    iterate: (problem, run) => row.iterate(problem, { ...defaultsOf<Parameters>(row), ...plan.with }, run),
  };
}

/** The problem started at the best point so far, if there is one. */
export function resumed<Problem extends { readonly x0: Float64Array }>(
  problem: Problem,
  { best }: Run,
  restart: (problem: Problem, best: Candidate) => Problem = (_, { x }) => ({ ...problem, x0: x.slice() }),
): Problem {
  return best && Number.isFinite(best.score) ? restart(problem, best) : problem;
}

/** The one start of `resumed`. */
export function fromBest<Problem extends { readonly x0: Float64Array }>(
  restart?: (problem: Problem, best: Candidate) => Problem,
): Starts<Problem> {
  return ['the best point so far', (problem, run) => [resumed(problem, run, restart)]];
}

export function outOfMemory(endings: Endings): boolean {
  return endings.some(({ tooLarge }) => tooLarge);
}

export interface Cascade<Problem, Parameters = NoParameters> {
  readonly stages: readonly Stage<Problem>[];
  readonly parameters?: ParameterTable<Parameters>;
  /** After each stage: an ending that no later stage could change. A proof is one without being asked. */
  settle?(problem: Problem, endings: Endings, run: Run): Ending | undefined;
  /** The ending once the stages have run out. By default, that of the last. */
  giveUp?(problem: Problem, endings: Endings, run: Run): Ending | undefined;
}

function describe<Problem>(stage: Stage<Problem>): StageInfo {
  const occasion = { when: stage.when?.[0], from: stage.from?.[0] };
  if ('stages' in stage) {
    const when = stage.until ? `${occasion.when ?? 'it is reached'}, and until ${stage.until[0]}` : occasion.when;
    return { ...occasion, when, action: '', stages: stage.stages.map(describe) };
  }
  if ('inquire' in stage) return { ...occasion, action: stage.note };
  const { method, note, budget = DEFAULT_MAX_ITERATIONS } = stage;
  const most = typeof budget !== 'number' ? budget[0] : budget < Infinity ? String(budget) : undefined;
  return { ...occasion, action: note ? `${method}, ${note}` : method, budget: most };
}

function methodsOf<Problem>(stage: Stage<Problem>): string[] {
  return 'stages' in stage ? stage.stages.flatMap(methodsOf) : 'method' in stage ? [stage.method] : [];
}

function attempt<Problem>(stage: Attempt<Problem>, problem: Problem, run: Run): Work<Ending> {
  const { method, budget, patience } = stage;
  const maxIterations = typeof budget === 'object' ? budget[1](problem) : budget;
  return run.attempt(method, stage.iterate(problem, run), { maxIterations, patience });
}

/** Runs a stage from each of its starts, and adds to `endings`. It returns an ending that closes the whole solve. */
function* runStage<Problem>(
  stage: Stage<Problem>,
  given: Problem,
  endings: Ending[],
  settle: Cascade<Problem>['settle'],
  run: Run,
  isOuterGroupOver?: () => boolean,
): Work<Ending | undefined> {
  if (stage.when && !stage.when[1](given, endings)) return undefined;
  const earlier = endings.length;
  const until = 'stages' in stage ? stage.until?.[1] : undefined;
  const isOver = (): boolean =>
    endings.length > earlier &&
    Boolean(endings[endings.length - 1].tooLarge || isOuterGroupOver?.() || until?.(given, endings));
  for (const problem of stage.from?.[1](given, run) ?? [given]) {
    if (!problem) yield;
    else if ('stages' in stage) {
      for (const member of stage.stages) {
        const last = yield* runStage(member, problem, endings, settle, run, isOver);
        if (last || isOver()) return last;
      }
    } else {
      const ending = yield* 'inquire' in stage ? stage.inquire(problem, run) : attempt(stage, problem, run);
      if (!ending) continue;
      if (isProof(ending)) return ending;
      endings.push(ending);
      const last = settle?.(problem, endings, run);
      if (last || isOver()) return last;
    }
  }
  return undefined;
}

/** The row `auto` of a method table. Its account in the manual comes from the same stages that it runs. */
export function cascade<Problem, Parameters = NoParameters>({
  stages,
  parameters = {} as ParameterTable<Parameters>,
  settle,
  giveUp,
}: Cascade<Problem, Parameters>): Method<Problem, Parameters> {
  return {
    summary: `Tries in turn, where each applies: ${[...new Set(stages.flatMap(methodsOf))].join(', ')}.`,
    parameters,
    stages: stages.map(describe),
    *iterate(problem, _, run) {
      const endings: Ending[] = [];
      for (const stage of stages) {
        const last = yield* runStage(stage, problem, endings, settle, run);
        if (last) return last;
      }
      return giveUp?.(problem, endings, run) ?? endings.at(-1);
    },
  };
}
