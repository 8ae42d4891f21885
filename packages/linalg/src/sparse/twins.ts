import type { Graph } from './quotient-graph';

/** Merging pays once it leaves at most this share of the nodes. */
const MOST_LEFT = 0.75;

/**
 * Merges neighbours that have the same other neighbours, as the unknowns at one point of a mesh do. They are told by a
 * hash alone: a false match can only make an ordering a little worse. Nothing if there are few.
 */
export function mergeTwins({ start, neighbours }: Graph): { graph: Graph; nodeOf: Int32Array } | undefined {
  const n = start.length - 1;
  const hash = new Int32Array(n);
  const nodeOf = new Int32Array(n);
  const leaders: number[] = [];
  const mix = (v: number): number => Math.imul(v + 1, Math.imul(v, 0x9e3779b1) >>> 7);
  for (let v = 0; v < n; v++) {
    let sum = mix(v);
    for (let p = start[v]; p < start[v + 1]; p++) sum = (sum + mix(neighbours[p])) | 0;
    hash[v] = sum;
    let p = start[v];
    while (p < start[v + 1] && !(neighbours[p] < v && hash[neighbours[p]] === sum)) p++;
    nodeOf[v] = p < start[v + 1] ? nodeOf[neighbours[p]] : leaders.push(v) - 1;
  }
  if (leaders.length > MOST_LEFT * n) return undefined;
  const starts = new Int32Array(leaders.length + 1);
  const merged: number[] = [];
  leaders.forEach((v, node) => {
    for (let p = start[v]; p < start[v + 1]; p++)
      if (leaders[nodeOf[neighbours[p]]] === neighbours[p]) merged.push(nodeOf[neighbours[p]]);
    starts[node + 1] = merged.length;
  });
  return { graph: { start: starts, neighbours: Int32Array.from(merged) }, nodeOf };
}
