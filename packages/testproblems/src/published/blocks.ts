import { citations, type PaperKey } from '../sources';
import type { Cell, Findings, Paper } from './types';

type Value = number | string | boolean | readonly number[] | readonly string[];

/** Part of a cell. Its objects may be partial too. */
type Shared = Partial<Omit<Cell, 'problem'>> & { readonly problem?: Readonly<Record<string, Value>> };

/** Cells of one table that differ only in the listed columns. */
interface Block {
  readonly shared: Shared;
  /** Paths into a cell, separated by spaces. */
  readonly columns: string;
  /** One row for each cell. `null` leaves a field out. */
  readonly rows: readonly (readonly (Value | null)[])[];
}

/** A paper as it is stored. `shared` holds what all its cells have in common. */
export interface PaperRecord extends Findings {
  readonly shared?: Shared;
  readonly blocks?: readonly Block[];
}

type Tree = Record<string, unknown>;

/** Copies `source` into `target`, merging objects and sharing nothing. */
function merge(target: Tree, source: object): Tree {
  for (const [name, value] of Object.entries(source)) {
    if (Array.isArray(value)) target[name] = [...value];
    else target[name] = typeof value === 'object' ? merge((target[name] ?? {}) as Tree, value) : value;
  }
  return target;
}

function expandBlock(common: Shared, { shared, columns, rows }: Block): Cell[] {
  const paths = columns.split(' ').map((path) => path.split('.'));
  return rows.map((row) => {
    const fields = row.flatMap((value, k) =>
      value === null ? [] : [paths[k].reduceRight<unknown>((inner, name) => ({ [name]: inner }), value) as Tree],
    );
    const cell = [common, shared, ...fields].reduce<Tree>(merge, {});
    return { ...cell, reproduced: cell.reason === undefined } as Cell;
  });
}

export function expandPaper(key: PaperKey, { shared, blocks = [], ...findings }: PaperRecord): Paper {
  const common: Shared = { paper: key, measure: 'iterations', readings: [], ...shared };
  return { key, ...citations[key], ...findings, cells: blocks.flatMap((block) => expandBlock(common, block)) };
}
