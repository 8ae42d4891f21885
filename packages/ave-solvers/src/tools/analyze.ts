import type { VectorInput } from '@orthant/core';
import { toVector } from '@orthant/core/internal';
import { diagonalOf, identity, shift, type Matrix } from '@orthant/linalg';
import { forEachEntry, linearSolver, operatorNorm2, SparseBuilder } from '@orthant/linalg/internal';
import { automaticShift, dominanceOf, isDiagonal } from '../dominance';
import { jacobianOf, slopesOf } from '../methods/jacobian';
import type { AveProblem } from '../problem';
import { toPlainEquation, type Equation } from '../setup';
import { solveAve } from '../solve';

/** A sufficient condition of the form `value < 1`. */
export interface AveCondition {
  readonly id: 'dominance' | 'comparison' | 'norms' | 'contraction' | 'newton' | 'shifted' | 'shifted-newton';
  readonly statement: string;
  readonly value: number;
  readonly holds: boolean;
  /** The value is a Lanczos estimate, which errs on the low side, and not a checked bound. */
  readonly estimate: boolean;
  /** The methods that converge from any start, at their default parameters, if the condition holds. */
  readonly methods: readonly string[];
}

export interface AveAnalysis {
  /** Whether there is exactly one solution for every b. The conditions are only sufficient, hence `unknown`. */
  readonly unique: 'proven' | 'estimated' | 'unknown';
  /** Each one that holds implies a unique solution. */
  readonly conditions: readonly AveCondition[];
  /** The methods of the conditions that hold. */
  readonly guaranteed: readonly string[];
  /** An estimate of ‖J(x)⁻¹‖₂ ‖A‖₂ at a solution x, or `undefined` if none was found. It is a guide only where xᵢ = 0. */
  readonly conditionNumber: number | undefined;
}

const ACCURACY = 1e-8;
/** A value this near to 1 may be 1 but for rounding, or for the error of an estimate. */
const ROUNDING = 1e-12;
const ESTIMATE_MARGIN = 1e-6;

/** ‖K⁻¹ B‖₂. */
function inverseNorm(K: Matrix, B: Matrix = identity(K.rows)): number {
  const solver = linearSolver(undefined);
  if (!solver.factor(K)) return Infinity;
  return operatorNorm2(
    {
      rows: K.rows,
      cols: K.rows,
      apply: (x, out) => solver.solve(B.apply(x), out),
      applyTransposed: (x, out) => B.applyTransposed(solver.solve(x, undefined, true), out),
    },
    ACCURACY,
  );
}

/** The dominance ratio under the positive column weights v = (⟨A⟩ − |B|)⁻¹ |D| e, which exist just for an M-matrix. */
function weightedDominance({ A, b, B = identity(b.length) }: Equation<Matrix>): number {
  const builder = new SparseBuilder(A.rows, A.rows);
  const solver = linearSolver(undefined);
  const diagonal = diagonalOf(A).map(Math.abs);
  forEachEntry(A, (i, j, value) => builder.add(i, j, i === j ? Math.abs(value) : -Math.abs(value)));
  forEachEntry(B, (i, j, value) => builder.add(i, j, -Math.abs(value)));
  const comparison = builder.build();
  const v = solver.factor(comparison) ? solver.solveRefined(diagonal) : undefined;
  if (!v?.every((weight) => weight > 0)) return Infinity;
  return comparison.apply(v).reduce((worst, margin, i) => Math.max(worst, 1 - margin / (diagonal[i] * v[i])), 0);
}

function conditionsOf(equation: Equation<Matrix>): AveCondition[] {
  const { A, B } = equation;
  const sizeOfB = B ? operatorNorm2(B, ACCURACY) : 1;
  const omega = automaticShift(equation);
  const nu = inverseNorm(A) * sizeOfB;
  const picard = ['picard', 'douglas-rachford', 'fixed-point', 'sor-like'];
  const sweeps = [...picard, 'sor', 'aor', 'mixed-type-splitting', ...(isDiagonal(B) ? ['gaor', 'ggs'] : [])];
  const rows: [AveCondition['id'], string, number, string[]][] = [
    ['dominance', 'maxᵢ (Σⱼ≠ᵢ |aᵢⱼ| + Σⱼ |bᵢⱼ|) / |aᵢᵢ| < 1', dominanceOf(equation).ratio, sweeps],
    ['comparison', '⟨A⟩ − |B| is a nonsingular M-matrix', weightedDominance(equation), sweeps],
    ['norms', '‖A⁻¹‖ ‖B‖ < 1', nu, B ? picard : [...picard, 'smoothing-newton']],
    ['contraction', '‖A⁻¹B‖ < 1', B ? inverseNorm(A, B) : nu, picard],
    ['newton', '3 ‖A⁻¹‖ ‖B‖ < 1', 3 * nu, ['generalized-newton', 'traub', 'simpson']],
    [
      'shifted',
      '‖(A + ωI)⁻¹‖ (ω + ‖B‖) < 1 at the default ω',
      inverseNorm(shift(A, omega)) * (omega + sizeOfB),
      ['modified-newton', 'relaxed-modified-newton'],
    ],
    [
      'shifted-newton',
      '‖(A + I)⁻¹‖ (1 + 3 ‖B‖) < 1',
      inverseNorm(shift(A, 1)) * (1 + 3 * sizeOfB),
      ['modified-generalized-newton'],
    ],
  ];
  return rows.map(([id, statement, value, methods]) => {
    const estimate = id !== 'dominance' && id !== 'comparison';
    return { id, statement, value, holds: value < 1 - (estimate ? ESTIMATE_MARGIN : ROUNDING), estimate, methods };
  });
}

/**
 * Checks sufficient conditions for a unique solution of A x − B|x| = b, and for the convergence of the methods.
 * The condition number is taken at `solution`, or else at the one that `solveAve` finds. This costs more than a solve.
 */
export function analyzeAve(problem: AveProblem, solution?: VectorInput): AveAnalysis {
  const equation = toPlainEquation(problem, 'analyzeAve');
  const solved = solution == null ? solveAve(problem) : undefined;
  const x = solved ? solved.converged && solved.x : toVector(solution, 'solution', equation.b.length);
  const conditions = conditionsOf(equation);
  const holding = conditions.filter(({ holds }) => holds);
  return {
    unique: holding.length === 0 ? 'unknown' : holding.every(({ estimate }) => estimate) ? 'estimated' : 'proven',
    conditions,
    guaranteed: [...new Set(holding.flatMap(({ methods }) => methods))],
    conditionNumber: x
      ? inverseNorm(jacobianOf(equation, slopesOf(equation, x, 0))) * operatorNorm2(equation.A, ACCURACY)
      : undefined,
  };
}
