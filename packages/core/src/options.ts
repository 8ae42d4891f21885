import { InputError, show } from './errors';
import { checkParameter, defaultsOf, type Range } from './parameters';
import { nearestName } from './spelling';
import type { MethodCatalog, SolverOptions } from './types';
import { toStore, type Store } from './workspace';

/** Checked options, with the defaults filled in. */
export interface Settings extends Pick<SolverOptions, 'signal' | 'onIteration'> {
  readonly method: string;
  readonly parameters: Record<string, unknown>;
  readonly tolerance: number;
  /** Whether the caller chose the tolerance. Only the default one gives way at the limit of precision. */
  readonly toleranceGiven: boolean;
  /** Whether the residual alone decides, as in the paper of the method. */
  readonly publishedTest: boolean;
  readonly maxIterations: number;
  readonly maxEvaluations: number;
  readonly timeLimit: number;
  readonly history: boolean;
  readonly workspace?: Store;
}

const sharedRanges: Readonly<Record<string, Range>> = {
  tolerance: { type: 'number', atLeast: 0 },
  maxIterations: { type: 'integer', atLeast: 0 },
  maxEvaluations: { type: 'integer', atLeast: 1 },
  timeLimit: { type: 'number', atLeast: 0 },
  history: { type: 'boolean' },
};
const unlimitable: readonly string[] = ['maxIterations', 'maxEvaluations', 'timeLimit'];
const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_MAX_ITERATIONS = 1000;

function unknownOption(name: string, method: string, methods: MethodCatalog): InputError {
  const valid = ['method', 'signal', 'onIteration', 'workspace', ...Object.keys(sharedRanges)];
  const own = Object.keys(methods[method].parameters);
  const owners = Object.keys(methods).filter((id) => Object.hasOwn(methods[id].parameters, name));
  const hint =
    owners.length > 0
      ? `It belongs to ${owners.join(', ')}; '${method}' takes ${own.join(', ') || 'no parameters'}.`
      : `Did you mean '${nearestName(name, [...own, ...valid])}'?`;
  return new InputError(`Unknown option ${show(name)} for method '${method}'. ${hint}`);
}

function checkOption(name: string, value: unknown): boolean {
  if (name === 'onIteration') {
    if (typeof value !== 'function') throw new InputError(`onIteration must be a function, but is ${show(value)}.`);
  } else if (name === 'signal') {
    if (typeof (value as AbortSignal).aborted !== 'boolean') {
      throw new InputError(`signal must be an AbortSignal, but is ${show(value)}.`);
    }
  } else if (Object.hasOwn(sharedRanges, name)) {
    if (value !== Infinity || !unlimitable.includes(name)) checkParameter(name, value, sharedRanges[name]);
  } else {
    return name === 'method' || name === 'workspace';
  }
  return true;
}

/** Checks options against a method table. `undefined` and `null` mean the default. */
export function resolveOptions(methods: MethodCatalog, options: unknown): Settings {
  const given = (options ?? {}) as SolverOptions & Record<string, unknown>;
  if (typeof given !== 'object' || Array.isArray(given)) {
    throw new InputError(`options must be an object, but is ${show(given)}.`);
  }
  const method = given.method ?? 'auto';
  if (typeof method !== 'string' || !Object.hasOwn(methods, method)) {
    const ids = Object.keys(methods);
    const nearest = nearestName(typeof method === 'string' ? method : 'auto', ids);
    throw new InputError(`Unknown method ${show(method)}. Did you mean '${nearest}'? The methods: ${ids.join(', ')}.`);
  }
  const info = methods[method];
  const parameters = defaultsOf<Record<string, unknown>>(info as never);
  for (const name in given) {
    const value = given[name];
    if (value == null || checkOption(name, value)) continue;
    if (!Object.hasOwn(info.parameters, name)) throw unknownOption(name, method, methods);
    checkParameter(name, value, info.parameters[name]);
    parameters[name] = value;
  }
  return {
    method,
    parameters,
    tolerance: given.tolerance ?? DEFAULT_TOLERANCE,
    toleranceGiven: given.tolerance != null,
    publishedTest: info.publishedTest ?? false,
    maxIterations: given.maxIterations ?? info.maxIterations ?? (method === 'auto' ? Infinity : DEFAULT_MAX_ITERATIONS),
    maxEvaluations: given.maxEvaluations ?? Infinity,
    timeLimit: given.timeLimit ?? Infinity,
    history: given.history ?? false,
    signal: given.signal ?? undefined,
    onIteration: given.onIteration ?? undefined,
    workspace: given.workspace == null ? undefined : toStore(given.workspace),
  };
}

/**
 * Throws the `InputError` that a solver with these methods would throw for these options, with no problem at hand.
 * It returns the method that would run, and its limit on iterations.
 */
export function checkOptions(
  methods: MethodCatalog,
  options?: object,
): { readonly method: string; readonly maxIterations: number } {
  return resolveOptions(methods, options);
}
