import { diagonalOf, scale, submatrix } from '@orthant/linalg';
import { coupledRows, SparseBuilder, times } from '@orthant/linalg/internal';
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

/** For each unknown and then each row, a label that it shares with all that it is coupled to. */
function blockLabels({ P, M, cones }: Data): Int32Array {
  const n = P.rows;
  const links = new SparseBuilder(n + M.rows, n + M.rows, P.value.length + M.value.length + M.rows);
  links.addBlock(0, 0, P);
  links.addBlock(n, 0, M);
  cones.heads().forEach((head, i) => links.add(n + i, n + head, 1));
  return coupledRows([links.build()], true);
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
  const classes = new Map<number, string>();
  const groups = new Map<string, { cols: number[]; rows: number[] }>();
  labels.forEach((label, k) => {
    if (label === k)
      classes.set(
        label,
        [sides, costs, curvatures].map((sizes) => Math.round(Math.log(sizes[k]) / Math.log(SIZE_CLASS))).join(),
      );
    const key = classes.get(label) as string;
    const group = groups.get(key) ?? { cols: [], rows: [] };
    groups.set(key, group);
    if (k < n) group.cols.push(k);
    else group.rows.push(k - n);
  });
  for (const { cols, rows } of groups.size > 1 ? groups.values() : []) {
    if (cols.length === 0) continue;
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

/** The data in the given units. */
export function inUnits({ P, c, M, d, cones }: Data, { row, col, colCost }: BlockUnits): Data {
  const weights = col.map((unit, j) => unit / colCost[j]);
  return { P: scale(P, weights, col), c: times(c, weights), M: scale(M, row, col), d: times(d, row), cones };
}
