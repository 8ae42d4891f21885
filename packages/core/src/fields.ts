import { InputError, show } from './errors';
import { editDistance } from './spelling';

/** The fields of a kind of problem. */
export interface Fields {
  readonly required: readonly string[];
  readonly optional: readonly string[];
}

/** Names that other libraries use. Ignoring one would solve a different problem. */
const aliases: Readonly<Record<string, readonly string[]>> = {
  lower: ['lb', 'lo', 'low', 'bounds', 'lowerBound', 'lowerBounds'],
  upper: ['ub', 'hi', 'high', 'upperBound', 'upperBounds'],
  jacobian: ['jac'],
  gradient: ['grad', 'jac'],
  hessian: ['hess'],
  supplies: ['supply'],
  x0: ['xO'],
};

function isNearMiss(key: string, field: string, fieldIsGiven: boolean): boolean {
  // One letter, such as a size m beside the matrix M, is a slip only if the field itself is missing.
  if (field.length <= 2 && fieldIsGiven) return false;
  if (!fieldIsGiven && aliases[field]?.includes(key)) return true;
  return editDistance(key, field) <= (field.length >= 7 ? 2 : field.length >= 5 ? 1 : 0);
}

/** Checks that a problem has its required fields, and no extra field that is a near miss of a real one. */
export function checkFields(problem: unknown, { required, optional }: Fields): void {
  if (typeof problem !== 'object' || problem === null || Array.isArray(problem)) {
    throw new InputError(`The problem must be an object with ${required.join(', ')}, but is ${show(problem)}.`);
  }
  const given = problem as Record<string, unknown>;
  for (const key in given) {
    if (required.includes(key) || optional.includes(key)) continue;
    const meant = [...required, ...optional].find((field) => isNearMiss(key, field, field in given));
    if (meant) throw new InputError(`Unknown problem field ${show(key)}. Did you mean '${meant}'?`);
  }
  for (const field of required) {
    if (given[field] == null) throw new InputError(`The problem needs the field ${field}, which is missing.`);
  }
}
