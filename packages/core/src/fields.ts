import { InputError, show } from './errors';
import { refuseForeignField } from './foreign-fields';
import { editDistance } from './spelling';
import { isAbsent } from './vector-input';

/** The fields of a kind of problem. */
export interface Fields {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** Fields that the solver checks by itself, though it does not take them in general. */
  readonly checkedElsewhere?: readonly string[];
}

/** What other libraries call our fields. */
const aliases: Readonly<Record<string, readonly string[]>> = {
  jacobian: ['jac'],
  gradient: ['grad', 'jac'],
  hessian: ['hess'],
  supplies: ['supply'],
  x0: ['xO'],
};

function isNearMiss(key: string, field: string, fieldIsGiven: boolean): boolean {
  // One letter, such as a size m beside the matrix M, is a slip only if the field itself is missing.
  if (field.length <= 2 && fieldIsGiven) return false;
  // A word in its own right is no slip for `sense`.
  if (key === 'dense') return false;
  if (!fieldIsGiven && aliases[field]?.includes(key)) return true;
  return editDistance(key, field) <= (field.length >= 7 ? 2 : field.length >= 5 ? 1 : 0);
}

/** Checks that a problem has its required fields, and no extra field that is a near miss or would change it. */
export function checkFields(problem: unknown, { required, optional, checkedElsewhere }: Fields): void {
  if (typeof problem !== 'object' || problem === null || Array.isArray(problem)) {
    throw new InputError(`The problem must be an object with ${required.join(', ')}, but is ${show(problem)}.`);
  }
  const given = problem as Record<string, unknown>;
  for (const key in given) {
    if (required.includes(key) || optional.includes(key) || checkedElsewhere?.includes(key)) continue;
    const meant = [...required, ...optional].find((field) => isNearMiss(key, field, field in given));
    const isSlip = meant && (required.includes(meant) || (key.length > 1 && key.toLowerCase() === meant));
    if (!isSlip && !isAbsent(given[key])) refuseForeignField(key, [...required, ...optional]);
    if (meant) throw new InputError(`Unknown problem field ${show(key)}. Did you mean '${meant}'?`);
  }
  for (const field of required) {
    if (given[field] == null) throw new InputError(`The problem needs the field ${field}, which is missing.`);
  }
}
