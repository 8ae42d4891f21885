import { CapacityError, type Work } from '@orthant/core/internal';
import { dissect } from './dissection';
import { minimumDegree, type Ordering } from './minimum-degree';
import type { Graph } from './quotient-graph';

/** A second ordering takes about as long as this many operations of the factorization for each edge. */
const COST_PER_EDGE = 5000;

/** The multiplications and additions of a Cholesky factorization in this order. */
export function operations({ fronts, width, border }: Ordering, { start }: Graph): number {
  let total = 0;
  for (const v of fronts) {
    // `border` leaves out postponed dense rows, which the degree counts.
    const below = v === fronts[fronts.length - 1] ? 0 : Math.max(border[v], start[v + 1] - start[v] - width[v]);
    total += width[v] * (below * (below + width[v]) + (width[v] * width[v]) / 3);
  }
  return total;
}

/** Minimum degree, or nested dissection if the factorization is dear enough to try that, and it proves better. */
export function* orderGraph(graph: Graph, watch: (entries: number) => void): Work<Ordering> {
  const n = graph.start.length - 1;
  function* attempt(stage: Uint8Array): Work<Ordering | CapacityError> {
    try {
      return yield* minimumDegree(graph, stage, watch);
    } catch (error) {
      if (error instanceof CapacityError) return error;
      throw error;
    }
  }
  const cost = (ordering: Ordering | CapacityError): number =>
    'fronts' in ordering ? operations(ordering, graph) : Infinity;
  let best = yield* attempt(new Uint8Array(n));
  const stage = cost(best) > COST_PER_EDGE * graph.start[n] ? yield* dissect(graph) : undefined;
  const dissected = stage?.some(Boolean) ? yield* attempt(stage) : best;
  if (cost(dissected) < cost(best)) best = dissected;
  if ('fronts' in best) return best;
  throw best;
}
