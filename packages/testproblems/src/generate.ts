import { InputError } from '@orthant/core';
import { checkParameter, defaultsOf, nearestName, show } from '@orthant/core/internal';
import { registry, type ProblemId, type Registry, type UnconstrainedId } from './registry';
import type { Built, Objective, ParameterValues, ProblemInfo, ProblemSpec, TestKind, TestProblem } from './types';

/** The parameters of one problem. All are optional. */
export type ProblemParameters<Id extends ProblemId> = Partial<Parameters<Registry[Id]['build']>[0]>;

type Imaginary = 'alternating-imaginary';
type RealOnly<Given> = { [Name in keyof Given]: Exclude<Given[Name], Imaginary> };

const definitions = registry as Readonly<Record<string, ProblemInfo & { build(parameters: never): Built<TestKind> }>>;

function resolveParameters(id: string, given: unknown): ParameterValues {
  if (typeof given !== 'object' || Array.isArray(given)) {
    throw new InputError(`parameters must be an object, but is ${show(given)}.`);
  }
  const table = definitions[id].parameters;
  const values = defaultsOf<Record<string, unknown>>(definitions[id] as never);
  for (const [name, value] of Object.entries(given ?? {})) {
    if (!Object.hasOwn(table, name)) {
      const names = Object.keys(table);
      const hint =
        names.length > 0
          ? `Did you mean '${nearestName(name, names)}'? It takes ${names.join(', ')}.`
          : 'It takes none.';
      throw new InputError(`Unknown parameter ${show(name)} for problem '${id}'. ${hint}`);
    }
    if (value == null) continue;
    checkParameter(name, value, table[name]);
    values[name] = value;
  }
  return values;
}

/**
 * Builds a test problem. The same call gives the same numbers, in arrays of its own.
 *
 * Name the problem by an id and parameters, as in `generate('obstacle', { m: 100 })`, or by one object, as in
 * `generate({ id: 'obstacle', m: 100 })`. With a literal id, the parameters and the result are typed for that problem.
 *
 * @throws InputError for an unknown id or parameter, or a value out of range.
 */
export function generate<Id extends UnconstrainedId>(
  id: Id,
  parameters?: ProblemParameters<Id>,
): TestProblem<'minimize'> & { readonly problem: Objective };
export function generate<Id extends ProblemId>(
  id: Id,
  parameters?: RealOnly<ProblemParameters<Id>>,
): TestProblem<Registry[Id]['kind']>;
export function generate<Id extends ProblemId>(
  id: Id,
  parameters: ProblemParameters<Id> & { solution: Imaginary & ProblemParameters<Id>[keyof ProblemParameters<Id>] },
): TestProblem<'complex-ave'>;
export function generate<Id extends string>(
  id: Id & (string extends Id ? unknown : never),
  parameters?: ParameterValues,
): TestProblem;
export function generate(problem: ProblemSpec): TestProblem;
export function generate(id: string | ProblemSpec, given: unknown = null): TestProblem {
  if (typeof id === 'object' && typeof id?.id === 'string') {
    if (given != null) throw new InputError('Give the parameters beside the id or as a second argument, not both.');
    const { id: name, ...parameters } = id;
    return generate(name, parameters);
  }
  if (typeof id !== 'string')
    throw new InputError(`The problem must be an id or an object with an id, but is ${show(id)}.`);
  if (!Object.hasOwn(definitions, id)) {
    throw new InputError(`Unknown problem ${show(id)}. Did you mean '${nearestName(id, Object.keys(definitions))}'?`);
  }
  const parameters = resolveParameters(id, given);
  try {
    return { id, parameters, ...definitions[id].build(parameters as never) } as TestProblem;
  } catch (error) {
    // An array that cannot be allocated.
    if (!(error instanceof RangeError)) throw error;
    const sizes = Object.entries(given ?? {}).map(([name, value]) => `${name} = ${show(value)}`);
    throw new InputError(`Problem '${id}' is too large to build with ${sizes.join(', ')}. ${error.message}`);
  }
}
