// What an MPS file states, and the same as a problem for solveSocp.
import type { SparseMatrix } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';

export interface Row {
  readonly name: string;
  /** N is free, E an equality, L at most and G at least its right-hand side. */
  readonly type: string;
  rhs?: number;
  range?: number;
  /** The last column with an entry in this row. */
  lastColumn: number;
}

export interface Column {
  readonly name: string;
  /** Where its entries start. */
  readonly start: number;
  lower?: number;
  upper: number;
  /** The line of its last bound. */
  boundLine?: number;
}

export interface Model {
  name?: string;
  sense: 'min' | 'max';
  objective?: Row;
  readonly rows: Row[];
  readonly columns: Column[];
  /** The entries, column by column. */
  readonly entryRows: number[];
  readonly entryValues: number[];
  P?: SparseMatrix;
}

/** The least and the greatest value of a row. A range extends it to its open side, or for an equality, by its sign. */
function intervalOf({ type, rhs = 0, range }: Row): [number, number] {
  if (type === 'E') return [rhs + Math.min(range ?? 0, 0), rhs + Math.max(range ?? 0, 0)];
  const width = Math.abs(range ?? Infinity);
  if (type === 'L') return [width === Infinity ? -Infinity : rhs - width, rhs];
  return [rhs, width === Infinity ? Infinity : rhs + width];
}

/** The rows of A or of G. */
class Block {
  readonly names: string[] = [];
  readonly sides: number[] = [];

  append(name: string, side: number): number {
    this.names.push(name);
    return this.sides.push(side) - 1;
  }
}

/** Equalities go to A. Each finite end of another row gives a row of G, negated for the lower end. */
export function toProblem(model: Model): Record<string, unknown> {
  const { name, sense, objective, rows, columns, entryRows, entryValues, P } = model;
  const equalities = new Block();
  const inequalities = new Block();
  const [asEqual, asUpper, asLower] = [0, 1, 2].map(() => new Int32Array(rows.length).fill(-1));
  rows.forEach((row, i) => {
    if (row.type === 'N') return;
    const [least, greatest] = intervalOf(row);
    if (least === greatest) asEqual[i] = equalities.append(row.name, least);
    else {
      if (greatest < Infinity || least === -Infinity) asUpper[i] = inequalities.append(row.name, greatest);
      if (least > -Infinity) asLower[i] = inequalities.append(row.name, 0 - least);
    }
  });

  const c = new Float64Array(columns.length);
  const [A, G] = [equalities, inequalities].map(({ sides }) => new SparseBuilder(sides.length, columns.length));
  columns.forEach(({ start }, j) => {
    for (let p = start, end = columns[j + 1]?.start ?? entryRows.length; p < end; p++) {
      const i = entryRows[p];
      if (rows[i] === objective) c[j] = entryValues[p];
      if (asEqual[i] >= 0) A.add(asEqual[i], j, entryValues[p]);
      if (asUpper[i] >= 0) G.add(asUpper[i], j, entryValues[p]);
      if (asLower[i] >= 0) G.add(asLower[i], j, -entryValues[p]);
    }
  });

  return {
    ...(name && { name }),
    sense,
    ...(P && { P }),
    c,
    constant: 0 - (objective?.rhs ?? 0),
    ...(A.rows > 0 && { A: A.build(), b: Float64Array.from(equalities.sides) }),
    ...(G.rows > 0 && { G: G.build(), h: Float64Array.from(inequalities.sides) }),
    lower: Float64Array.from(columns, ({ lower }) => lower ?? 0),
    upper: Float64Array.from(columns, ({ upper }) => upper),
    names: columns.map((column) => column.name),
    equalityNames: equalities.names,
    inequalityNames: inequalities.names,
  };
}
