import { diagonalOf, scale, submatrix } from '@orthant/linalg';
import { Partition, times } from '@orthant/linalg/internal';
import { Cones } from '@orthant/steps/internal';
import type { Data } from './problem';
import { chooseUnits, type Units } from './units';

/** Units in which each independent block of the program has a cost of its own: by unknown, and by row. */
export interface BlockUnits extends Omit<Units, 'cost'> {
  readonly colCost: Float64Array;
  readonly rowCost: Float64Array;
}

/** Blocks whose data lie within about this factor of each other share their units. */
const SIZE_CLASS = 1e3;
/** More classes than the range of doubles holds. */
const CLASSES = 256;

/** For each unknown and then each row, a label that it shares with all that it is coupled to. */
function blockLabels({ P, M, cones }: Data): Int32Array {
  const n = P.rows;
  const labels = new Partition(n + M.rows);
  const heads = cones.heads();
  for (let j = 0; j < n; j++)
    for (let p = P.rowStart[j]; p < P.rowStart[j + 1]; p++)
      if (P.col[p] > j && P.value[p] !== 0) labels.join(j, P.col[p]);
  for (let i = 0; i < M.rows; i++) {
    if (heads[i] !== i) labels.join(n + i, n + heads[i]);
    for (let p = M.rowStart[i]; p < M.rowStart[i + 1]; p++) if (M.value[p] !== 0) labels.join(n + i, M.col[p]);
  }
  return labels.leaders();
}

function restricted({ P, c, M, d, cones }: Data, cols: number[], rows: number[]): Data {
  const sizes = cones.spreadSum(d.map(() => 1));
  const heads = cones.heads();
  const free = rows.filter((i) => i < cones.free).length;
  return {
    P: submatrix(P, cols, cols),
    c: Float64Array.from(cols, (j) => c[j]),
    M: submatrix(M, rows, cols),
    d: Float64Array.from(rows, (i) => d[i]),
    cones: new Cones(
      rows
        .slice(free)
        .filter((i) => heads[i] === i)
        .map((i) => sizes[i]),
      free,
    ),
  };
}

/**
 * Blocks that share no unknown have separate objectives, so each may have its own units, and a large one need not
 * shrink the others. Those whose data are of like sizes in the units of the `whole` are scaled together.
 */
export function unitsByBlock(data: Data, whole: Units, x?: Float64Array): BlockUnits {
  const { P, c, d } = data;
  const n = c.length;
  const units: BlockUnits = {
    col: whole.col.slice(),
    row: whole.row.slice(),
    colCost: c.map(() => whole.cost),
    rowCost: d.map(() => whole.cost),
  };
  const labels = blockLabels(data);
  if (labels.every((label) => label === 0)) return units;
  const [sides, costs, curvatures] = [0, 1, 2].map(() => new Float64Array(labels.length));
  d.forEach(
    (side, i) =>
      (sides[labels[n + i]] += Math.abs(side) * whole.row[i] * (side > 0 && i >= data.cones.free ? Number.EPSILON : 1)),
  );
  c.forEach((cost, j) => (costs[labels[j]] += Math.abs(cost) * whole.col[j]));
  diagonalOf(P).forEach((entry, j) => (curvatures[labels[j]] += entry * whole.col[j] ** 2));
  const groups = new Map<number, { cols: number[]; rows: number[] }>();
  const classes = new Float64Array(labels.length);
  const classOf = (size: number): number =>
    size > 0 ? CLASSES / 2 + Math.round(Math.log(size) / Math.log(SIZE_CLASS)) : 0;
  for (let k = 0; k < labels.length; k++) {
    if (labels[k] === k)
      classes[k] = (classOf(sides[k]) * CLASSES + classOf(costs[k])) * CLASSES + classOf(curvatures[k]);
    let group = groups.get(classes[labels[k]]);
    if (!group) groups.set(classes[labels[k]], (group = { cols: [], rows: [] }));
    if (k < n) group.cols.push(k);
    else group.rows.push(k - n);
  }
  const parts = (key: number): number[] =>
    [key / CLASSES ** 2, key / CLASSES, key].map((part) => Math.floor(part) % CLASSES);
  const isLargest = (key: number): boolean =>
    [...groups.keys()].every((other) => parts(other).every((part, k) => part <= parts(key)[k]));
  for (const [key, { cols, rows }] of groups.size > 1 ? groups : []) {
    // The units of the whole suit a group that holds most of it, and its largest data.
    if (cols.length === 0 || (2 * cols.length > n && isLargest(key))) continue;
    const own = chooseUnits(restricted(data, cols, rows), x && Float64Array.from(cols, (j) => x[j]));
    cols.forEach((j, k) => {
      units.col[j] = own.col[k];
      units.colCost[j] = own.cost;
    });
    rows.forEach((i, k) => {
      units.row[i] = own.row[k];
      units.rowCost[i] = own.cost;
    });
  }
  return units;
}

export function vectorsInUnits({ c, d }: Data, { row, col, colCost }: BlockUnits): Pick<Data, 'c' | 'd'> {
  const costs = c.slice();
  for (let j = 0; j < c.length; j++) costs[j] *= col[j] / colCost[j];
  return { c: costs, d: times(d, row) };
}

/** The data in the given units. */
export function inUnits(data: Data, units: BlockUnits): Data {
  const { row, col, colCost } = units;
  const weights = col.map((unit, j) => unit / colCost[j]);
  return {
    P: scale(data.P, weights, col),
    M: scale(data.M, row, col),
    cones: data.cones,
    ...vectorsInUnits(data, units),
  };
}
