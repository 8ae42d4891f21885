import type { Run } from '@orthant/core/internal';
import { DenseMatrix, toDense, toSparse, transpose, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { linearSolver, range, SparseBuilder, type LinearSolver } from '@orthant/linalg/internal';

/** One exchange: the nonzeros of B⁻¹a, apart from the pivot. */
interface Exchange {
  readonly row: number;
  readonly pivot: number;
  readonly index: number[];
  readonly value: number[];
}

/**
 * A basis of [I, −M, −cover], whose variables are w (0 to n − 1), z (n to 2n − 1) and the artificial one (2n).
 * Its inverse is held as an LU factorization times one elementary matrix for each exchange since.
 */
export class Basis {
  /** The basic variable of each row. */
  readonly variables: Int32Array;
  private exchanges: Exchange[] = [];
  private readonly columns: SparseMatrix;
  private solver?: LinearSolver;

  constructor(
    private readonly M: Matrix,
    private readonly cover: Float64Array,
    private readonly run: Run,
  ) {
    this.variables = range(M.rows);
    this.columns = transpose(toSparse(M));
  }

  /** Exchanges since the last factorization. */
  get age(): number {
    return this.exchanges.length;
  }

  /** B⁻¹ times the column of a variable. */
  direction(variable: number): Float64Array {
    const d = new Float64Array(this.M.rows);
    this.visitColumn(variable, (i, value) => (d[i] = value));
    this.solver?.solve(d, d);
    for (const { row, pivot, index, value } of this.exchanges) {
      if (d[row] === 0) continue;
      const step = (d[row] /= pivot);
      for (let k = 0; k < index.length; k++) d[index[k]] -= step * value[k];
    }
    return d;
  }

  exchange(row: number, variable: number, d: Float64Array): void {
    const index: number[] = [];
    const value: number[] = [];
    for (let i = 0; i < d.length; i++) {
      if (i === row || d[i] === 0) continue;
      index.push(i);
      value.push(d[i]);
    }
    this.exchanges.push({ row, pivot: d[row], index, value });
    this.variables[row] = variable;
  }

  /** Factors the basis afresh, and returns the factors, unless it is singular. */
  refactor(): LinearSolver | undefined {
    const builder = new SparseBuilder(this.M.rows, this.M.rows);
    this.variables.forEach((variable, j) => this.visitColumn(variable, (i, value) => builder.add(i, j, value)));
    this.exchanges = [];
    this.solver ??= linearSolver(this.run, { method: 'lu' });
    return this.solver.factor(this.M instanceof DenseMatrix ? toDense(builder.build()) : builder.build())
      ? this.solver
      : undefined;
  }

  private visitColumn(variable: number, visit: (i: number, value: number) => void): void {
    const { rows: n, rowStart, col, value } = this.columns;
    if (variable < n) visit(variable, 1);
    else if (variable === 2 * n) this.cover.forEach((entry, i) => visit(i, -entry));
    else for (let p = rowStart[variable - n]; p < rowStart[variable - n + 1]; p++) visit(col[p], -value[p]);
  }
}
