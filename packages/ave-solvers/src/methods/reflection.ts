import { positiveCount, type Method, type Run, type Work } from '@orthant/core/internal';
import { add, blockMatrix, identity, scale, shift, transpose, type Matrix } from '@orthant/linalg';
import { axpy, combine, formingGram, linearSolver, longRows, rowSums, times } from '@orthant/linalg/internal';
import { references } from '../references';
import { Residual } from '../residual';
import { withEntries, withoutTerm, type Equation } from '../setup';
import { singular } from './corrections';
import { slopesOf } from './jacobian';
import { JacobianFactors } from './newton';

/** Keeps A Aᵀ + B Bᵀ definite when rows are dependent. The rows have been scaled to size 1. */
const RIDGE = 1e-13;

/** r ↦ (A Aᵀ + B Bᵀ)⁻¹ r, in place. */
function* normalSolver(A: Matrix, B: Matrix, run: Run): Work<((r: Float64Array) => Float64Array) | undefined> {
  const n = A.rows;
  const solver = linearSolver(run, { illConditioned: true });
  const ofA = transpose(A);
  const ofB = transpose(B);
  if (longRows(ofA).length + longRows(ofB).length === 0) {
    if (!(yield* solver.factoring(shift(add(yield* formingGram(ofA), yield* formingGram(ofB)), RIDGE))))
      return undefined;
    return (r) => solver.solve(r, r);
  }
  const minus = scale(identity(n), -1);
  const side = new Float64Array(3 * n);
  const augmented = blockMatrix([
    [scale(identity(n), RIDGE), A, B],
    [ofA, minus, null],
    [ofB, null, minus],
  ]);
  if (!(yield* solver.factoring(augmented))) return undefined;
  return (r) => {
    side.fill(0).set(r);
    r.set(solver.solve(side, side).subarray(0, n));
    return r;
  };
}

export const reflection: Method<Equation, { readonly period: number }> = {
  summary: 'Averaged reflections between the plane A u − B v = b and the set v = |u|, with Newton steps now and then.',
  recurrence: String.raw`p = P_{\text{plane}}(z),\quad z^+ = z + \tfrac12\,(P_{v = |u|}(2p - z) - p)`,
  converges: 'No guarantee, since the set is not convex; but it is seldom trapped where Newton cycles.',
  reference: references.reflection,
  parameters: {
    period: positiveCount(50, 'Reflections between two tries of two Newton steps.'),
  },
  maxIterations: 5000,
  patience: Infinity,
  *iterate(given, { period }, run) {
    const equation = withoutTerm(withEntries(given), 'reflection');
    const n = equation.b.length;
    const residual = new Residual(equation, run);
    const factors = new JacobianFactors(equation, run);
    yield residual.test(equation.x0);
    const weights = equation.B ?? identity(n);
    const units = axpy(1, rowSums(weights), rowSums(equation.A)).map((size) => 1 / (size || 1));
    const A = scale(equation.A, units);
    const B = scale(weights, units);
    const b = times(equation.b, units);
    const solve = yield* normalSolver(A, B, run);
    if (!solve) return singular('A Aᵀ + B Bᵀ');
    const u = equation.x0.slice();
    const v = equation.x0.map(Math.abs);
    const [s, du, dv, x] = Array.from({ length: 4 }, () => new Float64Array(n));
    for (let k = 1; ; k++) {
      solve(axpy(-1, b, axpy(-1, B.apply(v, dv), A.apply(u, s))));
      A.applyTransposed(s, du);
      B.applyTransposed(s, dv);
      combine(1, u, -1, du, x);
      for (let i = 0; i < n; i++) {
        const mirrored = x[i] - du[i];
        const t = Math.max(0, Math.abs(mirrored) + v[i] + 2 * dv[i]) / 2;
        u[i] += ((mirrored < 0 ? -t : t) - x[i]) / 2;
        v[i] += (t - v[i] - dv[i]) / 2;
      }
      let point = residual.test(x);
      for (let tries = k % period === 0 ? 2 : 0; tries > 0; tries--) {
        if (!(yield* factors.factor(slopesOf(equation, x, 0), x))) break;
        const trial = residual.test(factors.solver.solveRefined(equation.b, x).slice());
        if (trial.residual < point.residual || point.x === x) point = trial;
        yield;
      }
      yield point;
    }
  },
};
