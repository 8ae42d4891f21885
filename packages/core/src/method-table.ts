import type { Run, Steps } from './run';
import type { SolverOptions } from './types';

/** One parameter of a method: its type, range and default. */
export interface ParameterInfo {
  readonly type: 'number' | 'integer' | 'boolean' | 'choice' | 'vector' | 'matrix';
  readonly description: string;
  readonly default?: number | boolean | string;
  /** How the value is found when there is no fixed default. */
  readonly automatic?: string;
  readonly choices?: readonly string[];
  /** A `LinearOperator` may be given in place of a choice. */
  readonly orOperator?: boolean;
  readonly atLeast?: number;
  readonly above?: number;
  readonly atMost?: number;
  readonly below?: number;
}

/** What a method is, for the command, the benchmark app and the manual. */
export interface MethodInfo {
  readonly summary: string;
  /** One iteration, in TeX. */
  readonly recurrence?: string;
  /** When it is known to converge. */
  readonly converges?: string;
  /** Author, title and year. */
  readonly reference?: string;
  readonly parameters: Readonly<Record<string, ParameterInfo>>;
  /** The default of the option `maxIterations`, where that is not 1000. `auto` has none. */
  readonly maxIterations?: number;
}

/** A solver's methods by id. */
export type MethodCatalog = Readonly<Record<string, MethodInfo>>;

/** A required key of `Parameters` has a fixed default; an optional key is found automatically. */
export type ParameterTable<Parameters> = {
  readonly [Name in keyof Parameters]-?: ParameterInfo &
    (undefined extends Parameters[Name] ? { readonly automatic: string } : { readonly default: Parameters[Name] });
};

export type NoParameters = Record<never, never>;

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

/** A method's parameters at their defaults. */
export function defaultsOf<Parameters>(method: { readonly parameters: ParameterTable<Parameters> }): Parameters {
  const specs: Readonly<Record<string, ParameterInfo>> = method.parameters;
  const values: Record<string, unknown> = {};
  for (const name in specs) values[name] = specs[name].default;
  return values as Parameters;
}
