import type { Progress } from '@orthant/core';
import { kindTable } from '@orthant/kit';
import { generate, type TestProblem } from '@orthant/testproblems';
import { prepareCell, type Cell, type PreparedCell } from '@orthant/testproblems/published';
import { millisecondsUntil } from '../campaign/timing';
import { euclidean, plus, product } from '../verify/arithmetic';
import { verify } from '../verify/verify';
import { offeredOptions, targetOf, type CellOutcome } from './judge';
import { contractionRadius } from './radius';

export interface CellTask {
  readonly command: 'reproduce';
  readonly cell: Cell;
}

let recent: { readonly key: string; readonly generated: TestProblem } | undefined;

function problemOf({ problem }: Cell): TestProblem {
  const key = JSON.stringify(problem);
  if (recent?.key !== key) recent = { key, generated: generate(problem) };
  return recent.generated;
}

/** ‖x − z‖₂ for the projected step z from x, which the printed shrinkage-thresholding loop tests. */
function stepLength(prepared: PreparedCell, x: Float64Array): number | undefined {
  if (prepared.kind !== 'sparsest-lcp') return undefined;
  const w = plus(product(prepared.problem.M, x), prepared.problem.q);
  return euclidean(x.map((value, i) => Math.min(value, Number(prepared.options.step) * w[i])));
}

export function runCell({ cell }: CellTask, deadline: number): CellOutcome {
  if (!targetOf(cell)) return {};
  const prepared = prepareCell(cell, problemOf(cell));
  if (cell.measure === 'spectralRadius' && prepared.kind === 'ave')
    return { spectralRadius: contractionRadius(prepared.problem.A, cell) };

  // A failed solve returns its best point, whereas these tables show the last.
  let last: Float64Array | undefined;
  const watches = cell.measure === 'x' || cell.measure === 'residual';
  const options = {
    ...offeredOptions(prepared.options),
    timeLimit: millisecondsUntil(deadline),
    onIteration: watches ? ({ x }: Progress) => void (last = x) : undefined,
  };
  const result = kindTable[prepared.kind].solve(prepared.problem, options);
  const { converged, status, iterations, stats } = result;
  return {
    converged,
    status,
    iterations,
    innerIterations: stats.innerIterations,
    evaluations: stats.evaluations,
    residual: last && stepLength(prepared, last),
    x: cell.measure === 'x' && last ? [...last] : undefined,
    verified: converged ? verify(prepared, result, prepared.options.tolerance as number | undefined).passed : undefined,
  };
}
