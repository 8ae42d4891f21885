import { norm2 } from '@orthant/linalg';
import { axpy, combine, dot, type Operator } from '@orthant/linalg/internal';

/**
 * Removes the effect of regularization from a solution, by generalized conjugate residuals (S. C. Eisenstat, H. C. Elman
 * and M. H. Schultz, 1983). Its points are those of GMRES, but it always has the residual at hand and keeps its
 * vectors between solves, which suits thousands of solves of one or two steps.
 */
export class Refinement {
  /** b − A x at the last x. */
  readonly residual: Float64Array;
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];
  private readonly squares: number[] = [];

  constructor(
    private readonly A: Operator,
    private readonly precondition: (r: Float64Array, out: Float64Array) => Float64Array,
  ) {
    this.residual = new Float64Array(A.rows);
  }

  /** The norm of the residual at x, from which `improve` goes on. */
  measure(b: Float64Array, x: Float64Array): number {
    return norm2(combine(1, b, -1, this.A.apply(x, this.residual), this.residual));
  }

  /** Steps until the residual's norm, now `size`, meets the goal or stops halving in three. It returns that norm. */
  improve(x: Float64Array, size: number, goal: number, maxSteps: number): number {
    const { A, residual, directions, images, squares } = this;
    const sizes = [size];
    for (let k = 0; k < maxSteps && sizes[k] > goal && !(sizes[k] > sizes[k - 3] / 2); k++) {
      const z = this.precondition(residual, (directions[k] ??= new Float64Array(A.rows)));
      const image = A.apply(z, (images[k] ??= new Float64Array(A.rows)));
      for (let i = 0; i < k; i++) {
        const along = dot(image, images[i]) / squares[i];
        axpy(-along, images[i], image);
        axpy(-along, directions[i], z);
      }
      const length = dot(residual, image) / (squares[k] = dot(image, image));
      if (!Number.isFinite(length)) break;
      axpy(length, z, x);
      sizes.push(norm2(axpy(-length, image, residual)));
    }
    return sizes[sizes.length - 1];
  }
}
