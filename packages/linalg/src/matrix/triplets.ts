/** The entries of a sparse matrix: 0-based, in any order. Duplicates add. */
export interface Triplets<Indices = ArrayLike<number>, Values = ArrayLike<number>> {
  readonly rows: number;
  readonly cols: number;
  readonly row: Indices;
  readonly col: Indices;
  readonly value: Values;
}
