import {
  isProof,
  listPlaces,
  roundingLimit,
  solvePart,
  type Ending,
  type Method,
  type Run,
  type Steps,
} from '@orthant/core/internal';
import { DenseMatrix, toDense, type Matrix } from '@orthant/linalg';
import { compact, forEachInRow, independentBlocks, SparseBuilder } from '@orthant/linalg/internal';
import { judgeEquation } from '../judge';
import { slopeMatrix } from '../methods/jacobian';
import { Residual } from '../residual';
import { loadEquation, withEntries, type Equation } from '../setup';
import { conflictEnding } from './relaxation';

/** Up to this order, a block is factored faster in dense storage. */
const DENSE_ORDER = 32;

/** The sets of rows, with their unknowns, into which an equation without f falls apart. */
export function blocksOf(equation: Equation): number[][] {
  const { A, B, b } = withEntries(equation);
  // The modulus couples the two parts of a complex unknown.
  return independentBlocks([A, B ?? A, slopeMatrix(equation, new Float64Array(b.length).fill(1))]);
}

/** The equation of one block. `place` is scratch with an entry for each unknown. */
function partOf({ A, B, b, x0, complex }: Equation<Matrix>, rows: readonly number[], place: Int32Array): Equation {
  rows.forEach((i, k) => (place[i] = k));
  const blockOf = (M: Matrix): Matrix => {
    const builder = new SparseBuilder(rows.length, rows.length);
    rows.forEach((i, k) => forEachInRow(M, i, (j, value) => builder.add(k, place[j], value)));
    return rows.length <= DENSE_ORDER || M instanceof DenseMatrix ? compact(toDense(builder.build())) : builder.build();
  };
  const pick = (v: Float64Array): Float64Array => Float64Array.from(rows, (i) => v[i]);
  return loadEquation({ A: blockOf(A), B: B && blockOf(B), b: pick(b), x0: pick(x0), complex });
}

function nameOf({ complex }: Equation, rows: readonly number[]): string {
  return `The independent block of ${listPlaces('row', complex ? rows.filter((i) => i % 2 === 0).map((i) => i / 2) : rows)}`;
}

/** A block's proof, for the whole equation. */
function wholeProof(equation: Equation, rows: readonly number[], { message, certificate }: Ending): Ending {
  if (!certificate) return { status: 'infeasible', message: `${nameOf(equation, rows)} has no solution. ${message}` };
  const padded = new Float64Array(equation.b.length);
  rows.forEach((i, k) => (padded[i] = certificate[k]));
  return conflictEnding(padded, equation.b);
}

/**
 * Solves the blocks one by one, smallest first. Once one has stayed unsolved, only a proof can still change the status,
 * so the others get the `brief` method in place of the `thorough` one.
 */
export function* solveBlocks(given: Equation, thorough: Method<Equation>, brief: Method<Equation>, run: Run): Steps {
  const equation = withEntries(given);
  const residual = new Residual(equation, run);
  const x = equation.x0.slice();
  const place = new Int32Array(x.length);
  let failure: Ending | undefined;
  yield residual.test(x);
  for (const rows of blocksOf(equation)) {
    const { best, ending } = yield* solvePart(
      partOf(equation, rows, place),
      failure ? brief : thorough,
      judgeEquation,
      run,
    );
    if (isProof(ending)) return wholeProof(equation, rows, ending);
    if (best) rows.forEach((i, k) => (x[i] = best.x[k]));
    if (ending.status !== 'converged')
      failure ??= { ...ending, message: `${nameOf(equation, rows)} stays unsolved. ${ending.message ?? ''}`.trim() };
    yield;
  }
  yield { ...residual.test(x), exact: true };
  return failure ?? roundingLimit;
}
