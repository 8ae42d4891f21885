// The independent blocks of a problem, each solved alone.
import {
  listPlaces,
  solvePart,
  type Ending,
  type Iterate,
  type Method,
  type Run,
  type Stage,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { DenseMatrix, toDense, type Matrix } from '@orthant/linalg';
import { compact, forEachInRow, independentBlocks, SparseBuilder } from '@orthant/linalg/internal';
import { startOf } from './finish';
import { judgeLcp, measure } from './judge';
import { SMALL_ORDER } from './methods/pivoting/active-set';
import { slackOf } from './problem';
import { hasEntries, loadLcp, withEntries, type Lcp } from './setup';

export function splits(lcp: Lcp): boolean {
  return hasEntries(lcp) && independentBlocks([lcp.M]).length > 1;
}

/** `local` holds each variable's index within its block. */
function blockOf(lcp: Lcp<Matrix>, places: readonly number[], local: Int32Array): Lcp {
  const builder = new SparseBuilder(places.length, places.length);
  places.forEach((i, k) => forEachInRow(lcp.M, i, (j, value) => builder.add(k, local[j], value)));
  const part = (values: Float64Array): Float64Array => Float64Array.from(places, (i) => values[i]);
  const block = loadLcp({
    M:
      places.length <= SMALL_ORDER || lcp.M instanceof DenseMatrix
        ? compact(toDense(builder.build()))
        : builder.build(),
    q: part(lcp.q),
    lower: part(lcp.lower),
    upper: part(lcp.upper),
    start: lcp.warm ? part(lcp.x0) : undefined,
    sides: lcp.sides && part(lcp.sides),
  });
  return { ...block, places };
}

function* just(point: Iterate): Steps {
  yield point;
}

/** Solves the blocks by `auto`, smallest first. One without a solution ends the solve; one that stalls does not. */
function* solveBlocks(given: Lcp, auto: Method<Lcp>, run: Run): Work<Ending> {
  const lcp = withEntries(given);
  const x = lcp.x0.slice();
  const w = slackOf(lcp, x);
  // A zero that the start has right needs no solve.
  const isSettled = (i: number): boolean =>
    x[i] === 0 && (w[i] === 0 || x[i] === (w[i] > 0 ? lcp.lower[i] : lcp.upper[i]));
  const local = new Int32Array(x.length);
  const unsolved: number[] = [];
  if (!run.best) yield* run.attempt('auto', just(startOf(lcp, run, w)));
  let method = 'block-pivoting';
  for (const places of independentBlocks([lcp.M])) {
    if (places.every(isSettled)) continue;
    places.forEach((i, k) => (local[i] = k));
    const { best, ending } = yield* solvePart(blockOf(lcp, places, local), auto, judgeLcp, run);
    if (ending.status === 'infeasible') {
      const certificate = ending.certificate && new Float64Array(x.length);
      ending.certificate?.forEach((weight, k) => certificate && (certificate[places[k]] = weight));
      return { ...ending, certificate };
    }
    best?.x.forEach((value, k) => (x[places[k]] = value));
    if (best && best.method !== 'block-pivoting') method = best.method;
    if (ending.status !== 'converged') for (const i of places) unsolved.push(i);
  }
  const ending = yield* run.attempt(method, just({ ...measure(lcp, x, run), exact: true }));
  if (unsolved.length === 0) return ending;
  const rows = listPlaces(
    'row',
    unsolved.sort((a, b) => a - b),
  );
  return { ...ending, message: `No method found a solution for ${rows}, or a proof that there is none.` };
}

/** The stages that solve each block by `auto` if there are several, and otherwise run those for a `whole` problem. */
export function byBlocks(auto: () => Method<Lcp>, whole: readonly Stage<Lcp>[]): Stage<Lcp>[] {
  return [
    {
      when: ['M falls into independent blocks', splits],
      note: 'auto, on each block alone',
      inquire: (lcp, run) => solveBlocks(lcp, auto(), run),
    },
    { when: ['M does not fall into blocks', (lcp) => !splits(lcp)], stages: whole },
  ];
}
