import { whileFast, type Attempt, type Condition, type Run, type Steps } from '@orthant/core/internal';
import { untilRowsHold } from '@orthant/linalg/internal';
import { isDiagonal, safeRelaxation } from '../dominance';
import { gaor } from '../methods/gaor';
import { sor, SWEEP_LIMIT } from '../methods/triangular';
import { plainRows } from '../plain-rows';
import { asStored, equationsOf, hasEntries, type Equation } from '../setup';

export function isDominant(equation: Equation): boolean {
  return hasEntries(equation) && equation.dominance().ratio < 1;
}

/** Sweeps after the residual has reached its floor. They settle a row of 1e-300 beside one of 1, unless they are slow. */
const MOST_ON_FLOOR = 5000;

/** The steps while their rate promises the end within `allowed` more; and as many again if only small rows still fail. */
function* paced(steps: Steps, run: Run, allowed: number): Steps {
  const ending = yield* whileFast(steps, run, allowed);
  for (let count = 0; run.goal < run.tolerance && count < Math.min(allowed, MOST_ON_FLOOR);) {
    const step = steps.next();
    if (step.done) break;
    if (step.value) count++;
    yield step.value;
  }
  return ending;
}

/** A sample takes one row in so many: a prime, so that it does not follow the lines of a grid. */
const STRIDE = 127;
/** The worst row seldom lags further than this behind the residual. If it does, the judge should say by how much. */
const USUAL_LAG = 100;

/** The same steps, kept from the judge while a sample shows a row that fails. A verdict costs more than a sweep. */
function* sampled(equation: Equation, steps: Steps, { tolerance }: Run): Steps {
  const fails = (x: Float64Array): boolean => {
    const rows = plainRows(equation, x, STRIDE);
    return (
      rows?.errors.some((error, k) => equation.b[k * STRIDE] !== 0 && Math.abs(error) > tolerance * rows.terms[k]) ??
      false
    );
  };
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    const point = step.value;
    const isClose = point && point.residual <= tolerance && point.residual * USUAL_LAG > tolerance;
    yield isClose && fails(point.x) ? { ...point, provisional: true } : point;
  }
}

/** Sweeps for a dominant equation, which solve each row exactly where they can. `allowed` gives their budget by the order. */
export function sweeps(relaxed: boolean, allowed: (n: number) => number): Attempt<Equation>[] {
  const omegaOf = (equation: Equation): number => (relaxed && !equation.f ? safeRelaxation(equation.dominance()) : 1);
  const solvesRows = (equation: Equation): boolean => !equation.complex && isDiagonal(asStored(equation).B);
  const sweep = (method: string, when: Condition<Equation>): Attempt<Equation> => ({
    method,
    when,
    budget: SWEEP_LIMIT,
    patience: Infinity,
    iterate(equation, run) {
      const omega = method === 'gaor' ? omegaOf(equation) : 1;
      const stepsFrom = (x0: Float64Array): Steps =>
        method === 'sor'
          ? sor.iterate({ ...equation, x0 }, { omega }, run)
          : gaor.iterate({ ...equation, x0 }, { omega, shift: 0 }, run);
      const steps = untilRowsHold(() => equationsOf(equation), equation.x0, stepsFrom, run);
      return paced(sampled(equation, steps, run), run, allowed(equation.b.length));
    },
  });
  return [
    sweep('gaor', ['B is diagonal and A is like diffusion', (given) => solvesRows(given) && omegaOf(given) !== 1]),
    sweep('ggs', ['B is diagonal, otherwise', (given) => solvesRows(given) && omegaOf(given) === 1]),
    sweep('sor', ['B is not diagonal, or the data are complex', (given) => !solvesRows(given)]),
  ];
}
