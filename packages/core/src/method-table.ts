import type { NoParameters, ParameterTable } from './parameters';
import type { Steps } from './protocol';
import type { Run } from './run';
import type { MethodInfo, SolverOptions } from './types';

/** A row of a method table. */
export interface Method<Problem, Parameters = NoParameters> extends Omit<MethodInfo, 'parameters'> {
  readonly parameters: ParameterTable<Parameters>;
  /** Iterations without a new best point after which the method has stalled. */
  readonly patience?: number;
  /** Yields its start, then one point per iteration. */
  iterate(problem: Problem, parameters: Parameters, run: Run): Steps;
}

/** A solver's table: `auto` and the named methods. */
export type MethodTable<Problem> = Readonly<
  Record<
    string,
    MethodInfo & {
      readonly patience?: number;
      iterate(problem: Problem, parameters: never, run: Run): Steps;
    }
  >
>;

type ParametersOf<Row> = Row extends { iterate(problem: never, parameters: infer Given, run: never): unknown }
  ? Partial<Given>
  : never;

/** A method's id with its parameters. */
export type MethodOptionsOf<Table> = {
  [Id in keyof Table]: (Id extends 'auto' ? { readonly method?: Id } : { readonly method: Id }) &
    ParametersOf<Table[Id]>;
}[keyof Table];

/** The options of a solver, typed per method from its table. */
export type OptionsOf<Table> = SolverOptions & MethodOptionsOf<Table>;
