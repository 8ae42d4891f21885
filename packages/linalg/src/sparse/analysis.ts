import { checkCapacity, type Work } from '@orthant/core/internal';
import { accumulate } from '../matrix/assemble';
import { haveSameEntries } from '../matrix/kept';
import { findEntry, type SparseMatrix } from '../matrix/sparse-matrix';
import { range, submatrix } from '../matrix/structure';
import { assemblyTree, type AssemblyTree } from './assembly-tree';
import { planColumns, type ColumnPlan } from './left-looking';
import { heaviestMatching } from './matching';
import { operations, orderGraph } from './ordering';
import type { Graph } from './quotient-graph';
import { peelSingletons, type Singletons } from './singletons';

interface Analysed {
  readonly pattern: Pick<SparseMatrix, 'rowStart' | 'col'>;
  readonly symmetric: boolean;
  readonly tree: AssemblyTree;
}

export interface FrontalAnalysis extends Analysed {
  readonly singletons: Singletons | undefined;
  /** The row and the column of A at each place of the elimination. */
  readonly rowAt: Int32Array;
  readonly colAt: Int32Array;
  /** Front f takes the entries from `entryStart[f]` on; each is (position in A's values, row and column in the front). */
  readonly entryStart: Int32Array;
  readonly entries: Int32Array;
}

/** Everything about a sparse factorization that does not change with the values. */
export type SparseAnalysis = FrontalAnalysis | (Analysed & { readonly columns: ColumnPlan });

/** The node of the graph for each row and each column of A, or -1 for a singleton's. */
interface Nodes {
  readonly count: number;
  readonly ofRow: Int32Array;
  readonly ofCol: Int32Array;
}

/** A diagonal entry below this, in a matrix scaled to entries of at most about 1, is a poor pivot. */
const WEAK_DIAGONAL = 0.01;
const EMPTY_DIAGONAL = 1e-7;
/** Dense kernels repay the building of fronts once these average so many operations. */
const FRONT_COST = 1000;

/** Pairs the rows with columns so that the diagonal is strong. */
function pairColumns(A: SparseMatrix): Int32Array {
  for (let i = 0; i < A.rows; i++) {
    if (!(Math.abs(A.value[findEntry(A, i, i)]) >= WEAK_DIAGONAL)) return heaviestMatching(A);
  }
  return range(A.rows);
}

/** Marks the diagonal entries that are no more than a regularization. */
function emptyDiagonal(A: SparseMatrix): Uint8Array {
  const marks = new Uint8Array(A.rows);
  for (let i = 0; i < A.rows; i++) if (!(Math.abs(A.value[findEntry(A, i, i)]) > EMPTY_DIAGONAL)) marks[i] = 1;
  return marks;
}

function inverseOf(list: Int32Array, n: number): Int32Array {
  const inverse = new Int32Array(n).fill(-1);
  for (let k = 0; k < list.length; k++) inverse[list[k]] = k;
  return inverse;
}

/** The graph of A + Aᵀ on the nodes; with `upperOnly`, of the upper triangle and its mirror image. */
function graphOf({ rows, rowStart, col }: SparseMatrix, { count, ofRow, ofCol }: Nodes, upperOnly: boolean): Graph {
  const start = new Int32Array(count + 2);
  let neighbours = new Int32Array(0);
  // The first pass counts, two places ahead; the second fills, which moves each start into place.
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < rows; i++) {
      const u = ofRow[i];
      for (let p = rowStart[i]; p < rowStart[i + 1] && u >= 0; p++) {
        const v = ofCol[col[p]];
        if (v === u || v < (upperOnly ? u : 0)) continue;
        if (pass === 0) {
          start[u + 2]++;
          start[v + 2]++;
        } else {
          neighbours[start[u + 1]++] = v;
          neighbours[start[v + 1]++] = u;
        }
      }
    }
    if (pass === 0) neighbours = new Int32Array(accumulate(start)[count + 1]);
  }
  const seen = new Int32Array(count).fill(-1);
  for (let u = 0, p = 0, kept = 0; u < count && !upperOnly; start[++u] = kept) {
    for (; p < start[u + 1]; p++) if (seen[neighbours[p]] !== u) seen[(neighbours[kept++] = neighbours[p])] = u;
  }
  return { start: start.subarray(0, count + 1), neighbours };
}

/** An entry of A enters the front that eliminates the earlier of its row and its column. */
function distributeEntries(
  A: SparseMatrix,
  nodes: Nodes,
  tree: AssemblyTree,
  symmetric: boolean,
): Pick<FrontalAnalysis, 'entryStart' | 'entries'> {
  const { pivotStart, borderStart, border, placeOf } = tree;
  const fronts = pivotStart.length - 1;
  const frontAt = new Int32Array(nodes.count);
  for (let f = 0; f < fronts; f++) for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) frontAt[k] = f;
  const entryStart = new Int32Array(fronts + 2);
  let entries = new Int32Array(0);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < A.rows; i++) {
      if (nodes.ofRow[i] < 0) continue;
      const row = placeOf[nodes.ofRow[i]];
      for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
        const node = nodes.ofCol[A.col[p]];
        if (node < (symmetric ? i : 0)) continue;
        const col = placeOf[node];
        const earlier = row < col ? row : col;
        if (pass === 0) {
          entryStart[frontAt[earlier] + 2] += 3;
          continue;
        }
        const q = (entryStart[frontAt[earlier] + 1] += 3) - 3;
        entries[q] = p;
        entries[q + 1] = symmetric ? row + col - earlier : row;
        entries[q + 2] = symmetric ? earlier : col;
      }
    }
    if (pass === 0) entries = new Int32Array(accumulate(entryStart)[fronts + 1]);
  }
  const position = frontAt;
  for (let f = 0; f < fronts; f++) {
    let size = 0;
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) position[k] = size++;
    for (let q = borderStart[f]; q < borderStart[f + 1]; q++) position[border[q]] = size++;
    for (let q = entryStart[f]; q < entryStart[f + 1]; q += 3) {
      entries[q + 1] = position[entries[q + 1]];
      entries[q + 2] = position[entries[q + 2]];
    }
  }
  return { entryStart, entries };
}

function* analyzeSparse(A: SparseMatrix, symmetric: boolean, maxBytes?: number): Work<SparseAnalysis> {
  const n = A.rows;
  const singletons = symmetric ? undefined : peelSingletons(A);
  const rows = singletons?.rows ?? range(n);
  let cols = rows;
  if (singletons) cols = pairColumns(submatrix(A, rows, singletons.cols)).map((k) => singletons.cols[k]);
  else if (!symmetric) cols = pairColumns(A);
  const nodes: Nodes = { count: rows.length, ofRow: inverseOf(rows, n), ofCol: inverseOf(cols, n) };

  const watch = (entries: number): void => {
    checkCapacity((symmetric ? 1 : 2) * entries, `The factors of the sparse matrix of order ${n}`, maxBytes);
  };
  const graph = { ...graphOf(A, nodes, symmetric), waits: symmetric ? emptyDiagonal(A) : undefined };
  yield;
  const ordering = yield* orderGraph(graph, watch);
  const isByColumns = symmetric && operations(ordering, graph) < FRONT_COST * ordering.fronts.length;
  const tree = assemblyTree(graph, ordering, !isByColumns);
  yield;
  watch(tree.entries);
  // A copy, since the caller may rewrite the arrays in place.
  const pattern = { rowStart: A.rowStart.slice(), col: A.col.slice() };
  if (isByColumns) return { pattern, symmetric, tree, columns: planColumns(A, tree) };
  const [rowAt, colAt] = symmetric
    ? [tree.nodeAt, tree.nodeAt]
    : [rows, cols].map((list) => tree.nodeAt.map((node) => list[node]));
  return { pattern, symmetric, singletons, tree, rowAt, colAt, ...distributeEntries(A, nodes, tree, symmetric) };
}

/** A solve seldom returns to more patterns than this, and each analysis is about as large as its matrix. */
const MOST_KEPT = 6;

/** The analyses of the last few patterns seen. */
export class AnalysisCache {
  private kept: SparseAnalysis[] = [];

  /** Factors of more than `maxBytes` are foreseen by a `CapacityError`. The default is `limits.bytes`. */
  constructor(private readonly maxBytes?: number) {}

  /** The kept analysis for the pattern of A, if there is one. */
  find(A: SparseMatrix, symmetric: boolean): SparseAnalysis | undefined {
    return this.kept.find(
      (analysis) =>
        analysis.symmetric === symmetric &&
        haveSameEntries(analysis.pattern.rowStart, A.rowStart) &&
        haveSameEntries(analysis.pattern.col, A.col),
    );
  }

  /** Analyses A and keeps the result. Its values, scaled to at most about 1, guide the choice of pivots. */
  *renew(A: SparseMatrix, symmetric: boolean): Work<SparseAnalysis> {
    const analysis = yield* analyzeSparse(A, symmetric, this.maxBytes);
    this.kept = [analysis, ...this.kept.slice(0, MOST_KEPT - 1)];
    return analysis;
  }

  forget(analysis: SparseAnalysis | undefined): void {
    this.kept = this.kept.filter((other) => other !== analysis);
  }
}
