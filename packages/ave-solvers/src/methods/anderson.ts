import type { Ending, Method, Work } from '@orthant/core/internal';
import { DenseMatrix, norm2, shift, type Matrix } from '@orthant/linalg';
import { axpy, combine, dot, linearSolver, PivotedQr, scaled } from '@orthant/linalg/internal';
import { meanDiagonal } from '@orthant/splittings/internal';
import { references } from '../references';
import { withEntries, type Equation } from '../setup';
import { corrections, singular, type Update } from './corrections';

/** Directions of the Gram matrix below this, relatively, are rounding noise. */
const RANK_CUTOFF = 1e-14;

/** The last few changes of a fixed-point map's values g and residuals r = x − g. */
class Differences {
  private readonly ofResidual: Float64Array[] = [];
  private readonly ofValue: Float64Array[] = [];
  private readonly gram: DenseMatrix;
  private last?: { readonly r: Float64Array; readonly g: Float64Array };
  private count: number = 0;

  constructor(private readonly memory: number) {
    this.gram = new DenseMatrix(memory, memory);
  }

  /** Replaces g by g − ΔG c, where c minimizes ‖r − ΔR c‖₂. */
  extrapolate(r: Float64Array, g: Float64Array): void {
    const { ofResidual, ofValue, gram, memory, last } = this;
    this.last = { r: r.slice(), g: g.slice() };
    if (!last) return;
    const slot = this.count++ % memory;
    const size = norm2(combine(1, r, -1, last.r, last.r)) || 1;
    ofResidual[slot] = scaled(1 / size, last.r, last.r);
    ofValue[slot] = combine(1 / size, g, -1 / size, last.g, last.g);
    ofResidual.forEach(
      (column, k) => (gram.data[slot * memory + k] = gram.data[k * memory + slot] = dot(column, last.r)),
    );
    const side = Float64Array.from({ length: memory }, (_, k) => (k < ofResidual.length ? dot(ofResidual[k], r) : 0));
    if (!side.every(Number.isFinite)) return;
    const c = new PivotedQr(gram, RANK_CUTOFF).solve(side);
    ofValue.forEach((column, k) => axpy(-c[k], column, g));
  }
}

export function andersonShift({ B }: Equation<Matrix>): number {
  return B ? Math.max(0, meanDiagonal(B)) : 0;
}

export const anderson: Method<Equation, { readonly omega?: number; readonly memory: number }> = {
  summary: 'modified-newton, extrapolated from its last few steps. It needs one factorization.',
  recurrence: String.raw`r = -(A + \omega I)^{-1}F(x),\quad g = x + r,\quad x^+ = g - \Delta G\,\arg\min_c\|r - \Delta R\,c\|`,
  converges: 'Near a solution where modified-newton contracts, and in practice well beyond.',
  reference: references.anderson,
  parameters: {
    omega: {
      type: 'number',
      atLeast: 0,
      automatic: 'the mean diagonal entry of a given B, or 0',
      description: 'The shift ω.',
    },
    memory: { type: 'integer', atLeast: 1, atMost: 200, default: 10, description: 'How many past steps are combined.' },
  },
  iterate(given, { omega, memory }, run) {
    const equation = withEntries(given);
    return corrections(equation, run, function* (): Work<Update | Ending> {
      const solver = linearSolver(run);
      const differences = new Differences(memory);
      const sigma = omega ?? andersonShift(equation);
      if (!(yield* solver.factoring(sigma === 0 ? equation.A : shift(equation.A, sigma)))) return singular('A + ωI');
      return function* (x, F) {
        axpy(-1, solver.solve(F, F), x);
        yield;
        differences.extrapolate(F, x);
        return undefined;
      };
    });
  },
};
