import type { Run, Work } from '@orthant/core/internal';
import { DenseMatrix, toDense, toSparse, transpose, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { axpy, linearSolver, range, SparseBuilder, type LinearSolver } from '@orthant/linalg/internal';

/** One exchange: the nonzeros of B⁻¹a, apart from the pivot. */
interface Exchange {
  readonly row: number;
  readonly pivot: number;
  readonly index: number[];
  readonly value: number[];
}

/**
 * A basis of [I, −M, −cover], whose variables are w (0 to n − 1), z (n to 2n − 1) and the artificial one (2n).
 * Its inverse is held as an LU factorization times one elementary matrix for each exchange since. The equations whose
 * w is basic stay out of the factors, so that a huge slack cannot reach the other values.
 */
export class Basis {
  /** The basic variable of each row. */
  readonly variables: Int32Array;
  private exchanges: Exchange[] = [];
  private readonly columns: SparseMatrix;
  private solver?: LinearSolver;
  /** The variables at the last factorization, and the equations in which w was not among them. */
  private factored: Int32Array;
  private tight: Int32Array = new Int32Array(0);

  constructor(
    private readonly M: Matrix,
    private readonly cover: Float64Array,
    private readonly run: Run,
  ) {
    this.variables = range(M.rows);
    this.factored = range(M.rows);
    this.columns = transpose(toSparse(M));
  }

  /** Exchanges since the last factorization. */
  get age(): number {
    return this.exchanges.length;
  }

  /** B⁻¹ times the column of a variable. */
  direction(variable: number): Float64Array {
    const column = new Float64Array(this.M.rows);
    this.visitColumn(variable, (i, value) => (column[i] = value));
    const d = this.solve(column);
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

  /** Factors the basis afresh. False if it is singular. */
  *refactor(): Work<boolean> {
    const n = this.M.rows;
    const position = new Int32Array(n);
    for (const variable of this.variables) if (variable < n) position[variable] = -1;
    const tight = (this.tight = range(n).filter((i) => position[i] === 0));
    tight.forEach((i, k) => (position[i] = k));
    const builder = new SparseBuilder(tight.length, tight.length);
    this.variables
      .filter((variable) => variable >= n)
      .forEach((variable, j) =>
        this.visitColumn(variable, (i, value) => position[i] >= 0 && builder.add(position[i], j, value)),
      );
    this.exchanges = [];
    this.factored = this.variables.slice();
    this.solver ??= linearSolver(this.run, { method: 'lu' });
    return (
      tight.length === 0 ||
      (yield* this.solver.factoring(this.M instanceof DenseMatrix ? toDense(builder.build()) : builder.build()))
    );
  }

  /** B⁻¹ b, for the basis as it was last factored. */
  solve(b: Float64Array, refined: boolean = false): Float64Array {
    const { factored, tight, solver } = this;
    const { rows: n, rowStart, col, value } = this.columns;
    if (tight.length === 0 || !solver) return Float64Array.from(factored, (variable) => b[variable]);
    const side = new Float64Array(tight.length);
    for (let k = 0; k < tight.length; k++) side[k] = b[tight[k]];
    const z = refined ? solver.solveRefined(side) : solver.solve(side, side);
    const slack = b.slice();
    const values = new Float64Array(n);
    for (let row = 0, k = 0; row < n; row++) {
      const j = factored[row] - n;
      if (j < 0) continue;
      const entry = (values[row] = z[k++]);
      if (j === n) axpy(entry, this.cover, slack);
      else if (entry !== 0) for (let p = rowStart[j]; p < rowStart[j + 1]; p++) slack[col[p]] += entry * value[p];
    }
    for (let row = 0; row < n; row++) if (factored[row] < n) values[row] = slack[factored[row]];
    return values;
  }

  private visitColumn(variable: number, visit: (i: number, value: number) => void): void {
    const { rows: n, rowStart, col, value } = this.columns;
    if (variable < n) visit(variable, 1);
    else if (variable === 2 * n) this.cover.forEach((entry, i) => visit(i, -entry));
    else for (let p = rowStart[variable - n]; p < rowStart[variable - n + 1]; p++) visit(col[p], -value[p]);
  }
}
