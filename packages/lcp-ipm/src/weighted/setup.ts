import { listPlaces, solvePart, type Candidate, type Ending, type Run, type Work } from '@orthant/core/internal';
import { blockMatrix, DenseMatrix, normInf, transpose } from '@orthant/linalg';
import {
  addTerms,
  axpy,
  balanceMeans,
  concatenate,
  coupledRows,
  forEachEntry,
  SparseBuilder,
  times,
} from '@orthant/linalg/internal';
import { conflictingRows, supportOf } from '../lcp/certificate';
import { judgeLcp } from '../lcp/judge';
import type { Lcp } from '../lcp/setup';
import { lcpTable } from '../lcp/table';
import { asLcp, linearizedSteps, withSlacks } from './as-lcp';
import { Finisher } from './finish';
import type { Weighted } from './judge';
import { NormalEquations } from './normal-equations';
import type { CheckedWeighted } from './problem';
import type { State, WeightedSystem } from './system';

/** An x above any likely solution, in balanced units. Each set of rows that share unknowns has a size of its own. */
function largeX({ A, b, c }: CheckedWeighted): Float64Array {
  // The costs take part, or a column with only small entries would get a huge unit.
  const { col } = balanceMeans(blockMatrix([[A], [new DenseMatrix(1, c.length, c)]]));
  const sums = addTerms(A, col, new Float64Array(A.rows));
  const group = coupledRows([A], false);
  const sizes = new Float64Array(A.rows);
  b.forEach((side, i) => (sizes[group[i]] = Math.max(sizes[group[i]], (10 * Math.abs(side)) / (sums[i] || Infinity))));
  const x = col.slice();
  forEachEntry(A, (i, j, value) => value !== 0 && (x[j] = col[j] * (sizes[group[i]] || 1)));
  return x;
}

/** The caller's start, where it is positive. Otherwise all products x ∘ s are equal, and above the weights. */
function startOf(data: CheckedWeighted): State {
  const { A, c, weights, x0, y0 } = data;
  const y = y0 ?? new Float64Array(A.rows);
  const slack = axpy(1, c, A.applyTransposed(y));
  const x = x0.every((value) => value > 0) ? x0 : largeX(data);
  if (y0 && slack.every((value) => value > 0)) return { x, y, s: slack };
  const product = Math.max(normInf(times(slack, x)), normInf(weights)) || 1;
  return { x, y, s: x.map((value) => product / value) };
}

/** The linear conditions are those of a mixed complementarity problem in (x, y), whose certificate serves. */
function* refute(data: CheckedWeighted, run: Run): Work<Ending | undefined> {
  const { A } = data;
  const certificate = yield* conflictingRows(asLcp(data), run);
  if (!certificate) return undefined;
  const equations = supportOf(certificate.subarray(A.cols));
  const message =
    equations.length > 0
      ? `No x ≥ 0 has A x = b in ${listPlaces('row', equations)}, as the certificate shows.`
      : `No y has Aᵀy + c ≥ 0 in ${listPlaces('column', supportOf(certificate))} of A, as the certificate shows.`;
  return { status: 'infeasible', certificate, message };
}

function* solveAlone(lcp: Lcp, run: Run): Work<Candidate | undefined> {
  const { best, ending } = yield* solvePart(lcp, lcpTable.auto, judgeLcp, run);
  return ending.status === 'converged' ? best : undefined;
}

export function loadWeighted(data: CheckedWeighted, run: Run): WeightedSystem & Weighted {
  const { A, x0, y0 } = data;
  const none = new SparseBuilder(A.cols, A.cols).build();
  const problem = {
    ...data,
    stacked: blockMatrix([
      [A, null],
      [null, transpose(A)],
      [none, null],
    ]),
  };
  const first = startOf(data);
  const normal = new NormalEquations(A, run);
  const factor: WeightedSystem['factor'] = (d) => normal.factor(d);
  const finisher = new Finisher(problem, factor, run);
  return {
    ...problem,
    x0: first.x,
    start: () => ({ x: first.x.slice(), y: first.y.slice(), s: first.s.slice() }),
    given: y0 && (() => ({ ...finisher.plain(withSlacks(data, x0, y0)), exact: true })),
    factor,
    point: (state) => finisher.point(state),
    refute: () => refute(data, run),
    *rescue({ x, companion = concatenate(first.y, first.s) }) {
      const start = { x, y: companion.subarray(0, A.rows), s: companion.subarray(A.rows) };
      const state = yield* linearizedSteps(problem, start, (lcp) => solveAlone(lcp, run));
      return state && { ...finisher.plain(state), exact: true };
    },
  };
}
