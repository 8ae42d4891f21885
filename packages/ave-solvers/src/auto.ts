import {
  defaultsOf,
  ifAtRounding,
  seededRandom,
  whileFast,
  type AttemptLimits,
  type Ending,
  type Method,
  type Run,
  type Work,
} from '@orthant/core/internal';
import { matrixNorm, normInf, SparseMatrix, type Matrix } from '@orthant/linalg';
import { linearSolver } from '@orthant/linalg/internal';
import { automaticShift, dominanceOf, isDiagonal, safeRelaxation } from './dominance';
import { hasEntries, withEntries, type Equation, type Stored } from './equation';
import { anderson, andersonShift } from './methods/anderson';
import { gaor } from './methods/gaor';
import { inexactGeneralizedNewton, inexactModifiedNewton } from './methods/inexact';
import { generalizedNewton, newtonSteps } from './methods/newton';
import { reflection } from './methods/reflection';
import { signSearch } from './methods/sign-search';
import { smoothingNewton } from './methods/smoothing-newton';
import { sor, SWEEP_LIMIT } from './methods/triangular';

/** From this order on, a factorization costs so many solves that it pays to reuse one. */
const REUSE_ORDER = 100;
/** The sign patterns are searched before the long stages up to the first order, and after them up to the second. */
const CHEAP_SEARCH = 10;
const LARGEST_SEARCH = 16;
/** Seeded restarts are tried up to this order. */
const RESTART_ORDER = 300;
const RESTARTS = 4;
const GUARDED: AttemptLimits = { maxIterations: 50, patience: 5 };

/** The given start, then the two constant ones, which suit matrices with a sign structure. */
function startsOf(equation: Equation, size: number): Equation[] {
  const constant = (value: number): Equation => ({ ...equation, x0: new Float64Array(equation.b.length).fill(value) });
  return [equation, constant(-size), constant(size)];
}

/** The size of x at which the linear part is as large as b. */
function typicalSize({ A, B, b }: Equation<Matrix>): number {
  return normInf(b) / Math.max(matrixNorm(A, 'max'), B ? matrixNorm(B, 'max') : 1) || 1;
}

function fromBest<Same extends Equation>(equation: Same, run: Run): Same {
  return run.best && Number.isFinite(run.best.residual) ? { ...equation, x0: run.best.x.slice() } : equation;
}

function* withoutFactors(equation: Equation, run: Run): Work<Ending> {
  const parameters = defaultsOf(inexactGeneralizedNewton);
  for (const start of startsOf(equation, 1)) {
    yield* run.attempt('inexact-generalized-newton', inexactGeneralizedNewton.iterate(start, parameters, run), {
      maxIterations: 200,
      patience: 10,
    });
  }
  return yield* run.attempt('inexact-modified-newton', inexactModifiedNewton.iterate(equation, {}, run), {
    patience: 50,
  });
}

/** Sweeps for as long as they promise to finish within `budget` more. */
function sweeps(equation: Stored, omega: number, budget: number, run: Run): Work<Ending> {
  const implicit = !equation.complex && isDiagonal(equation.B);
  const steps = implicit ? gaor.iterate(equation, { omega, shift: 0 }, run) : sor.iterate(equation, { omega: 1 }, run);
  return run.attempt(!implicit ? 'sor' : omega === 1 ? 'ggs' : 'gaor', whileFast(steps, run.tolerance, budget), {
    maxIterations: SWEEP_LIMIT,
  });
}

/** The stages for an equation that may have many solutions or none. Each starts afresh. */
function* cascade(equation: Equation<Matrix>, run: Run): Work<Ending> {
  const n = equation.b.length;
  const solver = linearSolver(run);
  const direct = { ...defaultsOf(generalizedNewton), incremental: false };
  const newton = (start: Equation): Work<Ending> =>
    run.attempt('generalized-newton', newtonSteps(start, direct, run, solver), GUARDED);
  const accelerated = (omega: number, start: Equation = equation): Work<Ending> =>
    run.attempt('anderson', anderson.iterate(start, { ...defaultsOf(anderson), omega }, run), {
      maxIterations: 300,
      patience: 300,
    });
  const smoothed = (start: Equation): Work<Ending> =>
    run.attempt('smoothing-newton', smoothingNewton.iterate(start, defaultsOf(smoothingNewton), run), {
      maxIterations: 100,
    });
  const reflected = (start: Equation): Work<Ending> =>
    run.attempt('reflection', reflection.iterate(start, defaultsOf(reflection), run), reflection);
  const search = (): Work<Ending> =>
    run.attempt('sign-search', signSearch.iterate(equation, {}, run), { patience: Infinity });
  const piecewiseLinear = !equation.f && !equation.complex;
  const size = typicalSize(equation);

  for (const start of startsOf(equation, size)) {
    const ending = yield* newton(start);
    if (ending.tooLarge || ifAtRounding(run)) return ifAtRounding(run) ?? ending;
  }
  if (piecewiseLinear && n <= CHEAP_SEARCH) return yield* search();
  const plain = andersonShift(equation);
  const dominating = automaticShift(equation);
  yield* accelerated(plain);
  if (dominating !== plain && (equation.A instanceof SparseMatrix || !piecewiseLinear)) yield* accelerated(dominating);
  if (piecewiseLinear) yield* reflected(equation);
  yield* smoothed(equation);
  yield* newton(fromBest(equation, run));
  if (piecewiseLinear && n <= LARGEST_SEARCH) return yield* search();

  const random = seededRandom(1);
  for (let k = 0; n <= RESTART_ORDER && k < (piecewiseLinear ? RESTARTS : 5 * RESTARTS); k++) {
    const start = { ...equation, x0: equation.x0.map(() => size * 2 ** (k % 5) * (2 * random() - 1)) };
    yield* newton(start);
    yield* piecewiseLinear ? reflected(start) : k % 2 === 0 ? smoothed(start) : accelerated(plain, start);
  }
  return {
    status: 'stalled',
    message: 'No method found a solution. That does not prove that there is none: the problem is NP-hard.',
    advice: 'Check the data, try another x0, or loosen the tolerance.',
  };
}

export const auto: Method<Equation> = {
  summary:
    'Sweeps under diagonal dominance, or one reused factorization; then Newton from three starts, anderson, reflection, ' +
    `smoothing-newton and, up to ${LARGEST_SEARCH} unknowns, sign-search. Operators get the inexact methods.`,
  parameters: {},
  *iterate(equation, _, run) {
    if (!hasEntries(equation)) return yield* withoutFactors(equation, run);
    const n = equation.b.length;
    const dominance = dominanceOf(equation, 1);
    const dominant = dominance.ratio < 1;
    // Factoring a plane grid costs about √n sweeps.
    if (dominant) yield* sweeps(equation, equation.f ? 1 : safeRelaxation(dominance), 50 + 2 * Math.sqrt(n), run);
    else if (n >= REUSE_ORDER) {
      const steps = whileFast(anderson.iterate(equation, defaultsOf(anderson), run), run.tolerance, 60);
      yield* run.attempt('anderson', steps, { maxIterations: 100 });
    }
    const ending = yield* cascade(withEntries(dominant ? fromBest(equation, run) : equation), run);
    if (!ending.tooLarge) return ending;
    const last = yield* withoutFactors(fromBest(equation, run), run);
    return dominant ? yield* sweeps(fromBest(equation, run), 1, Infinity, run) : last;
  },
};
