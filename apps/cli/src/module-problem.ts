import { InputError } from '@orthant/core';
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
