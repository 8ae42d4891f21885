import type { Work } from '@orthant/core/internal';
import type { Graph } from './quotient-graph';
import { CUT, FAR, NEAR, Separator } from './separator';
import { mergeTwins } from './twins';

/** Parts this small are left to the minimum degree ordering. */
const LEAF = 200;
/** A separator must leave at least this share of its part on each side. */
const BALANCE = 0.25;

/** Breadth-first searches within one part of a graph. */
class LevelSearch {
  /** The nodes in the order found, and where each level starts among them. */
  readonly found: Int32Array;
  starts: number[] = [];
  /** A node's level plus `floor`, if the last search reached it. */
  private readonly mark: Int32Array;
  private floor: number = 0;

  constructor(
    private readonly graph: Graph,
    /** Nodes with a nonzero stage are separators, which no search crosses. */
    private readonly stage: Uint8Array,
  ) {
    this.found = new Int32Array(stage.length);
    this.mark = new Int32Array(stage.length);
  }

  /** Searches from a node, and returns how many it reached. */
  from(root: number): number {
    const { found, mark, stage } = this;
    const { start, neighbours } = this.graph;
    const floor = (this.floor += this.starts.length + 1);
    const starts = (this.starts = [0]);
    let count = 1;
    mark[(found[0] = root)] = floor;
    for (let k = 0; k < count; starts.push(k)) {
      for (const end = count, level = floor + starts.length; k < end; k++) {
        for (let p = start[found[k]], stop = start[found[k] + 1]; p < stop; p++) {
          const v = neighbours[p];
          if (mark[v] < floor && stage[v] === 0) mark[(found[count++] = v)] = level;
        }
      }
    }
    return count;
  }

  reachesNextLevel(v: number): boolean {
    const { start, neighbours } = this.graph;
    for (let p = start[v]; p < start[v + 1]; p++) if (this.mark[neighbours[p]] === this.mark[v] + 1) return true;
    return false;
  }
}

/** The level whose size is least beside the balance that it gives, or −1 if none is balanced. */
function bestLevel(starts: number[], count: number): number {
  let best = -1;
  let least = Infinity;
  for (let level = 1; level + 2 < starts.length; level++) {
    const before = starts[level];
    const after = count - starts[level + 1];
    const cost = (count - before - after) / (before * after);
    if (Math.min(before, after) >= BALANCE * count && cost < least) [best, least] = [level, cost];
  }
  return best;
}

/**
 * Nested dissection by level sets (A. George and J. W. H. Liu, "An automatic nested dissection algorithm for irregular
 * finite element problems", 1978). It returns each node's stage: 0 inside a leaf, and for a separator a higher one than
 * any within the parts that it divides.
 */
export function* dissect(graph: Graph): Work<Uint8Array> {
  const twins = mergeTwins(graph);
  if (!twins) return yield* findSeparators(graph, LEAF);
  const stage = yield* findSeparators(twins.graph, (LEAF * twins.graph.start.length) / graph.start.length);
  return Uint8Array.from(twins.nodeOf, (node) => stage[node]);
}

function* findSeparators(graph: Graph, leaf: number): Work<Uint8Array> {
  const n = graph.start.length - 1;
  const stage = new Uint8Array(n);
  const settled = new Uint8Array(n);
  const search = new LevelSearch(graph, stage);
  const { found } = search;
  const separator = new Separator(graph);
  // Each round splits every connected part that is still large.
  for (let round = 255, splits = true; splits && round > 0; round--) {
    splits = false;
    yield;
    for (let root = 0; root < n; root++) {
      if (stage[root] > 0 || settled[root] === 1 || settled[root] === round) continue;
      const count = search.from(root);
      // A search from the far end of another has many levels, and so thin ones.
      const level = count > leaf && round > 1 ? bestLevel((search.from(found[count - 1]), search.starts), count) : -1;
      for (let k = 0; k < count; k++) settled[found[k]] = level < 0 ? 1 : round;
      if (level < 0) continue;
      const sizes = [0, 0, 0];
      const cut: number[] = [];
      for (let k = 0; k < count; k++) {
        const v = found[k];
        const isNear = k < search.starts[level] || (k < search.starts[level + 1] && !search.reachesNextLevel(v));
        const side = (separator.side[v] = isNear ? NEAR : k < search.starts[level + 1] ? CUT : FAR);
        sizes[side]++;
        if (side === CUT) cut.push(v);
      }
      for (const v of separator.thinned(cut, sizes)) stage[v] = round;
      splits = true;
    }
  }
  return stage;
}
