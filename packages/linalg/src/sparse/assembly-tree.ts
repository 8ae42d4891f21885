import { accumulate } from '../matrix/assemble';
import type { Ordering } from './minimum-degree';
import type { Graph } from './quotient-graph';

/** The fronts of a multifrontal factorization in postorder. Nodes are numbered by their place in the elimination. */
export interface AssemblyTree {
  /** The node of the graph at each place, and its inverse. */
  readonly nodeAt: Int32Array;
  readonly placeOf: Int32Array;
  /** Front f eliminates the places from `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** Its other rows are `border[borderStart[f]…borderStart[f + 1])`, in increasing order. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  /** For each entry of `border`, its position in the parent's front. */
  readonly inParent: Int32Array;
  readonly childCount: Int32Array;
  /** Entries of L below the diagonal. */
  readonly entries: number;
}

/** A front this narrow costs more to assemble than to factor, so it takes in a child whatever the zeros. */
const NARROW = 4;

/** Merges fronts into their parents where that stores few zeros. A merged front gets width 0. */
function amalgamate({ fronts, parent, width, border }: Ordering): void {
  const zeros = new Float64Array(width.length);
  for (const child of fronts) {
    const p = parent[child];
    if (p < 0) continue;
    const merged = width[child] + width[p];
    const total = zeros[child] + zeros[p] + width[child] * (width[p] + border[p] - border[child]);
    const share = total / (merged * (border[p] + (merged + 1) / 2));
    if (share > (merged <= NARROW ? 0.7 : merged <= 16 ? 0.3 : 0.05)) continue;
    [zeros[p], width[p], width[child]] = [total, merged, 0];
  }
}

/** A narrow front with a border of at least this is worth grouping with its siblings, up to `GROUP` pivots. */
const WIDE_BORDER = 32;
const GROUP = 32;

/**
 * Merges narrow siblings whose borders each cover most of their parent, as the rows of a tall dense block do. A group
 * passes one update to the parent, formed by a matrix product, where each member would pass its own.
 */
function groupSiblings(start: Int32Array, ordering: Ordering): void {
  const { fronts, parent, width, border } = ordering;
  const open = new Int32Array(width.length).fill(-1);
  for (const child of fronts) {
    // `border` leaves out postponed dense rows: the degree counts them, and they all lie in the last front.
    const neighbourCount = Math.max(border[child], start[child + 1] - start[child] - width[child]);
    if (width[child] === 0 || width[child] > NARROW || neighbourCount < WIDE_BORDER || parent[child] < 0) continue;
    const p = frontOf(parent[child], ordering);
    if (2 * neighbourCount < width[p] + border[p] + (parent[p] < 0 ? 0 : width[fronts[fronts.length - 1]])) continue;
    const sibling = open[p];
    open[p] = child;
    if (sibling < 0 || width[sibling] + width[child] > GROUP) continue;
    [width[child], width[sibling], parent[sibling]] = [width[child] + width[sibling], 0, child];
    border[child] = width[p] + border[p];
  }
}

/** The front in which a node is eliminated. */
export function frontOf(node: number, { parent, width }: Ordering): number {
  let front = node;
  while (width[front] === 0) front = parent[front];
  for (let v = node; v !== front;) {
    const next = parent[v];
    parent[v] = front;
    v = next;
  }
  return front;
}

/** Numbers the fronts so that each subtree is contiguous and ends at its root. */
function postorder(ordering: Ordering): Pick<AssemblyTree, 'nodeAt' | 'placeOf' | 'pivotStart' | 'childCount'> {
  const { parent, width } = ordering;
  const n = width.length;
  const fronts = ordering.fronts.filter((v) => width[v] > 0);
  const subtree = new Int32Array(n);
  const number = new Int32Array(n);
  const free = new Int32Array(n);
  for (const v of fronts) {
    subtree[v]++;
    if (parent[v] >= 0) subtree[(parent[v] = frontOf(parent[v], ordering))] += subtree[v];
  }
  const pivotStart = new Int32Array(fronts.length + 1);
  const childCount = new Int32Array(fronts.length);
  for (let k = fronts.length - 1, freeForRoots = k; k >= 0; k--) {
    const v = fronts[k];
    const p = parent[v];
    number[v] = p < 0 ? freeForRoots : free[p];
    if (p < 0) freeForRoots -= subtree[v];
    else free[p] -= subtree[v];
    if (p >= 0) childCount[number[p]]++;
    free[v] = number[v] - 1;
    pivotStart[number[v] + 1] = width[v];
  }
  const next = accumulate(pivotStart).slice();
  const nodeAt = new Int32Array(n);
  const placeOf = new Int32Array(n);
  for (let v = 0; v < n; v++) nodeAt[(placeOf[v] = next[number[frontOf(v, ordering)]]++)] = v;
  return { nodeAt, placeOf, pivotStart, childCount };
}

function sortRange(list: Int32Array, from: number, to: number): void {
  if (to - from > 24) return void list.subarray(from, to).sort();
  for (let k = from + 1; k < to; k++) {
    const entry = list[k];
    let place = k;
    for (; place > from && list[place - 1] > entry; place--) list[place] = list[place - 1];
    list[place] = entry;
  }
}

/**
 * A front's border is what its pivots meet in the graph, and its children's borders, beyond its own pivots. With
 * `merges`, fronts grow at the cost of stored zeros.
 */
export function assemblyTree({ start, neighbours }: Graph, ordering: Ordering, merges: boolean): AssemblyTree {
  if (merges) {
    amalgamate(ordering);
    groupSiblings(start, ordering);
  }
  const { nodeAt, placeOf, pivotStart, childCount } = postorder(ordering);
  const n = nodeAt.length;
  const borderStart = new Int32Array(childCount.length + 1);
  const seen = new Int32Array(n).fill(-1);
  const position = new Int32Array(n);
  const expected = ordering.fronts.reduce((total, v) => total + (ordering.width[v] > 0 ? ordering.border[v] : 0), n);
  let border = new Int32Array(expected);
  let inParent = new Int32Array(expected);
  const waiting: number[] = [];
  let entries = 0;

  for (let f = 0, end = 0; f < childCount.length; f++) {
    const first = pivotStart[f];
    const last = pivotStart[f + 1];
    if (end + n - last > border.length) {
      const oldBorder = border;
      const oldInParent = inParent;
      (border = new Int32Array(2 * (end + n))).set(oldBorder);
      (inParent = new Int32Array(border.length)).set(oldInParent);
    }
    for (let k = first; k < last; k++) {
      position[k] = k - first;
      for (let q = start[nodeAt[k]]; q < start[nodeAt[k] + 1]; q++) {
        const place = placeOf[neighbours[q]];
        if (place >= last && seen[place] !== f) seen[(border[end++] = place)] = f;
      }
    }
    const firstChild = waiting.length - childCount[f];
    for (let c = firstChild; c < waiting.length; c++) {
      for (let q = borderStart[waiting[c]]; q < borderStart[waiting[c] + 1]; q++) {
        const place = border[q];
        if (place >= last && seen[place] !== f) seen[(border[end++] = place)] = f;
      }
    }
    sortRange(border, borderStart[f], (borderStart[f + 1] = end));
    const width = last - first;
    for (let q = borderStart[f]; q < end; q++) position[border[q]] = width + q - borderStart[f];
    for (let c = firstChild; c < waiting.length; c++) {
      for (let q = borderStart[waiting[c]]; q < borderStart[waiting[c] + 1]; q++) inParent[q] = position[border[q]];
    }
    waiting.length = firstChild;
    waiting.push(f);
    entries += width * (end - borderStart[f] + (width - 1) / 2);
  }
  return { nodeAt, placeOf, pivotStart, borderStart, border, inParent, childCount, entries };
}
