import { InputError, nearestName, problemKinds, type FieldType, type ProblemKind } from '@orthant/core';
import { show, toEvaluator, toVector } from '@orthant/core/internal';
import { isComplex } from '@orthant/linalg/internal';

type Fields = Readonly<Record<string, unknown>>;

const allKinds: ProblemKind[] = Object.keys(problemKinds) as ProblemKind[];
const MOST_KEYS_SHOWN = 12;

export function fieldTypes(kind: ProblemKind): Readonly<Record<string, FieldType>> {
  return { ...problemKinds[kind].required, ...problemKinds[kind].optional };
}

function needsFunction(kind: ProblemKind): boolean {
  return Object.values(problemKinds[kind].required).includes('function');
}

function requiredBy(kind: ProblemKind): string[] {
  return Object.keys(problemKinds[kind].required);
}

function missingFrom(fields: Fields, kind: ProblemKind): string[] {
  return requiredBy(kind).filter((key) => fields[key] == null);
}

/** The number of fields that a kind explains. Having all of its required ones breaks a tie; having none costs one. */
function scoreOf(kind: ProblemKind, fields: Fields): number {
  // Residuals with bounds mean a fit, even if they are as many as the unknowns.
  const isTelling = (type: FieldType): boolean =>
    type !== 'names' && !(type === 'bounds' && problemKinds[kind].returns === 'square');
  const explained = Object.entries(fieldTypes(kind)).filter(
    ([key, type]) => isTelling(type) && fields[key] != null,
  ).length;
  const missing = missingFrom(fields, kind).length;
  if (missing === 0) return explained + 0.5;
  return missing === requiredBy(kind).length ? explained - 1 : explained;
}

/** The one candidate that explains the most fields. */
function bestFit(candidates: readonly ProblemKind[], fields: Fields): ProblemKind {
  const keys = Object.keys(fields).slice(0, MOST_KEYS_SHOWN).join(', ') || 'none';
  const guessable = candidates.filter((kind) => !problemKinds[kind].neverGuessed);
  const best = Math.max(...guessable.map((kind) => scoreOf(kind, fields)));
  if (best <= 0)
    throw new InputError(`The keys (${keys}) are not those of any problem. The kinds are ${candidates.join(', ')}.`);
  const hasComplex = Object.values(fields).some(isComplex);
  const leaders = guessable.filter((kind) => scoreOf(kind, fields) === best);
  // As many equations as unknowns are to be solved, not fitted.
  const isSquare = leaders.some((kind) => problemKinds[kind].returns === 'square');
  const tied = leaders
    .filter((kind) => !(isSquare && problemKinds[kind].returns === 'vector'))
    .map((kind) => (hasComplex && problemKinds[kind].ifComplex) || kind);
  if (tied.length === 1) return tied[0];
  const choices = tied.map((kind) => `"${kind}" (${problemKinds[kind].statement})`).join(' or ');
  const lacking = missingFrom(fields, tied[0]).filter((key) => tied.every((kind) => requiredBy(kind).includes(key)));
  const hint = lacking.length > 0 ? ` Each also needs ${lacking.join(', ')}.` : '';
  throw new InputError(`The keys (${keys}) fit more than one problem. Give the "kind": ${choices}.${hint}`);
}

/** The kinds that suit what f returns at x0. */
function suitingValueOfF(kinds: readonly ProblemKind[], { f, x0 }: Fields): readonly ProblemKind[] {
  if (!kinds.some((kind) => problemKinds[kind].returns)) return kinds;
  const start = toVector(x0, 'x0');
  let isNumber = false;
  const watched = (x: Float64Array, out: Float64Array): unknown => {
    const value = (f as typeof watched)(x, out);
    isNumber = typeof value === 'number';
    return value;
  };
  const { length } = toEvaluator(typeof f === 'function' ? watched : f, 'f')(start);
  const suits = { number: isNumber, square: length === start.length, vector: !isNumber, anything: true };
  return kinds.filter((kind) => suits[problemKinds[kind].returns ?? 'anything']);
}

/**
 * The kinds to choose from. A program may keep helpers such as `c` and `h` beside its fields, so a complete kind comes
 * first if it requires a field that no other kind has, or else if it takes the program's f.
 */
function candidatesFor(fields: Fields): readonly ProblemKind[] {
  const guessable = allKinds.filter((kind) => !problemKinds[kind].neverGuessed);
  const complete = guessable.filter((kind) => missingFrom(fields, kind).length === 0);
  const isExclusive = (key: string): boolean => guessable.filter((kind) => key in fieldTypes(kind)).length === 1;
  const marked = complete.filter((kind) => requiredBy(kind).some(isExclusive));
  if (marked.length > 0) return marked;
  const takingF = complete.filter((kind) => fields.f != null && 'f' in fieldTypes(kind));
  return takingF.length > 0 ? suitingValueOfF(takingF, fields) : allKinds;
}

/** Every other kind with a function has a vector to start from, or a matrix A. */
function isScalar({ f, x0, lower, upper, A }: Fields): boolean {
  const isBracket = x0 == null && A == null && typeof lower === 'number' && typeof upper === 'number';
  return typeof f === 'function' && (typeof x0 === 'number' || isBracket);
}

/**
 * The kind that a problem's fields point to. Where they leave a choice between a system, a fit and a minimum, it calls
 * `f` at `x0` to see what that returns. It throws an `InputError` if no kind fits, or several do.
 *
 * @example
 * guessKind({ f: ([a]) => [a - 1, a - 3], x0: [0] }); // 'least-squares'
 */
export function guessKind(problem: object): ProblemKind {
  if (typeof problem !== 'object' || problem === null)
    throw new InputError(`The problem must be an object, but is ${show(problem)}.`);
  if (isScalar(problem as Fields)) return 'scalar';
  return bestFit(candidatesFor(problem as Fields), problem as Fields);
}

/** The kind of a stored problem: the stated one, checked, or else the one that the keys point to. */
export function storedKind(stated: unknown, fields: Fields): ProblemKind {
  const storable = allKinds.filter((kind) => !needsFunction(kind));
  if (stated == null) return bestFit(storable, fields);
  const kind = (typeof stated === 'string' ? stated.trim().toLowerCase() : '') as ProblemKind;
  if (!allKinds.includes(kind))
    throw new InputError(`Unknown kind ${show(stated)}. Did you mean '${nearestName(kind, allKinds)}'?`);
  if (!storable.includes(kind))
    throw new InputError(
      `A ${kind} problem needs a function, which JSON cannot hold. Write it as a JavaScript module.`,
    );
  return kind;
}
