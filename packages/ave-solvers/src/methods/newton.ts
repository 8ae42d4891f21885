import {
  flag,
  type Ending,
  type Method,
  type ParameterTable,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { norm2, shift, type Matrix } from '@orthant/linalg';
import { axpy, combine, linearSolver, type LinearSolver } from '@orthant/linalg/internal';
import { references } from '../references';
import type { Residual } from '../residual';
import { withEntries, type Equation } from '../setup';
import { corrections, singular, type Update } from './corrections';
import { jacobianOf, plus, slopesOf, termJacobian, type TermJacobian } from './jacobian';

// These steps are undamped, as the papers have them, and so differ from the line searches of `steps`.

export interface Signs {
  readonly zeroThreshold: number;
}

export const signParameters: ParameterTable<Signs> = {
  zeroThreshold: {
    type: 'number',
    atLeast: 0,
    below: 1,
    default: 1e-14,
    description: 'sign xᵢ is 0 when |xᵢ| ≤ zeroThreshold ‖x‖∞, so that rounding noise has no sign.',
  },
};

export const singularJacobian: Ending = /* @__PURE__ */ singular('The Jacobian A − B diag(sign x)');

/** The factors of A − B D + f′ + σI, kept while D stays the same and there is no f. */
export class JacobianFactors {
  /** Whether the last call of `factor` found its factors in place. */
  reused: boolean = false;
  readonly solver: LinearSolver;
  private slopes?: Float64Array;
  private readonly term: TermJacobian;

  constructor(
    private readonly equation: Equation<Matrix>,
    run: Run,
    private readonly sigma: number = 0,
  ) {
    this.solver = linearSolver(run);
    this.term = termJacobian(equation, run);
  }

  *factor(slopes: Float64Array, x: Float64Array, fx?: Float64Array): Work<boolean> {
    const { equation, solver, sigma } = this;
    this.reused = !equation.f && (this.slopes?.every((slope, i) => slope === slopes[i]) ?? false);
    if (this.reused) return !solver.failure;
    this.slopes = slopes;
    const J = plus(jacobianOf(equation, slopes), this.term(x, fx));
    return yield* solver.factoring(sigma === 0 ? J : shift(J, sigma));
  }
}

/** 53 bits that stand for a sign pattern. */
function fingerprint(signs: Float64Array): number {
  let low = 1;
  let high = 2;
  for (let i = 0; i < signs.length; i++) {
    low = Math.imul(low ^ (low >>> 15), 0x2c1b3c6d) + signs[i];
    high = Math.imul(high ^ (high >>> 13), 0x297a2d39) - signs[i];
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** What a method does with the factors of J(x). It moves x in place, at once or by the work that it returns. */
type Move = (
  x: Float64Array,
  F: Float64Array,
  factors: JacobianFactors,
  residual: Residual,
) => Work<Ending | undefined> | undefined;

function newtonStep(x: Float64Array, F: Float64Array, { solver }: JacobianFactors): undefined {
  axpy(-1, solver.solve(F, F), x);
}

interface NewtonLoop extends Signs {
  readonly sigma?: number;
  /** The next point depends on the signs of x alone, so that a repeated pattern proves a cycle. */
  readonly signsDecide?: boolean;
}

function newtonLoop(given: Equation, { zeroThreshold, sigma, signsDecide }: NewtonLoop, run: Run, move: Move): Steps {
  const equation = withEntries(given);
  return corrections(equation, run, (residual): Update => {
    const factors = new JacobianFactors(equation, run, sigma);
    const seen = new Set<number>();
    let last = Infinity;
    return function* (x, F) {
      const signs = slopesOf(equation, x, zeroThreshold);
      if (!(yield* factors.factor(signs, x, residual.term))) return singularJacobian;
      yield;
      if (signsDecide && !equation.f && !equation.complex) {
        const key = fingerprint(signs);
        const size = norm2(F);
        // With unchanged signs the step is iterative refinement, which goes on while it gains.
        if (seen.has(key) && !(factors.reused && size < last / 2)) {
          const message = factors.reused
            ? 'The signs have settled, and the steps gain no more.'
            : 'The signs of x run in a cycle.';
          return { status: 'stalled', message };
        }
        last = factors.reused ? size : Infinity;
        seen.add(key);
      }
      const rest = move(x, F, factors, residual);
      return rest && (yield* rest);
    };
  });
}

export interface GeneralizedNewton extends Signs {
  readonly incremental: boolean;
}

function newtonSteps(equation: Equation, parameters: GeneralizedNewton, run: Run): Steps {
  return newtonLoop(equation, { ...parameters, signsDecide: true }, run, (x, F, factors) => {
    if (parameters.incremental || equation.f || factors.reused) newtonStep(x, F, factors);
    else factors.solver.solve(equation.b, x);
    return undefined;
  });
}

const THIRD = '‖A⁻¹‖ ‖B‖ < 1/3.';

export const generalizedNewton: Method<Equation, GeneralizedNewton> = {
  summary: 'Semismooth Newton steps. It is exact one step after the signs are right.',
  recurrence: String.raw`x^+ = x - J(x)^{-1}F(x),\quad J(x) = A - B\,\mathrm{diag}(\mathrm{sign}\,x) + f'(x)`,
  converges: THIRD,
  reference: references.newton,
  parameters: {
    ...signParameters,
    incremental: flag(true, 'Correct x; otherwise solve J(x) x⁺ = b, the same but for rounding.'),
  },
  // The signs can wander for long before they settle, and a true cycle is detected.
  patience: 2000,
  iterate: newtonSteps,
};

export const modifiedGeneralizedNewton: Method<Equation, Signs> = {
  summary: 'Newton steps with the Jacobian shifted by I.',
  recurrence: 'x^+ = x - (J(x) + I)^{-1}F(x)',
  converges: '‖(A + I)⁻¹‖ (1 + 3‖B‖) < 1, linearly.',
  reference: references.modifiedGeneralized,
  parameters: signParameters,
  iterate: (equation, parameters, run) => newtonLoop(equation, { ...parameters, sigma: 1 }, run, newtonStep),
};

export const traub: Method<Equation, Signs> = {
  summary: 'Two corrections with each Jacobian.',
  recurrence: String.raw`y = x - J(x)^{-1}F(x),\quad x^+ = y - J(x)^{-1}F(y)`,
  converges: THIRD,
  reference: references.traub,
  parameters: signParameters,
  iterate: (equation, parameters, run) =>
    newtonLoop(equation, { ...parameters, signsDecide: true }, run, (x, F, factors, residual) => {
      newtonStep(x, F, factors);
      return newtonStep(x, residual.at(x), factors);
    }),
};

const BOOLE: readonly number[] = [7, 32, 12, 32, 7];

export const simpson: Method<Equation, Signs> = {
  summary: "A Newton step whose signs are averaged along the plain step by Boole's rule.",
  recurrence: String.raw`p = x - J(x)^{-1}F(x),\quad S \approx \int_0^1 \mathrm{diag}\,\mathrm{sign}(x + t(p - x))\,dt,\quad x^+ = x - (A - BS)^{-1}F(x)`,
  converges: THIRD,
  reference: references.simpson,
  parameters: signParameters,
  iterate: (equation, parameters, run) =>
    newtonLoop(equation, parameters, run, function* (x, F, factors, { term }) {
      const step = factors.solver.solve(F);
      const total = new Float64Array(x.length);
      BOOLE.forEach((weight, k) =>
        axpy(weight, slopesOf(equation, combine(1, x, -k / 4, step), parameters.zeroThreshold), total),
      );
      const mean = total.map((value) => value / 90);
      return (yield* factors.factor(mean, x, term)) ? newtonStep(x, F, factors) : singularJacobian;
    }),
};
