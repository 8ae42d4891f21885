import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { diagonalOf, normInf, toSparse } from '@orthant/linalg';
import { combine, RowView, type CompressedRows } from '@orthant/linalg/internal';
import { isDiagonal } from '../dominance';
import { asStored, type Equation } from '../equation';
import { references } from '../references';
import { Residual } from '../residual';
import { COMPARISON, overrelaxedParameters, SWEEP_LIMIT, type Overrelaxed } from './triangular';

interface Sweep {
  readonly A: CompressedRows;
  /** The diagonal of B, unless B = I. */
  readonly weights?: Float64Array;
  /** Σⱼ<ᵢ aᵢⱼ xⱼ at the current x, left by the last sweep. */
  readonly lowerSums: Float64Array;
  readonly omega: number;
  readonly r: number;
  readonly sigma: number;
  readonly unit: number;
}

/**
 * Writes the next point, and returns ‖F(x)‖₂ × unit at the current one: the sweep meets every term of that residual,
 * so no product with A is needed beside it. If row i has no unique solution, it returns −1 − i.
 */
function sweep(
  { A, weights, lowerSums, omega, r, sigma, unit }: Sweep,
  b: Float64Array,
  x: Float64Array,
  next: Float64Array,
): number {
  const { rows, rowStart, col, value } = A;
  let squares = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    let lower = 0;
    let diagonal = 0;
    let upper = 0;
    for (const end = rowStart[i + 1]; p < end; p++) {
      const j = col[p];
      const entry = value[p];
      if (j < i) lower += entry * next[j];
      else if (j > i) upper += entry * x[j];
      else diagonal += entry;
    }
    const before = lowerSums[i];
    const old = x[i];
    const linear = before + diagonal * old - b[i] + upper;
    const weight = weights === undefined ? 1 : weights[i];
    const error = (linear - weight * Math.abs(old)) * unit;
    squares += error * error;
    lowerSums[i] = lower;
    // t − ρ|t| = u has the one solution (u + ρ|u|) / (1 − ρ²) if |ρ| < 1.
    const inverse = 1 / (diagonal + sigma);
    const rho = omega * weight * inverse;
    if (!(rho * rho < 1)) return -1 - i;
    const gain = 1 / (1 - rho * rho);
    const u = old + (r * before - omega * linear) * inverse - r * inverse * lower;
    next[i] = gain * u + gain * rho * Math.abs(u);
  }
  return Math.sqrt(squares);
}

function lowerSumsOf({ rows, rowStart, col, value }: CompressedRows, x: Float64Array): Float64Array {
  const sums = new Float64Array(rows);
  if (normInf(x) === 0) return sums;
  for (let i = 0; i < rows; i++)
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) if (col[p] < i) sums[i] += value[p] * x[col[p]];
  return sums;
}

export const gaor: Method<Equation, Overrelaxed & { readonly shift: number }> = {
  summary: 'Accelerated overrelaxation that solves each row for xᵢ and |xᵢ| together. B must be diagonal.',
  recurrence: String.raw`(\sigma I + D - rL)x^+ - \omega B|x^+| = (\sigma I + (1 - \omega)D + (\omega - r)L + \omega U)x + \omega b`,
  converges: `${COMPARISON}, and 0 ≤ r ≤ ω ≤ 1.`,
  reference: references.gaor,
  parameters: {
    ...overrelaxedParameters,
    shift: { type: 'number', atLeast: 0, default: 0, description: 'The shift σ.' },
  },
  maxIterations: SWEEP_LIMIT,
  *iterate(given, { omega, r = omega, shift: sigma }, run) {
    const equation = asStored(given);
    const { B, b, f, size, x0 } = equation;
    if (!isDiagonal(B)) throw new InputError('gaor and ggs need a diagonal B; aor and sor take any B.');
    const A = equation.A instanceof RowView ? equation.A : toSparse(equation.A);
    const state: Sweep = {
      A,
      weights: B && diagonalOf(B),
      lowerSums: lowerSumsOf(A, x0),
      omega,
      r,
      sigma,
      unit: 1 / size,
    };
    const side = f ? new Float64Array(b.length) : b;
    for (let [x, next]: Float64Array[] = [x0.slice(), new Float64Array(b.length)]; ; [x, next] = [next, x]) {
      if (f) combine(1, b, -1, f(x, side), side);
      else run.countEvaluation();
      const residual = sweep(state, side, x, next);
      yield residual < 0 ? new Residual(equation, run).test(x) : { x, residual };
      if (!(residual < 0)) continue;
      const message = `Row ${-1 - residual} has no unique solution, since |shift + aᵢᵢ| ≤ omega |bᵢᵢ| there.`;
      return { status: 'singular', message, advice: 'Use gaor with a larger shift, or another method.' };
    }
  },
};

export const ggs: Method<Equation> = {
  summary: 'Gauss–Seidel sweeps that solve each row for xᵢ and |xᵢ| together. B must be diagonal.',
  recurrence: '(D - L)x^+ - B|x^+| = Ux + b',
  converges: `${COMPARISON}.`,
  reference: references.ggs,
  parameters: {},
  maxIterations: SWEEP_LIMIT,
  iterate: (equation, _, run) => gaor.iterate(equation, { omega: 1, shift: 0 }, run),
};
