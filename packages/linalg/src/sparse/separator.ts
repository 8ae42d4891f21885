import { PriorityQueue } from '../priority-queue';
import type { Graph } from './quotient-graph';

/** Where a node lies. Nodes outside the part at hand are `CUT` too, as they belong to earlier separators. */
export const CUT: number = 0;
export const NEAR: number = 1;
export const FAR: number = 2;

const MOST_SWEEPS = 12;

/**
 * Thins vertex separators by moving their nodes to one side, which draws in their neighbours from the other. A sweep
 * takes the best moves first, goes on for a while when they lose, and keeps the best state that it saw (C. Ashcraft and
 * J. W. H. Liu, "A partition improvement algorithm for generalized nested dissection", 1994).
 */
export class Separator {
  readonly side: Uint8Array;
  /** For a node of the separator under way, one more than the nodes that its move would draw in; otherwise 0. */
  private readonly cost: Int32Array;
  private readonly queue: PriorityQueue = new PriorityQueue();

  constructor(private readonly graph: Graph) {
    this.side = new Uint8Array(graph.start.length - 1);
    this.cost = new Int32Array(this.side.length);
  }

  /** `sizes` counts the nodes of the part on each `side`. */
  thinned(separator: number[], sizes: number[]): number[] {
    let nodes = separator;
    let to = sizes[NEAR] < sizes[FAR] ? NEAR : FAR;
    for (let sweep = 0, idle = 0; sweep < MOST_SWEEPS && idle < 2; sweep++, to = NEAR + FAR - to) {
      const before = badness(sizes);
      nodes = this.sweep(nodes, sizes, to);
      idle = badness(sizes) < before ? 0 : idle + 1;
    }
    return nodes;
  }

  private sweep(nodes: number[], sizes: number[], to: number): number[] {
    const { side, cost, queue } = this;
    const { start, neighbours } = this.graph;
    const from = NEAR + FAR - to;
    const enter = (v: number): void => {
      cost[v] = 1;
      for (let p = start[v]; p < start[v + 1]; p++) if (side[neighbours[p]] === from) cost[v]++;
      queue.push(v, cost[v]);
    };
    queue.clear();
    nodes.forEach(enter);
    const patience = nodes.length;
    const moved: number[] = [];
    let best = { badness: badness(sizes), moves: 0, nodes: nodes.length, sizes: sizes.slice() };
    while (queue.size > 0 && moved.length - best.moves < patience) {
      const v = queue.pop();
      if (side[v] !== CUT) continue;
      side[v] = to;
      moved.push(v);
      sizes[to]++;
      sizes[CUT]--;
      for (let p = start[v]; p < start[v + 1]; p++) {
        const u = neighbours[p];
        if (side[u] !== from) continue;
        side[u] = CUT;
        sizes[from]--;
        sizes[CUT]++;
        for (let q = start[u]; q < start[u + 1]; q++) {
          const w = neighbours[q];
          if (side[w] === CUT && cost[w] > 0) queue.push(w, --cost[w]);
        }
        enter(u);
        nodes.push(u);
      }
      if (badness(sizes) < best.badness)
        best = { badness: badness(sizes), moves: moved.length, nodes: nodes.length, sizes: sizes.slice() };
    }
    for (const v of nodes) cost[v] = 0;
    for (const v of moved.slice(best.moves)) side[v] = CUT;
    for (const v of nodes.splice(best.nodes)) side[v] = from;
    Object.assign(sizes, best.sizes);
    return nodes.filter((v) => side[v] === CUT);
  }
}

/** The size of a separator beside the balance that it gives. */
function badness(sizes: number[]): number {
  return sizes[CUT] / (sizes[NEAR] * sizes[FAR]);
}
