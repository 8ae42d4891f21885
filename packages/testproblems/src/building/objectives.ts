import type { Definition, Numbers, Parameter } from '../definition';
import { cite } from '../sources';
import type { Objective } from '../types';
import { checkMultiple, repeat, vector } from './arrays';

export type ObjectiveDefinition = Definition<'minimize', Numbers<'n'>>;

export interface ObjectiveSpec {
  readonly n: Parameter<number>;
  /** The start, repeated up to length n. */
  readonly x0: readonly number[];
  /** A minimizer: a pattern to repeat, or entry i as a function. */
  readonly solution?: readonly number[] | ((i: number) => number);
  /** n must be a multiple of this. */
  readonly block?: number;
}

/** A function whose least value is zero. */
export function objective(
  summary: string,
  { n, x0, solution, block = 1 }: ObjectiveSpec,
  functions: Objective,
): ObjectiveDefinition {
  return {
    kind: 'minimize',
    summary,
    source: `As used by ${cite('dehghan-2018')}`,
    parameters: { n },
    build: ({ n }) => {
      checkMultiple(n, block);
      return {
        kind: 'minimize',
        problem: { ...functions, x0: repeat(n, ...x0) },
        ...(solution && { solution: typeof solution === 'function' ? vector(n, solution) : repeat(n, ...solution) }),
        minimum: 0,
      };
    },
  };
}
