// The way back from the rows of M to the caller's equalities, inequalities and bounds, and to their names.
import { isArrayLike, listPlaces, type Bounds } from '@orthant/core/internal';

/** Names for messages. A list of the wrong length is some other metadata, and is passed over. */
export interface Names {
  /** Of the unknowns. */
  readonly names?: readonly string[] | null;
  /** Of the rows of A. */
  readonly equalityNames?: readonly string[] | null;
  /** Of the rows of G. */
  readonly inequalityNames?: readonly string[] | null;
}

/** How the caller stated a program. Its multipliers stand in one vector: y, z, and one for each unknown's bounds. */
export interface Statement extends Names {
  /** −1 if the caller's objective is to be maximized, and is the negative of ours. */
  readonly sign: number;
  readonly constant: number;
  /** The rows of A, and of A and G together. */
  readonly equalities: number;
  readonly rows: number;
  /** Nothing if the caller gave none. */
  readonly bounds?: Bounds;
  /** For each row of M, its place among the caller's multipliers. That of a lower bound, −x ≤ −l, is stored as ~place. */
  readonly places: Int32Array;
}

/** Multipliers of the rows of M, in the caller's order. Those of rows that are switched off are zero. */
export function asStated({ rows, bounds, places }: Statement, w: Float64Array): Float64Array {
  const all = new Float64Array(rows + (bounds?.lower.length ?? 0));
  for (let i = 0; i < places.length; i++) {
    if (places[i] >= 0) all[places[i]] += w[i];
    else all[~places[i]] -= w[i];
  }
  return all;
}

function nameAt(names: unknown, k: number, count: number): string | undefined {
  return isArrayLike(names) && names.length === count && typeof names[k] === 'string'
    ? JSON.stringify(names[k])
    : undefined;
}

export function unknownName({ names }: Statement, j: number, n: number): string {
  return nameAt(names, j, n) ?? `x[${j}]`;
}

/** "row 2 of A, together with rows 0 and 5 of G, together with the lower bound of x[1]", for rows of M. */
export function listRows(statement: Statement, ofM: readonly number[]): string {
  const { equalities, rows, bounds, places } = statement;
  const ofA: (string | number)[] = [];
  const ofG: (string | number)[] = [];
  const ofBounds: Record<string, string[]> = { 'fixed value': [], 'lower bound': [], 'upper bound': [] };
  for (const i of ofM) {
    const place = places[i] < 0 ? ~places[i] : places[i];
    const j = place - rows;
    if (place < equalities) ofA.push(nameAt(statement.equalityNames, place, equalities) ?? place);
    else if (place < rows)
      ofG.push(nameAt(statement.inequalityNames, place - equalities, rows - equalities) ?? place - equalities);
    else if (bounds) {
      const side = bounds.lower[j] === bounds.upper[j] ? 'fixed value' : places[i] < 0 ? 'lower bound' : 'upper bound';
      ofBounds[side].push(unknownName(statement, j, bounds.lower.length));
    }
  }
  const rowsOf = (list: (string | number)[], matrix: string): string =>
    list.length === 0
      ? ''
      : listPlaces('row', [...new Set(list)]) + (typeof list[0] === 'number' ? ` of ${matrix}` : '');
  const boundsOf = ([side, list]: [string, string[]]): string =>
    list.length === 0 ? '' : `the ${listPlaces(side, list).replace(new RegExp(`^${side}s?`), '$& of')}`;
  return [rowsOf(ofA, 'A'), rowsOf(ofG, 'G'), ...Object.entries(ofBounds).map(boundsOf)]
    .filter(Boolean)
    .join(', together with ');
}
