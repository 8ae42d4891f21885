import { norm2, type Matrix } from '@orthant/linalg';
import { generate } from '../generate';
import type { TestProblem } from '../types';
import type { Cell } from './types';

/** A cell's problem, with the options to pass to the solver of its kind. */
export type PreparedCell = TestProblem & {
  readonly options: Readonly<Record<string, number | string | boolean | Matrix>>;
};

/**
 * Generates a cell's problem, and completes its options: the method, named matrices, and a relative tolerance.
 * Cells that share a large problem can pass it as `generated`.
 */
export function prepareCell(cell: Cell, generated: TestProblem = generate(cell.problem)): PreparedCell {
  const matrices = new Map(Object.entries(generated.matrices ?? {}));
  const options: Record<string, number | string | boolean | Matrix> = { method: cell.method };
  for (const [name, value] of Object.entries(cell.options)) options[name] = matrices.get(String(value)) ?? value;
  if (cell.absoluteTolerance && generated.kind === 'ave') {
    options.tolerance = Number(cell.options.tolerance) / norm2(generated.problem.b);
  }
  return { ...generated, options };
}
