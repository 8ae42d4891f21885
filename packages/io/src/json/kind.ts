import { InputError, type ProblemKind } from '@orthant/core';
import { nearestName, problemKinds, show, type FieldType } from '@orthant/core/internal';
import { isComplexJson } from './fields';
import type { JsonObject } from './parse';

export function fieldTypes(kind: ProblemKind): Readonly<Record<string, FieldType>> {
  return { ...problemKinds[kind].required, ...problemKinds[kind].optional };
}

function needsFunction(kind: ProblemKind): boolean {
  return Object.values(problemKinds[kind].required).includes('function');
}

function kindFromKeys(fields: JsonObject): ProblemKind {
  const has = (key: string): boolean => fields[key] != null;
  const kinds = (Object.keys(problemKinds) as ProblemKind[]).filter((kind) => !needsFunction(kind));
  // Most fields explained wins; having every required field breaks a tie.
  const scores = kinds.map((kind) => {
    const required = Object.keys(problemKinds[kind].required);
    if (!required.some(has)) return Object.keys(fieldTypes(kind)).filter(has).length - 1;
    return Object.keys(fieldTypes(kind)).filter(has).length + (required.every(has) ? 0.5 : 0);
  });
  const best = Math.max(...scores);
  const isComplex = Object.values(fields).some(isComplexJson);
  let tied = kinds.filter((_, k) => scores[k] === best);
  if (tied.includes('ave')) tied = tied.filter((kind) => kind !== (isComplex ? 'ave' : 'complex-ave'));
  // Asking for the sparsest solution of an LCP takes an explicit kind.
  if (tied.includes('lcp')) tied = tied.filter((kind) => kind !== 'sparsest-lcp');
  if (best > 0 && tied.length === 1) return tied[0];
  const keys = Object.keys(fields).slice(0, 12).join(', ') || 'none';
  if (best <= 0)
    throw new InputError(`The keys (${keys}) are not those of any problem. The kinds are ${kinds.join(', ')}.`);
  const choices = tied.map((kind) => `"${kind}" (${problemKinds[kind].statement})`).join(' or ');
  throw new InputError(`The keys (${keys}) fit more than one problem. Give the "kind": ${choices}.`);
}

/** The stated kind, checked; or else the one that the keys point to. */
export function resolveKind(stated: unknown, fields: JsonObject): ProblemKind {
  if (stated == null) return kindFromKeys(fields);
  const kind = (typeof stated === 'string' ? stated.trim().toLowerCase() : '') as ProblemKind;
  if (!Object.hasOwn(problemKinds, kind)) {
    throw new InputError(
      `Unknown kind ${show(stated)}. Did you mean '${nearestName(kind, Object.keys(problemKinds))}'?`,
    );
  }
  if (needsFunction(kind))
    throw new InputError(
      `A ${kind} problem needs a function, which JSON cannot hold. Write it as a JavaScript module.`,
    );
  return kind;
}
