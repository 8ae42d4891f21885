import { checkCapacity, type Work } from '@orthant/core/internal';
import type { RowPlan } from '../factor/row-factors';
import { haveSameEntries } from '../matrix/kept';
import { findEntry, type SparseMatrix } from '../matrix/sparse-matrix';
import { gather, inverseOf, range } from '../matrix/structure';
import { assemblyTree, type AssemblyTree } from './assembly-tree';
import { bandEntries, reorderedBand, type Band } from './band';
import { triangularBlocks, type Blocks } from './block-triangular';
import { distributeEntries, type FrontEntries } from './front-entries';
import { graphOf, type Nodes } from './graph';
import { planColumns, type ColumnPlan } from './left-looking';
import { heaviestMatching } from './matching';
import type { Ordering } from './minimum-degree';
import { operations, orderGraph } from './ordering';
import { planFreeRows, planRows } from './row-plan';
import { peelSingletons, type Singletons } from './singletons';

/** A definite matrix may be eliminated in any order. A quasi-definite or regularized one is just `symmetric`. */
export type MatrixKind = 'definite' | 'symmetric' | 'general';

interface Fronts extends FrontEntries {
  readonly tree: AssemblyTree;
  readonly singletons?: Singletons;
  /** The row and the column of A at each place of the elimination. */
  readonly rowAt: Int32Array;
  readonly colAt: Int32Array;
}

type Panels = Fronts | { readonly columns: ColumnPlan };
/** A way to eliminate, and the entries that its factors will have unless pivoting adds some. */
type Plan = { readonly size: number } & (Panels | { readonly band: Band } | { readonly rows: RowPlan });
type Watch = (entries: number) => void;

interface Analysed {
  readonly pattern: Pick<SparseMatrix, 'rowStart' | 'col'>;
  readonly kind: MatrixKind;
}

/** Everything about a sparse factorization that does not change with the values. */
export type SparseAnalysis = Analysed & Plan;
export type PanelAnalysis = Analysed & Panels;

/** A diagonal entry below this, in a matrix scaled to entries of at most about 1, is a poor pivot. */
const WEAK_DIAGONAL = 0.01;
const EMPTY_DIAGONAL = 1e-7;
/** Dense kernels repay the building of fronts once these average so many operations. */
const FRONT_COST = 1000;
/** The same for the rows of an LU, whose fronts are twice as large. */
const ROW_COST = 300;

function isWeak(A: SparseMatrix, i: number, floor: number): boolean {
  const p = findEntry(A, i, i);
  return p < 0 || !(Math.abs(A.value[p]) > floor);
}

/** Pairs the rows with columns so that the diagonal is strong. */
function pairColumns(A: SparseMatrix): Int32Array {
  for (let i = 0; i < A.rows; i++) {
    if (isWeak(A, i, WEAK_DIAGONAL)) return heaviestMatching(A);
  }
  return range(A.rows);
}

/** Whether so many diagonal entries are poor pivots that the numbering of the rows says little about the columns. */
function lacksDiagonal(A: SparseMatrix): boolean {
  let weak = 0;
  for (let i = 0; i < A.rows; i++) if (isWeak(A, i, WEAK_DIAGONAL)) weak++;
  return 4 * weak > A.rows;
}

/** Whether the rows have the same lengths as the columns, as they do in any permutation of a symmetric pattern. */
function mayBeSymmetric({ rows: n, rowStart, col }: SparseMatrix): boolean {
  const heights = new Int32Array(n);
  for (let p = 0; p < col.length; p++) heights[col[p]]++;
  const surplus = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) {
    surplus[rowStart[i + 1] - rowStart[i]]++;
    surplus[heights[i]]--;
  }
  return !surplus.some(Boolean);
}

/** Marks the diagonal entries that are no more than a regularization. */
function emptyDiagonal(A: SparseMatrix): Uint8Array {
  const marks = new Uint8Array(A.rows);
  for (let i = 0; i < A.rows; i++) if (isWeak(A, i, EMPTY_DIAGONAL)) marks[i] = 1;
  return marks;
}

function bandPlan(band: Band, n: number): Plan {
  return { band, size: bandEntries(n, band.lower, band.upper) };
}

function* planSymmetric(A: SparseMatrix, isDefinite: boolean, watch: Watch): Work<Plan> {
  const n = A.rows;
  const all = range(n);
  const nodes: Nodes = { count: n, ofRow: all, ofCol: all };
  const graph = graphOf(A, nodes, true);
  const band = isDefinite && reorderedBand(A, graph, true);
  if (band) return bandPlan(band, n);
  yield;
  const ordering = yield* orderGraph({ ...graph, waits: emptyDiagonal(A) }, watch);
  const isByColumns = operations(ordering, graph) < FRONT_COST * ordering.fronts.length;
  const tree = assemblyTree(graph, ordering, !isByColumns);
  yield;
  watch(tree.entries);
  const size = n + tree.entries;
  if (isByColumns) return { size, columns: planColumns(A, tree) };
  return { size, tree, rowAt: tree.nodeAt, colAt: tree.nodeAt, ...distributeEntries(A, nodes, tree, true) };
}

/** The rows of blocks with more than one. */
function coupledRowsOf({ blockOf, blockStart }: Blocks): Int32Array {
  const rows = new Int32Array(blockOf.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (blockStart[blockOf[i] + 1] - blockStart[blockOf[i]] > 1) rows[count++] = i;
  return rows.subarray(0, count);
}

function* planGeneral(A: SparseMatrix, watch: Watch): Work<Plan> {
  const n = A.rows;
  const unsymmetric = lacksDiagonal(A) && !mayBeSymmetric(A) && (yield* planFreeRows(A));
  if (unsymmetric) return unsymmetric;
  const colOf = pairColumns(A);
  const blocks = triangularBlocks(A, inverseOf(colOf, n));
  const nodesOf = (rows: Int32Array, cols: Int32Array): Nodes => ({
    count: rows.length,
    ofRow: inverseOf(rows, n),
    ofCol: inverseOf(cols, n),
  });
  let rows = coupledRowsOf(blocks);
  let cols = gather(colOf, rows);
  const isReducible = blocks.blockStart.length > 2;
  let nodes = nodesOf(rows, cols);
  let graph = graphOf(A, isReducible ? { ...nodes, block: gather(blocks.blockOf, rows) } : nodes, false);
  const band = !isReducible && rows.length === n && colOf.every((j, i) => j === i) && reorderedBand(A, graph, false);
  if (band) return bandPlan(band, n);
  yield;
  let ordering: Ordering = yield* orderGraph(graph, watch);
  if (operations(ordering, graph) <= ROW_COST * n) return planRows(A, blocks, colOf, rows, ordering);

  // Fronts know no blocks but singletons, so the ordering stands only if those leave a single block.
  const singletons = isReducible ? peelSingletons(A) : undefined;
  const isOneBlock = blocks.blockStart.length - 2 === n - rows.length;
  const isSame = (left: Int32Array, nodeOf: Int32Array): boolean =>
    left.length === rows.length && left.every((i) => nodeOf[i] >= 0);
  if (
    isReducible &&
    !(isOneBlock && singletons && isSame(singletons.rows, nodes.ofRow) && isSame(singletons.cols, nodes.ofCol))
  ) {
    rows = singletons?.rows ?? range(n);
    cols = gather(colOf, rows);
    // The pairing agrees with the singletons unless A is singular, and then any pairing will show that.
    const isLeft = singletons && inverseOf(singletons.cols, n);
    if (singletons && cols.some((j) => isLeft?.[j] === -1)) cols = singletons.cols;
    nodes = nodesOf(rows, cols);
    graph = graphOf(A, nodes, false);
    ordering = yield* orderGraph(graph, watch);
  }
  const tree = assemblyTree(graph, ordering, true);
  yield;
  watch(tree.entries);
  const rowAt = gather(rows, tree.nodeAt);
  const colAt = gather(cols, tree.nodeAt);
  return { size: n + 2 * tree.entries, singletons, tree, rowAt, colAt, ...distributeEntries(A, nodes, tree, false) };
}

function* analyzeSparse(A: SparseMatrix, kind: MatrixKind, maxBytes?: number): Work<SparseAnalysis> {
  const watch = (entries: number): void =>
    checkCapacity(
      (kind === 'general' ? 2 : 1) * entries,
      `The factors of the sparse matrix of order ${A.rows}`,
      maxBytes,
    );
  const plan = yield* kind === 'general' ? planGeneral(A, watch) : planSymmetric(A, kind === 'definite', watch);
  // A copy, since the caller may rewrite the arrays in place.
  return { pattern: { rowStart: A.rowStart.slice(), col: A.col.slice() }, kind, ...plan };
}

/** A solve seldom returns to more patterns than this, and each analysis is about as large as its matrix. */
const MOST_KEPT = 6;

/** The analyses of the last few patterns seen. */
export class AnalysisCache {
  private kept: SparseAnalysis[] = [];

  /** Factors of more than `maxBytes` are foreseen by a `CapacityError`. The default is `limits.bytes`. */
  constructor(private readonly maxBytes?: number) {}

  /** The kept analysis for the pattern of A, if there is one. */
  find(A: SparseMatrix, kind: MatrixKind): SparseAnalysis | undefined {
    return this.kept.find(
      (analysis) =>
        analysis.kind === kind &&
        haveSameEntries(analysis.pattern.rowStart, A.rowStart) &&
        haveSameEntries(analysis.pattern.col, A.col),
    );
  }

  /** Analyses A and keeps the result. Its values, scaled to at most about 1, guide the choice of pivots. */
  *renew(A: SparseMatrix, kind: MatrixKind): Work<SparseAnalysis> {
    const analysis = yield* analyzeSparse(A, kind, this.maxBytes);
    this.kept = [analysis, ...this.kept.slice(0, MOST_KEPT - 1)];
    return analysis;
  }

  forget(analysis: SparseAnalysis | undefined): void {
    this.kept = this.kept.filter((other) => other !== analysis);
  }
}
