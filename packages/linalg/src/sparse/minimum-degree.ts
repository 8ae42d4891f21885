import type { Work } from '@orthant/core/internal';
import { DegreeLists, QuotientGraph, type Graph } from './quotient-graph';

/** The fronts that an ordering gives. Each is named by one of its pivots. */
export interface Ordering {
  /** The fronts, children before parents. */
  readonly fronts: number[];
  /** For a front, the front that receives its update, or -1. For any other node, a node that it is eliminated with. */
  readonly parent: Int32Array;
  /** The number of pivots of a front, and 0 for any other node. */
  readonly width: Int32Array;
  /** The rows of a front beyond its pivots, not counting postponed dense ones. */
  readonly border: Int32Array;
}

/** A row with more entries would be rescanned at almost every step, so all of them wait for one last front. */
export function denseDegree(n: number): number {
  return Math.max(16, 10 * Math.sqrt(n));
}

/** Pivots between two pauses. */
const PAUSE_PIVOTS = 1024;

/**
 * Approximate minimum degree ordering, after P. R. Amestoy, T. A. Davis and I. S. Duff, "An approximate minimum
 * degree ordering algorithm", 1996. With Lₑ the variables of element e and p the pivot, the degree of a variable
 * is bounded by |its direct neighbours| + |Lₚ| + Σₑ |Lₑ \ Lₚ|.
 */
class MinimumDegree {
  private readonly graph: QuotientGraph;
  private readonly lists: DegreeLists;
  /** The nodes that a live variable stands for; 0 once it is merged, eliminated or postponed. */
  private readonly weight: Int32Array;
  /** The degree bound of a variable, or the weight of an element's variables. */
  private readonly degree: Int32Array;
  /** The last pivot whose element held this variable, or met this element. */
  private readonly touched: Int32Array;
  /** |Lₑ \ Lₚ| for an element; the hash bucket for a variable. */
  private readonly outside: Int32Array;
  private readonly bucketHead: Int32Array;
  private readonly bucketNext: Int32Array;
  private readonly compared: Int32Array;
  private comparisons: number = 0;
  private readonly parent: Int32Array;
  private readonly width: Int32Array;
  /** Such a node starts with the greatest degree, which the first elimination beside it corrects. */
  private readonly waits?: Uint8Array;
  private readonly variables: number;
  private remaining: number = 0;

  constructor(
    graph: Graph,
    private readonly stage: Uint8Array,
  ) {
    const n = graph.start.length - 1;
    this.waits = graph.waits;
    this.graph = new QuotientGraph(graph);
    this.lists = new DegreeLists(stage);
    this.weight = new Int32Array(n).fill(1);
    this.degree = this.graph.length.slice();
    this.touched = new Int32Array(n).fill(-1);
    this.outside = new Int32Array(n);
    this.bucketHead = new Int32Array(2 ** Math.ceil(Math.log2(Math.min(n + 1, 2 ** 16)))).fill(-1);
    this.bucketNext = new Int32Array(n);
    this.compared = new Int32Array(n);
    this.parent = new Int32Array(n).fill(-1);
    this.width = new Int32Array(n);
    this.variables = graph.variables ?? n;
    if (this.variables < n) this.startFromCliques(graph);
  }

  private startFromCliques({ start, neighbours }: Graph): void {
    const { degree, variables } = this;
    this.weight.fill(0, variables);
    for (let v = 0; v < variables; v++) {
      let bound = 0;
      for (let p = start[v]; p < start[v + 1]; p++) bound += degree[neighbours[p]] - 1;
      this.graph.elementCount[v] = degree[v];
      degree[v] = Math.min(bound, variables - 1);
    }
  }

  *order(watch: (entries: number) => void): Work<Ordering> {
    const { weight, degree, parent, width } = this;
    const n = this.variables;
    const mostNeighbours = denseDegree(n);
    const dense: number[] = [];
    for (let v = 0; v < n; v++) {
      if (this.graph.length[v] > mostNeighbours) dense.push(v);
      else this.lists.insert(v, (degree[v] = this.waits?.[v] ? n - 1 : degree[v]));
    }
    for (const v of dense) weight[v] = this.graph.length[v] = 0;
    this.remaining = n - dense.length;

    const fronts: number[] = [];
    for (let entries = 0, watched = 0; this.remaining > 0;) {
      const p = this.nextPivot();
      this.formElement(p);
      this.measureOverlaps(p);
      this.pruneLists(p);
      this.mergeTwins(p);
      this.finishElement(p);
      if (fronts.push(p) % PAUSE_PIVOTS === 0) yield;
      // The new clique will be in the factor whatever follows.
      entries += width[p] * (degree[p] + width[p] / 2);
      if (entries - watched > 1e6) watch((watched = entries) + degree[p] ** 2 / 2);
    }
    if (dense.length > 0) {
      const last = dense[0];
      for (const v of fronts) if (parent[v] < 0) parent[v] = last;
      for (const v of dense.slice(1)) parent[v] = last;
      width[last] = dense.length;
      degree[last] = 0;
      fronts.push(last);
    }
    return { fronts, parent, width, border: degree };
  }

  private nextPivot(): number {
    const { lists, stage, weight, degree } = this;
    for (let p = lists.takeLowest(); ; p = lists.takeLowest()) {
      if (p >= 0) return p;
      let next = Infinity;
      for (let v = 0; v < stage.length; v++) if (weight[v] > 0 && stage[v] < next) next = stage[v];
      lists.open = next;
      for (let v = 0; v < stage.length; v++) if (weight[v] > 0) lists.insert(v, degree[v]);
    }
  }

  /** Lₚ is the union of p's direct neighbours and of its elements' variables. Those elements are absorbed. */
  private formElement(p: number): void {
    const { graph, weight, touched, degree, lists } = this;
    graph.reserve(this.remaining);
    const { pool, first, length } = graph;
    this.width[p] = weight[p];
    weight[p] = 0;
    const elements = graph.elementCount[p];
    let end = graph.used;
    for (let k = 0; k <= elements; k++) {
      const source = k < elements ? pool[first[p] + k] : p;
      for (
        let q = first[source] + (source === p ? elements : 0), stop = first[source] + length[source];
        q < stop;
        q++
      ) {
        const v = pool[q];
        if (weight[v] === 0 || touched[v] === p) continue;
        touched[v] = p;
        pool[end++] = v;
        lists.remove(v, degree[v]);
      }
      if (source !== p && this.parent[source] < 0) this.absorb(source, p);
    }
    first[p] = graph.used;
    length[p] = end - graph.used;
  }

  private absorb(node: number, into: number): void {
    this.parent[node] = into;
    this.graph.length[node] = this.weight[node] = 0;
  }

  private measureOverlaps(p: number): void {
    const { weight, touched, outside, degree } = this;
    const { pool, first, length, elementCount } = this.graph;
    for (let k = first[p], end = k + length[p]; k < end; k++) {
      const v = pool[k];
      for (let q = first[v], stop = q + elementCount[v]; q < stop; q++) {
        const e = pool[q];
        outside[e] = (touched[e] === p ? outside[e] : degree[e]) - weight[v];
        touched[e] = p;
      }
    }
  }

  /** Drops from each list in Lₚ what p now covers, adds p, and bounds the degree outside Lₚ. */
  private pruneLists(p: number): void {
    const { weight, touched, outside, degree, parent, bucketHead } = this;
    const { pool, first, length, elementCount } = this.graph;
    for (let k = first[p], end = k + length[p]; k < end; k++) {
      const v = pool[k];
      const start = first[v];
      let kept = start;
      let outsideDegree = 0;
      let hash = 0;
      let q = start;
      for (const stop = start + elementCount[v]; q < stop; q++) {
        const e = pool[q];
        if (parent[e] >= 0) continue;
        if (outside[e] === 0) {
          this.absorb(e, p);
          continue;
        }
        outsideDegree += outside[e];
        hash = (hash + (pool[kept++] = e)) | 0;
      }
      const elementsEnd = kept;
      for (const stop = start + length[v]; q < stop; q++) {
        const u = pool[q];
        if (weight[u] === 0 || touched[u] === p) continue;
        outsideDegree += weight[u];
        hash = (hash + (pool[kept++] = u)) | 0;
      }
      if (kept === start) {
        // Nothing outside Lₚ: eliminating v with p causes no fill.
        this.width[p] += weight[v];
        this.absorb(v, p);
        continue;
      }
      // The list has lost p or one of p's elements, so there is room.
      pool[kept] = pool[elementsEnd];
      pool[elementsEnd] = p;
      elementCount[v] = elementsEnd - start + 1;
      length[v] = kept - start + 1;
      if (outsideDegree < degree[v]) degree[v] = outsideDegree;
      const bucket = (outside[v] = hash & (bucketHead.length - 1));
      this.bucketNext[v] = bucketHead[bucket];
      bucketHead[bucket] = v;
    }
  }

  /** Variables with equal lists stay indistinguishable, and become one. */
  private mergeTwins(p: number): void {
    const { weight, bucketHead, bucketNext, compared } = this;
    const { pool, first, length } = this.graph;
    for (let k = first[p], end = k + length[p]; k < end; k++) {
      if (weight[pool[k]] === 0) continue;
      const bucket = this.outside[pool[k]];
      for (let v = bucketHead[bucket]; v >= 0 && bucketNext[v] >= 0; v = bucketNext[v]) {
        if (weight[v] === 0) continue;
        const mark = ++this.comparisons;
        for (let q = 0; q < length[v]; q++) compared[pool[first[v] + q]] = mark;
        for (let u = bucketNext[v]; u >= 0; u = bucketNext[u]) {
          let same = length[u] === length[v];
          for (let q = 0; same && q < length[u]; q++) same = compared[pool[first[u] + q]] === mark;
          if (!same) continue;
          weight[v] += weight[u];
          this.absorb(u, v);
        }
      }
      bucketHead[bucket] = -1;
    }
  }

  private finishElement(p: number): void {
    const { weight, degree, graph } = this;
    const { pool, first, length } = graph;
    let kept = first[p];
    let size = 0;
    for (let k = kept, end = k + length[p]; k < end; k++) {
      if (weight[pool[k]] > 0) size += weight[(pool[kept++] = pool[k])];
    }
    this.remaining -= this.width[p];
    for (let k = first[p]; k < kept; k++) {
      const v = pool[k];
      this.lists.insert(v, (degree[v] = Math.min(degree[v] + size, this.remaining) - weight[v]));
    }
    degree[p] = size;
    length[p] = kept - first[p];
    graph.used = kept;
  }
}

/**
 * Orders a graph for little fill, taking the nodes of a lower `stage` first. `watch` is told a lower bound on the
 * factor's entries from time to time.
 */
export function minimumDegree(graph: Graph, stage: Uint8Array, watch: (entries: number) => void): Work<Ordering> {
  return new MinimumDegree(graph, stage).order(watch);
}
