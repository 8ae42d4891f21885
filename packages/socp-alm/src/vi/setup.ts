import type { Run } from '@orthant/core/internal';
import { KktTest, valuesAt, type Values } from './kkt-test';
import type { Inequality } from './problem';

/** A checked problem with its test and its values at x0, which are absent if `maxEvaluations` forbids them. */
export interface StartedInequality extends Inequality {
  readonly start?: Started;
}

export function loadInequality(problem: Inequality, run: Run): StartedInequality {
  // The test evaluates F at the point and near it, and so does finding its units at x0.
  run.reservedEvaluations = 2;
  if (run.settings.maxEvaluations < 2 * run.reservedEvaluations) return problem;
  return { ...problem, start: startOf(problem) };
}

export interface Started {
  readonly values: Values;
  readonly test: KktTest;
}

export function startOf(problem: Inequality): Started {
  const values = valuesAt(problem, problem.x0);
  return { values, test: new KktTest(problem, values) };
}
