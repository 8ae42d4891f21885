import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { diagonalOf, shift, toSparse, triangle, type SparseMatrix } from '@orthant/linalg';
import { combine } from '@orthant/linalg/internal';
import { isDiagonal } from '../dominance';
import { withEntries, type Equation } from '../equation';
import { references } from '../references';
import { Residual } from '../residual';
import { COMPARISON, overrelaxedParameters, SWEEP_LIMIT, type Overrelaxed } from './triangular';

interface Sweep {
  /** It stores its whole diagonal. */
  readonly A: SparseMatrix;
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
 * Writes the next point, and returns ‖F(x)‖₂ × unit at the current one: the sweep meets every term of that
 * residual, so no product with A is needed beside it.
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
    for (; col[p] < i; p++) lower += value[p] * next[col[p]];
    const diagonal = value[p++];
    const before = lowerSums[i];
    const old = x[i];
    let linear = before + diagonal * old - b[i];
    for (const end = rowStart[i + 1]; p < end; p++) linear += value[p] * x[col[p]];
    const weight = weights === undefined ? 1 : weights[i];
    const error = (linear - weight * Math.abs(old)) * unit;
    squares += error * error;
    lowerSums[i] = lower;
    // t − ρ|t| = u has the one solution (u + ρ|u|) / (1 − ρ²), since |ρ| < 1.
    const inverse = 1 / (diagonal + sigma);
    const rho = omega * weight * inverse;
    const u = old + (r * before - omega * linear) * inverse - r * inverse * lower;
    next[i] = (u + rho * Math.abs(u)) * (1 / (1 - rho * rho));
  }
  return Math.sqrt(squares);
}

function weakRow(diagonal: Float64Array, weights: Float64Array | undefined, omega: number, sigma: number): number {
  for (let i = 0; i < diagonal.length; i++) {
    if (!(Math.abs(diagonal[i] + sigma) > omega * Math.abs(weights ? weights[i] : 1))) return i;
  }
  return -1;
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
    const equation = withEntries(given);
    const { B, b, f, size, x0 } = equation;
    if (!isDiagonal(B)) throw new InputError('gaor and ggs need a diagonal B; aor and sor take any B.');
    const [diagonal, weights] = [diagonalOf(equation.A), B && diagonalOf(B)];
    const weak = weakRow(diagonal, weights, omega, sigma);
    if (weak >= 0) {
      yield new Residual(equation, run).test(x0);
      const message = `Row ${weak} has no unique solution, since |shift + aᵢᵢ| ≤ omega |bᵢᵢ| there.`;
      return { status: 'singular', message, advice: 'Use gaor with a larger shift, or another method.' };
    }
    const A = toSparse(diagonal.includes(0) ? shift(equation.A, 0) : equation.A);
    const lowerSums = x0.some(Boolean) ? triangle(A, 'strict-lower').apply(x0) : new Float64Array(b.length);
    const state: Sweep = { A, weights, lowerSums, omega, r, sigma, unit: 1 / size };
    const side = f ? new Float64Array(b.length) : b;
    for (let [x, next]: Float64Array[] = [x0.slice(), new Float64Array(b.length)]; ; [x, next] = [next, x]) {
      if (f) combine(1, b, -1, f(x, side), side);
      else run.countEvaluation();
      yield { x, residual: sweep(state, side, x, next) };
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
