import { InputError } from '@orthant/core';
import type { Method, ParameterTable, Run, Steps } from '@orthant/core/internal';
import { identity, scale, type Matrix } from '@orthant/linalg';
import {
  axpy,
  cg,
  gmres,
  iterateKrylov,
  lsqr,
  mayBeDefinite,
  refine,
  termsOf,
  withIdleAtZero,
  type Krylov,
  type Operator,
} from '@orthant/linalg/internal';
import { automaticShift, isDiagonal } from '../dominance';
import { rowsOf } from '../judge';
import { references } from '../references';
import { Residual } from '../residual';
import { equationsOf, hasEntries, withEntries, type Equation } from '../setup';
import { corrections, type Update } from './corrections';
import { slopeMatrix, slopesOf, termJacobian } from './jacobian';
import { signParameters, type Signs } from './newton';
import { shiftParameters, type Shift } from './one-factorization';

export interface Inexact {
  readonly inner?: 'cg' | 'lsqr' | 'gmres';
  readonly forcing?: number;
  readonly forcingDelay?: number;
}

const inexactParameters: ParameterTable<Inexact> = {
  inner: {
    type: 'choice',
    choices: ['cg', 'lsqr', 'gmres'],
    automatic: 'cg if K looks symmetric definite; otherwise gmres, and then lsqr, if the last one falls short',
    description: 'The inner solver.',
  },
  forcing: {
    type: 'number',
    above: 0,
    below: 1,
    automatic: '0.1, unless forcingDelay is given',
    description: 'The forcing term η.',
  },
  forcingDelay: {
    type: 'integer',
    atLeast: 0,
    automatic: 'none',
    description: 'Take η = min(½, 1 / max(1, k − forcingDelay)) at step k, as the paper does with 10.',
  },
};

const solvers: Readonly<Record<NonNullable<Inexact['inner']>, Krylov>> = { cg, lsqr, gmres };

/** A − B D + E, by its products. Where they call the caller's operator, each is an evaluation. */
function correctionOperator(equation: Equation, D: Matrix | undefined, E: Matrix | undefined, run: Run): Operator {
  const { A, B } = equation;
  const counts = !hasEntries(equation);
  const first = new Float64Array(A.rows);
  const second = new Float64Array(A.rows);
  const product =
    (times: (M: Operator, v: Float64Array, out: Float64Array) => Float64Array, inner?: Operator, outer?: Operator) =>
    (v: Float64Array, out: Float64Array): Float64Array => {
      if (counts) run.countEvaluation();
      times(A, v, out);
      const image = D && (inner ? times(inner, v, first) : v);
      if (image) axpy(-1, outer ? times(outer, image, second) : image, out);
      return E ? axpy(1, times(E, v, first), out) : out;
    };
  const transposed = (M: Operator, v: Float64Array, out: Float64Array): Float64Array =>
    M.applyTransposed?.(v, out) ?? out;
  const apply = product((M, v, out) => M.apply(v, out), D, B);
  return { rows: A.rows, cols: A.cols, apply, applyTransposed: product(transposed, B, D) };
}

function innerSolvers(equation: Equation, { inner }: Inexact, symmetric: boolean): Krylov[] {
  const { A, B } = equation;
  const transposable = A.applyTransposed !== undefined && (!B || B.applyTransposed !== undefined);
  if (inner === 'lsqr' && !transposable)
    throw new InputError('lsqr needs products with the transpose: give each operator applyTransposed.');
  if (inner) return [solvers[inner]];
  return [
    ...(symmetric && hasEntries(equation) && mayBeDefinite(withEntries(equation).A) ? [cg] : []),
    gmres,
    ...(transposable ? [lsqr] : []),
  ];
}

function innerLimit({ b }: Equation): number {
  return Math.min(10_000, 100 + 2 * b.length);
}

/** x⁺ = x − d, where ‖K d − F‖ ≤ η ‖F‖. A solver that falls short hands over to the next one for good. */
function inexactSteps(
  equation: Equation,
  parameters: Inexact,
  symmetric: boolean,
  run: Run,
  operatorAt: (x: Float64Array, fx?: Float64Array) => Operator,
): Steps {
  const { forcing, forcingDelay } = parameters;
  const queue = innerSolvers(equation, parameters, symmetric);
  return corrections(equation, run, (residual): Update => {
    const step = new Float64Array(equation.b.length);
    const maxIterations = innerLimit(equation);
    let k = 0;
    return function* (x, F) {
      const eta = forcing ?? (forcingDelay === undefined ? 0.1 : Math.min(0.5, 1 / Math.max(1, k++ - forcingDelay)));
      const K = operatorAt(x, residual.term);

      for (; ; queue.shift()) {
        if ((yield* iterateKrylov(queue[0], K, F, step, { reduction: eta, maxIterations, monitor: run })) <= eta) break;
        if (queue.length === 1)
          return {
            status: 'stalled',
            message: 'The inner solver did not reach the forcing term.',
            advice: 'Try another inner, or a method that factors.',
          };
      }
      axpy(-1, step, x);
      return undefined;
    };
  });
}

export const inexactModifiedNewton: Method<Equation, Shift & Inexact> = {
  summary: 'modified-newton with a Krylov method in place of the factors. It takes operators, with ω = 0 by default.',
  recurrence: String.raw`\|Kd + F(x)\| \le \eta\|F(x)\|,\quad x^+ = x + d,\quad K = A + \omega I`,
  converges: '‖K⁻¹‖ (η (‖K‖ + ‖B‖ + ω) + ‖B‖ + ω) < 1.',
  reference: references.yu,
  parameters: { ...shiftParameters, ...inexactParameters },
  iterate(equation, parameters, run) {
    const { omega = hasEntries(equation) ? automaticShift(withEntries(equation)) : 0 } = parameters;
    const K = correctionOperator(equation, undefined, scale(identity(equation.b.length), omega), run);
    return inexactSteps(equation, parameters, true, run, () => K);
  },
};

export const inexactGeneralizedNewton: Method<Equation, Signs & Inexact> = {
  summary: 'generalized-newton with a Krylov method in place of the factors. It takes operators.',
  recurrence: String.raw`\|Kd + F(x)\| \le \eta\|F(x)\|,\quad x^+ = x + d,\quad K = J(x)`,
  converges: '‖J⁻¹‖ (2‖B‖ + η (‖A‖ + ‖B‖)) < 1 for every sign pattern.',
  reference: references.inexact,
  parameters: { ...signParameters, ...inexactParameters },
  iterate(equation, parameters, run) {
    const term = termJacobian(equation, run);
    const symmetric = hasEntries(equation) && isDiagonal(equation.B) && !equation.f && !equation.complex;
    return inexactSteps(equation, parameters, symmetric, run, (x, fx) =>
      correctionOperator(
        equation,
        slopeMatrix(equation, slopesOf(equation, x, parameters.zeroThreshold)),
        term(x, fx),
        run,
      ),
    );
  },
};

/** inexact-generalized-newton on the rows that still fail, for when the rounding of large rows hides small ones. */
export function inexactRefinement(equation: Equation, run: Run): Steps {
  const residual = new Residual(equation, run);
  const term = termJacobian(equation, run);
  const step = new Float64Array(equation.b.length);
  return refine(
    withIdleAtZero(equationsOf(equation), equation.x0) ?? equation.x0.slice(),
    {
      measure: (x) => ({ ...residual.test(x), errors: residual.F, terms: termsOf(rowsOf(equation, x, residual, run)) }),
      *correct(x, errors, reduction) {
        const K = correctionOperator(
          equation,
          slopeMatrix(equation, slopesOf(equation, x, 0)),
          term(x, residual.term),
          run,
        );
        yield* iterateKrylov(gmres, K, errors, step, { reduction, maxIterations: innerLimit(equation), monitor: run });
        axpy(-1, step, x);
      },
    },
    run,
  );
}
