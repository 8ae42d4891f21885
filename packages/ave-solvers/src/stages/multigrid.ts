// Newton's method with its steps solved by multigrid, for where the factors of the Jacobian would fill.
import { whileGaining, type Attempt, type Run, type Steps, type Work } from '@orthant/core/internal';
import { diagonalOf, SparseMatrix, toSparse, type Matrix } from '@orthant/linalg';
import {
  axpy,
  MultigridSolver,
  prefersMultigrid,
  refine,
  ROUNDING_ERROR,
  termsOf,
  withIdleAtZero,
  type Refinement,
} from '@orthant/linalg/internal';
import { rowsOf } from '../judge';
import { jacobianOf, plus, termJacobian, type TermJacobian } from '../methods/jacobian';
import { Residual } from '../residual';
import { equationsOf, hasEntries, withEntries, type Equation } from '../setup';

/** The most of the residual that a step may leave. Wrong signs leave about as much. */
const FORCING = 0.03;
/** The last step aims this far below the tolerance, since the worst row lags behind the residual. */
const MARGIN = 0.01;
/** One step gains no more than this, since a recurrence loses track of its residual beyond. */
const DEEPEST = 1e-10;
/** Steps in a row without a gain, after which the signs will not settle. */
const PATIENCE = 3;

/** Solves with the Jacobian, which it forms again only if that has changed. */
class NewtonSystems {
  /** The share of the slopes that changed at the last point. */
  changed: number = 1;
  private J?: SparseMatrix;
  private readonly slopes: Float64Array;
  private readonly step: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly solver: MultigridSolver;
  private readonly termSlope: TermJacobian;

  constructor(
    private readonly equation: Equation<Matrix>,
    run: Run,
  ) {
    this.diagonal = diagonalOf(equation.A);
    this.slopes = new Float64Array(equation.b.length);
    this.step = new Float64Array(equation.b.length);
    this.solver = new MultigridSolver(run);
    this.termSlope = termJacobian(equation, run);
  }

  /** At a kink any slope is valid. That of the side to which its own row pushes xᵢ is the likeliest to last. */
  linearize(x: Float64Array, { F, term }: Residual): void {
    const { slopes, diagonal, equation } = this;
    let count = 0;
    for (let i = 0; i < x.length; i++) {
      const slope = Math.sign(x[i] || -F[i] / diagonal[i]);
      if (slope !== slopes[i]) count++;
      slopes[i] = slope;
    }
    this.changed = equation.f ? 1 : count / x.length;
    if (this.changed > 0 || !this.J) this.J = toSparse(plus(jacobianOf(equation, slopes), this.termSlope(x, term)));
  }

  /** x ← x − J⁻¹ errors. False if multigrid does not converge. */
  *correct(x: Float64Array, errors: Float64Array, reduction: number): Work<boolean> {
    const isSolved = yield* this.solver.solve(this.J as SparseMatrix, errors, this.step, reduction);
    if (isSolved) axpy(-1, this.step, x);
    return isSolved;
  }
}

function* newtonSteps(given: Equation, run: Run): Steps {
  const equation = withEntries(given);
  const residual = new Residual(equation, run);
  const systems = new NewtonSystems(equation, run);
  const x = equation.x0.slice();
  const goal = Math.max(run.tolerance, ROUNDING_ERROR);
  for (let point = residual.test(x); !(point.residual <= goal); point = residual.test(x)) {
    yield point;
    systems.linearize(x, residual);
    // The fewer signs still change, the further a step is worth solving.
    const reduction = Math.min(FORCING, Math.max(systems.changed, (MARGIN * goal) / point.residual, DEEPEST));
    if (!(yield* systems.correct(x, residual.F, reduction))) return undefined;
  }
  const refinement: Refinement = {
    measure: (at) => ({
      ...residual.test(at),
      errors: residual.F,
      terms: termsOf(rowsOf(equation, at, residual, run)),
    }),
    *correct(at, errors, reduction) {
      systems.linearize(at, residual);
      yield* systems.correct(at, errors, reduction);
    },
  };
  yield residual.test(x);
  return yield* refine(withIdleAtZero(equationsOf(equation), x) ?? x, refinement, run);
}

export function wouldFill(given: Equation, run: Run): boolean {
  if (!hasEntries(given) || given.complex) return false;
  const { A, B } = withEntries(given);
  return (!B || B instanceof SparseMatrix) && prefersMultigrid(A, run);
}

export const byMultigrid: Attempt<Equation> = {
  method: 'inexact-generalized-newton',
  note: 'with multigrid, while it converges fast',
  budget: 50,
  iterate: (equation, run) => whileGaining(newtonSteps(equation, run), PATIENCE),
};
