import { InputError, type ProblemKind } from '@orthant/core';
import { toEvaluator, toVector } from '@orthant/core/internal';
import type { ProblemSpec } from '@orthant/testproblems';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from './terminal';

export type Fields = Record<string, unknown>;

/** A module's problem: its default export, its export `problem`, the `testProblem` that it names, or else its named exports. */
export async function importProblem(path: string): Promise<{ fields: Fields; options: Fields }> {
  let exports: Fields;
  try {
    exports = await import(pathToFileURL(resolve(path)).href);
  } catch (error) {
    throw new InputError(`Cannot load ${path}: ${messageOf(error)}`);
  }
  const { default: main, problem, testProblem, ...named } = exports;
  const generated = testProblem && (await import('@orthant/testproblems')).generate(testProblem as ProblemSpec).problem;
  const given = main ?? problem ?? generated;
  const { options, ...fields }: Fields = {
    ...named,
    ...(typeof given === 'function' ? { f: given } : (given as Fields)),
  };
  return { fields, options: { ...(options as Fields) } };
}

/** The kind that the fields point to. With only f and x0, it is told from what f returns. */
export function kindOfFields(fields: Fields, path: string): ProblemKind {
  const has = (...keys: string[]): boolean => keys.some((key) => fields[key] != null);
  if (has('M')) return 'lcp';
  if (has('budgets')) return 'fisher-market';
  if (has('weights') && has('A')) return 'weighted-lcp';
  if (has('Q')) return 'simplicial-qp';
  if (has('cones', 'c') && !has('f')) return 'socp';
  if (has('g') && has('cones')) return 'cone-vi';
  if (has('A') && has('b') && has('B', 'f')) return 'ave';
  if (has('gradient', 'hessian')) return 'minimize';
  if (has('f') && has('x0')) {
    const x0 = toVector(fields.x0, 'x0');
    let returnsNumber = false;
    const call = (x: Float64Array, out: Float64Array): unknown => {
      const value: unknown = (fields.f as (x: Float64Array, out: Float64Array) => unknown)(x, out);
      returnsNumber = typeof value === 'number';
      return value;
    };
    const { length } = toEvaluator(typeof fields.f === 'function' ? call : fields.f, 'f')(x0);
    if (!returnsNumber) return length === x0.length && !has('lower', 'upper') ? 'nonlinear' : 'least-squares';
    if (x0.length > 1) return 'minimize';
    throw new InputError(
      `${path}: f maps one number to one number, so say what is wanted: --kind nonlinear for a root, or --kind minimize.`,
    );
  }
  const keys = Object.keys(fields).join(', ') || 'nothing';
  throw new InputError(
    `${path} exports ${keys}, which does not settle the kind of problem. Export f and x0, or give --kind.`,
  );
}
