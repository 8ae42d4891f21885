import {
  nonnegative,
  relaxationFactor,
  type Ending,
  type Method,
  type ParameterTable,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { add, identity, kronecker, scale, toMatrix, type Matrix, type MatrixInput } from '@orthant/linalg';
import { checkShape } from '@orthant/linalg/internal';
import {
  mixedType,
  mixedTypeParameters,
  overrelaxation,
  references as splittingReferences,
  triangularMatrix,
  triangularSweeper,
  type MixedType,
  type TriangularPart,
} from '@orthant/splittings/internal';
import { AUTOMATIC_SHIFT, automaticShift } from '../dominance';
import { references } from '../references';
import { withEntries, type Equation } from '../setup';
import { corrections, stepByFactors, stepBySweep, type Update } from './corrections';

export const SWEEP_LIMIT: number = 100_000;
export const COMPARISON: string = '⟨A⟩ − |B| is a nonsingular M-matrix, as under diagonal dominance';

function sweeping(equation: Equation<Matrix>, part: TriangularPart, run: Run): Steps {
  return corrections(equation, run, () => stepBySweep(triangularSweeper(equation, part)));
}

export interface Overrelaxed {
  readonly omega: number;
  readonly r?: number;
}

export const overrelaxedParameters: ParameterTable<Overrelaxed> = {
  omega: relaxationFactor('The relaxation factor ω.'),
  r: { type: 'number', atLeast: 0, automatic: 'omega', description: 'The acceleration factor r.' },
};

export const aor: Method<Equation, Overrelaxed> = {
  summary: 'Accelerated overrelaxation of A = D − L − U, holding |x| fixed for a sweep.',
  recurrence: String.raw`x^+ = x - \omega(D - rL)^{-1}F(x)`,
  converges: `${COMPARISON}, and 0 ≤ r ≤ ω ≤ 1.`,
  reference: references.aor,
  parameters: overrelaxedParameters,
  maxIterations: SWEEP_LIMIT,
  iterate: (equation, { omega, r = omega }, run) => sweeping(withEntries(equation), overrelaxation(omega, r), run),
};

export const sor: Method<Equation, { readonly omega: number }> = {
  ...aor,
  summary: 'Successive overrelaxation of A = D − L − U, holding |x| fixed for a sweep.',
  recurrence: String.raw`x^+ = x - \omega(D - \omega L)^{-1}F(x)`,
  converges: `${COMPARISON}, and ω ≤ 1.`,
  parameters: { omega: overrelaxedParameters.omega },
};

export const mixedTypeSplitting: Method<Equation, MixedType> = {
  summary: 'Gauss–Seidel sweeps with a heavier diagonal and a lighter triangle.',
  recurrence: '(D + D_1 + L_1 - L)x^+ = (D_1 + L_1 + U)x + B|x| + b',
  converges: `${COMPARISON}, and A has a positive diagonal.`,
  reference: splittingReferences.mixedType,
  parameters: mixedTypeParameters,
  maxIterations: SWEEP_LIMIT,
  iterate(given, parameters, run) {
    const equation = withEntries(given);
    return sweeping(equation, mixedType(equation, parameters), run);
  },
};

export interface NewtonSplitting {
  readonly splitting: 'exact' | 'jacobi' | 'gauss-seidel' | 'sor' | 'aor';
  readonly omega?: number;
  readonly shiftMatrix?: MatrixInput;
  readonly relaxation: number;
  readonly acceleration: number;
  readonly damping: number;
}

function partOf({ splitting, relaxation, acceleration }: NewtonSplitting): TriangularPart {
  if (splitting === 'sor') return overrelaxation(relaxation, relaxation);
  if (splitting === 'aor') return overrelaxation(relaxation, acceleration);
  return overrelaxation(1, splitting === 'jacobi' ? 0 : 1);
}

function checkedShift(input: MatrixInput, { b, complex }: Equation): Matrix {
  const matrix = toMatrix(input, 'shiftMatrix');
  const n = complex ? b.length / 2 : b.length;
  checkShape(matrix, 'shiftMatrix', n, n);
  return complex ? kronecker(matrix, identity(2)) : matrix;
}

export const newtonSplitting: Method<Equation, NewtonSplitting> = {
  summary: 'Corrections with a shifted part M of A, and a damped copy y of f(x).',
  recurrence: String.raw`x^+ = x - (M + \Omega)^{-1}(Ax - B|x| + y - b),\quad y^+ = \frac{f(x^+) + \delta y}{1 + \delta}`,
  converges: '‖(M + Ω)⁻¹‖ (‖M − A + Ω‖ + ‖B‖ + Lip f) < 1.',
  reference: references.ma,
  parameters: {
    splitting: {
      type: 'choice',
      choices: ['exact', 'jacobi', 'gauss-seidel', 'sor', 'aor'],
      default: 'gauss-seidel',
      description: 'M: all of A, its diagonal, or a weighted lower triangle.',
    },
    omega: { type: 'number', automatic: AUTOMATIC_SHIFT, description: 'Ω = ω I.' },
    shiftMatrix: { type: 'matrix', automatic: 'from omega', description: 'Any Ω; M + Ω is then factored.' },
    relaxation: relaxationFactor('The relaxation factor of sor and aor.'),
    acceleration: nonnegative(1, 'The acceleration factor of aor.'),
    damping: nonnegative(0, 'The damping δ of y. If it is positive, y starts at x0.'),
  },
  maxIterations: SWEEP_LIMIT,
  iterate(given, parameters, run) {
    const equation = withEntries(given);
    const { splitting, omega, shiftMatrix, damping } = parameters;
    const matrix = shiftMatrix === undefined ? undefined : checkedShift(shiftMatrix, equation);
    const prepare = (): Work<Update | Ending> => {
      const part = partOf(parameters);
      const extra = matrix ?? scale(identity(equation.A.rows), omega ?? automaticShift(equation));
      if (splitting !== 'exact' && !matrix) return stepBySweep(triangularSweeper(equation, { ...part, extra }));
      return stepByFactors(
        add(splitting === 'exact' ? equation.A : triangularMatrix(equation, part), extra),
        'M + Ω',
        run,
      );
    };
    return corrections(equation, run, prepare, { damping });
  },
};
